// Streams a fade from black to red to standard output. It needs the codec alone.
#include <gifsnug/gifsnug.hpp>
#include <iostream>

int main() {
  using namespace std::chrono_literals;
  const auto write = [](std::span<const std::uint8_t> bytes) {
    std::cout.write(reinterpret_cast<const char*>(bytes.data()), std::ssize(bytes));
  };
  try {
    gifsnug::Encoder encoder(write, {.lossy = 8, .plays = 1});
    gifsnug::Bytes rgb(64 * 48 * 3);
    for (int red = 0; red <= 250; red += 50) {
      for (std::size_t i = 0; i < rgb.size(); i += 3) rgb[i] = red;
      encoder.add({rgb.data(), 64, 48, gifsnug::PixelFormat::rgb}, 100ms);
    }
    std::cerr << "worst pixel: " << encoder.finish().worst_distance << '\n';
  } catch (const gifsnug::Error& error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
  return std::cout.flush() ? 0 : 1;
}
