// Prints the size and duration of each frame of square.gif.
#include <gifsnug/io.hpp>
#include <iostream>

int main() {
  const gifsnug::Bytes gif = gifsnug::io::read_file("square.gif");
  gifsnug::Decoder decoder(gif);
  while (const gifsnug::Frame* frame = decoder.next()) {
    std::cout << frame->image.rgba.size() << " bytes for " << frame->duration.count() << " us\n";
  }
}
