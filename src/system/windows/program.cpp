#include "system/program.hpp"

#include "system/windows/win32.hpp"
// These need windows.h first.
#include <shellapi.h>
#include <shlwapi.h>

#include <algorithm>

namespace gifsnug::system {
namespace {

namespace fs = std::filesystem;

/// The system calls this on a thread of its own, for Ctrl-C and when the console closes.
BOOL WINAPI end_program(DWORD /*event*/) {
  interruption_lock().lock();
  return TerminateProcess(GetCurrentProcess(), STATUS_CONTROL_C_EXIT);
}

bool has_wildcard(const fs::path& path) {
  return path.native().find_first_of(L"*?") != std::wstring::npos;
}

/// In the order in which Explorer shows them, where 2 comes before 10.
std::vector<std::wstring> matching_names(const fs::path& folder, const std::wstring& pattern) {
  std::vector<std::wstring> names;
  WIN32_FIND_DATAW found{};
  HANDLE search = FindFirstFileW(long_path(folder / pattern).c_str(), &found);
  if (search == INVALID_HANDLE_VALUE) return names;
  // PathMatchSpecW takes a semicolon to separate patterns.
  std::wstring one_pattern = pattern;
  std::replace(one_pattern.begin(), one_pattern.end(), L';', L'?');
  do {
    const bool is_hidden =
        found.cFileName[0] == L'.' || (found.dwFileAttributes & FILE_ATTRIBUTE_HIDDEN) != 0;
    // The search also matches short names, by which *.gif would find a.gifv.
    if (!is_hidden && PathMatchSpecW(found.cFileName, one_pattern.c_str()) != FALSE)
      names.emplace_back(found.cFileName);
  } while (FindNextFileW(search, &found) != FALSE);
  FindClose(search);
  std::sort(names.begin(), names.end(), [](const std::wstring& a, const std::wstring& b) {
    return StrCmpLogicalW(a.c_str(), b.c_str()) < 0;
  });
  return names;
}

std::vector<fs::path> matching_paths(const fs::path& pattern) {
  // The question mark of the prefix for long paths is no wildcard.
  const std::size_t prefix = pattern.native().starts_with(LR"(\\?\)") ? 4 : 0;
  if (!has_wildcard(pattern.native().substr(prefix))) return {pattern};
  const fs::path name = pattern.filename();
  std::vector<fs::path> paths;
  for (const fs::path& folder : matching_paths(pattern.parent_path())) {
    if (has_wildcard(name)) {
      for (const std::wstring& match : matching_names(folder, name))
        paths.push_back(folder / match);
    } else if (status_of(folder / name)) {
      paths.push_back(folder / name);
    }
  }
  return paths;
}

}  // namespace

void start_program() { SetConsoleCtrlHandler(end_program, TRUE); }

std::vector<std::string> arguments(int /*count*/, char** /*values*/) {
  int count = 0;
  wchar_t** const words = CommandLineToArgvW(GetCommandLineW(), &count);
  std::vector<std::string> texts;
  for (int i = 1; i < count; ++i) texts.push_back(fs::path(words[i]).string());
  LocalFree(words);
  return texts;
}

std::vector<fs::path> expand_wildcards(const fs::path& pattern) {
  const std::vector<fs::path> paths = matching_paths(pattern);
  return paths.empty() ? std::vector{pattern} : paths;
}

bool is_terminal(Stream stream) {
  DWORD mode = 0;
  return GetConsoleMode(standard_handle(stream), &mode) != FALSE;
}

std::size_t terminal_columns() {
  HANDLE console = standard_handle(Stream::error);
  DWORD mode = 0;
  CONSOLE_SCREEN_BUFFER_INFO screen{};
  const bool can_erase =
      GetConsoleMode(console, &mode) != FALSE &&
      SetConsoleMode(console, mode | ENABLE_VIRTUAL_TERMINAL_PROCESSING) != FALSE &&
      GetConsoleScreenBufferInfo(console, &screen) != FALSE;
  return can_erase ? screen.dwSize.X : 0;
}

bool write_text(Stream stream, const std::string& text) {
  if (text.empty()) return true;
  if (!is_terminal(stream)) {
    const File file = File::standard(stream);
    return file && file.write({reinterpret_cast<const std::uint8_t*>(text.data()), text.size()});
  }
  // Bytes would be shown in the console's code page.
  const std::wstring wide = widened(text);
  DWORD count = 0;
  return checked(WriteConsoleW(standard_handle(stream), wide.data(), wide.size(), &count, nullptr));
}

fs::path stand_in_for_pipe(const fs::path& path, const File& copy) {
  // Standard input is the only pipe here that std::filesystem lets a caller recognise.
  return checked(SetFilePointerEx(handle_of(copy), {}, nullptr, FILE_BEGIN)) &&
                 checked(SetStdHandle(STD_INPUT_HANDLE, handle_of(copy)))
             ? path
             : fs::path();
}

}  // namespace gifsnug::system
