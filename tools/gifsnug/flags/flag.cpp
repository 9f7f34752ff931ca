#include "flags/flag.hpp"

#include <algorithm>

#include "print/text.hpp"
#include "system/file.hpp"

namespace gifsnug::tool {

FlagValue literal(std::string name, std::vector<std::string> words) {
  return {ValueKind::literal, std::move(name), std::move(words)};
}

Flag Flag::with_manual_note(std::string note) && {
  manual_note = std::move(note);
  return std::move(*this);
}

Flag Flag::with_short_name(std::string dash_and_letter) && {
  short_name = std::move(dash_and_letter);
  return std::move(*this);
}

Flag switch_flag(const char* name, const char* help, bool& target) {
  return {name, {}, help, [&target](const std::string&) { target = true; }};
}

Flag file_flag(const char* name, const char* help, std::filesystem::path& target) {
  return {name, {ValueKind::file, "FILE"}, help, [&target](const std::string& text) {
            target = system::path_of(text);
          }};
}

Flag folder_flag(const char* name, const char* help, std::filesystem::path& target) {
  Flag flag = file_flag(name, help, target);
  flag.value = {ValueKind::folder, "DIR"};
  return flag;
}

std::size_t find_word(const std::string& text, const std::vector<std::string>& words) {
  const auto found = std::find(words.begin(), words.end(), text);
  if (found == words.end()) throw UsageError("expected " + list_text(words, "or"));
  return found - words.begin();
}

}  // namespace gifsnug::tool
