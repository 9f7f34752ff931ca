// Stands in for ffmpeg.exe and ffprobe.exe under Wine, by replaying what the real ones wrote.
// The current folder holds calls/N.out and calls/N.err for call number N. This adds calls/N.args,
// with each argument on a line, and calls/N.input, with the bytes that the input's URL leads to.
#include <fcntl.h>
#include <io.h>

#include <chrono>
#include <cstdio>
#include <filesystem>
#include <fstream>
#include <iostream>
#include <string>
#include <thread>

namespace fs = std::filesystem;

// NOLINTNEXTLINE(readability-identifier-naming): the C library calls it by this name.
int wmain(int count, wchar_t** words) {
  int number = 0;
  const auto part = [&](const char* suffix) { return "calls/" + std::to_string(number) + suffix; };
  while (fs::exists(part(".args"))) ++number;
  _setmode(_fileno(stdin), _O_BINARY);
  _setmode(_fileno(stdout), _O_BINARY);
  {
    std::ofstream arguments(part(".args"), std::ios::binary);
    std::ofstream input(part(".input"), std::ios::binary);
    for (int i = 1; i < count; ++i) {
      const std::wstring word = words[i];
      arguments << fs::path(word).string() << '\n';
      if (word == L"fd:") input << std::cin.rdbuf();
      if (word.starts_with(L"file:"))
        input << std::ifstream(fs::path(word.substr(5)), std::ios::binary).rdbuf();
    }
  }
  // Standard error stays in text mode, as ffmpeg's does.
  std::cerr << std::ifstream(part(".err"), std::ios::binary).rdbuf() << std::flush;
  std::cout << std::ifstream(part(".out"), std::ios::binary).rdbuf() << std::flush;
  // For as long as this file is there, the call does not end, and shows that it is alive.
  for (int beat = 0; fs::exists(part(".hang")); ++beat) {
    std::ofstream(part(".alive")) << beat;
    std::this_thread::sleep_for(std::chrono::milliseconds(20));
  }
  return 0;
}
