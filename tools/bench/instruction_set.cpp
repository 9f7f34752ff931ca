// Loaded into the tool with LD_PRELOAD, this holds Highway to the instruction set that
// BENCH_INSTRUCTION_SET names. Without that variable, it lists those that the processor has.
#include <hwy/targets.h>

#include <cstdio>
#include <cstdlib>
#include <cstring>

namespace {

[[gnu::constructor]] void choose_instruction_set() {
  const char* const wanted = std::getenv("BENCH_INSTRUCTION_SET");
  for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) {
    if (wanted == nullptr) {
      std::printf("instruction set %s\n", hwy::TargetName(target));
    } else if (std::strcmp(wanted, hwy::TargetName(target)) == 0) {
      // Better targets have lower bits.
      hwy::DisableTargets(target - 1);
    }
  }
}

}  // namespace
