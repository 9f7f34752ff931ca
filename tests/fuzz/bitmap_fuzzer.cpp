// BMP, TGA and PNM, and telling what any other file is.
#include "read_picture.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  gifsnug::fuzz::read_picture({data, size});
  return 0;
}
