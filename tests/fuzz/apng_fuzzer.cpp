// PNG chunks, colour tags and APNG compositing.
#include <zlib.h>

#include "read_picture.hpp"

using namespace gifsnug;

namespace {

/// Otherwise nearly every mutation would end at a wrong checksum.
void repair_checksums(Bytes& file) {
  constexpr std::size_t framing = 12;
  for (std::size_t at = 8; at + framing <= file.size();) {
    const std::size_t length = io::be32(file, at);
    if (length > file.size() - at - framing) return;
    const uLong sum = crc32_z(0, &file[at + 4], length + 4);
    at += length + framing;
    for (int i = 0; i < 4; ++i) file[at - 1 - i] = sum >> (8 * i);
  }
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  Bytes file(data, data + size);
  if (size % 8 != 0) repair_checksums(file);
  fuzz::read_picture(file);
  return 0;
}
