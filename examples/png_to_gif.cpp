// Makes photo.gif from photo.png, with no pixel further than 20 from its source.
#include <gifsnug/io.hpp>

int main() {
  const auto gif = gifsnug::encode(gifsnug::io::read_image("photo.png"), {.lossy = 20});
  gifsnug::io::write_file("photo.gif", gif.bytes);
}
