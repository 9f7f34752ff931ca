// Makes the best GIF of a picture that fits an upload limit, and prints the notes on it.
#include <gifsnug/io.hpp>
#include <iostream>

int main() {
  gifsnug::ConvertOptions options;
  options.edits.fit = {400, 400};
  options.max_bytes = 10'000;
  options.shrink = true;
  gifsnug::io::OutputFile file("upload.gif");
  const gifsnug::Conversion result = gifsnug::convert(
      gifsnug::io::reopenable_frames({"photo.png"}), [&](auto bytes) { file.write(bytes); },
      options);
  for (const gifsnug::Note& note : result.notes) std::cerr << note.message << '\n';
  if (!result.fits) return 1;
  file.commit();
}
