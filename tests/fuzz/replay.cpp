// Stands in for libFuzzer, so that any compiler can run a fuzzer on the files that are named.
#include <cstdint>
#include <gifsnug/io.hpp>
#include <iostream>

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size);

int main(int count, char** arguments) {
  for (const char* name : std::span(arguments, count).subspan(1)) {
    // A finding ends the program, so the last name is that of its input.
    std::cerr << name << '\n';
    const gifsnug::Bytes input = gifsnug::io::read_file(name);
    LLVMFuzzerTestOneInput(input.data(), input.size());
  }
  return count > 1 ? 0 : 2;
}
