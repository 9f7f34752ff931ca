#include "print/meant_command.hpp"

#include <algorithm>

#include "print/text.hpp"
#include "run/sources.hpp"
#include "system/file.hpp"

namespace gifsnug::tool {
namespace {

using Words = std::vector<std::string>;

const Flag* find_flag(const Command& command, const std::string& name) {
  for (const FlagGroup& group : command.groups) {
    for (const Flag& flag : group.flags) {
      if (flag.name == name || flag.short_name == name) return &flag;
    }
  }
  return nullptr;
}

const Flag* find_flag(const std::vector<Command>& commands, const std::string& name) {
  for (const Command& command : commands) {
    if (const Flag* flag = find_flag(command, name)) return flag;
  }
  return nullptr;
}

/// A command line, taken apart without knowing its command.
struct TypedLine {
  Words files{};
  /// The flags and their values, as they were typed.
  Words flag_words{};
  /// Under their long names.
  std::vector<GivenFlag> flags{};

  [[nodiscard]] const GivenFlag* given(std::string_view name) const {
    const auto found = std::find_if(flags.rbegin(), flags.rend(),
                                    [name](const GivenFlag& flag) { return flag.name == name; });
    return found == flags.rend() ? nullptr : &*found;
  }
  [[nodiscard]] bool has_destination() const {
    return given("--output") || given("--out-dir") || given("--in-place");
  }
  [[nodiscard]] bool suits(const Command& command) const {
    return std::all_of(flags.begin(), flags.end(),
                       [&](const GivenFlag& flag) { return find_flag(command, flag.name); });
  }
  void add_output(const std::string& name) {
    flag_words.insert(flag_words.begin(), {"-o", name});
    flags.push_back({"--output", name});
  }
};

/// Nothing if a flag is unknown or lacks its value.
std::optional<TypedLine> take_apart(const Words& arguments, const std::vector<Command>& commands) {
  TypedLine line;
  auto word = arguments.begin();
  for (; word != arguments.end() && *word != "--"; ++word) {
    if (word->size() < 2 || word->front() != '-') {
      line.files.push_back(*word);
      continue;
    }
    const std::size_t equals = word->find('=');
    const Flag* flag = find_flag(commands, word->substr(0, equals));
    if (flag == nullptr) return std::nullopt;
    line.flag_words.push_back(*word);
    std::string value = equals == std::string::npos ? "" : word->substr(equals + 1);
    if (flag->takes_value() && equals == std::string::npos) {
      if (++word == arguments.end()) return std::nullopt;
      value = line.flag_words.emplace_back(*word);
    }
    line.flags.push_back({flag->name, value});
  }
  if (word == arguments.end()) return line;
  for (++word; word != arguments.end(); ++word) {
    line.files.push_back(word->size() > 1 && word->front() == '-' ? "./" + *word : *word);
  }
  return line;
}

bool is_there(const std::string& word) {
  std::error_code unknown;
  return std::filesystem::exists(system::path_of(word), unknown);
}

bool has_extension(const std::string& word, std::string_view extension) {
  return lower_case(system::path_of(word).extension().string()) == extension;
}

bool is_gif(const std::string& word) {
  const Path path = system::path_of(word);
  std::error_code unknown;
  return std::filesystem::is_regular_file(path, unknown) ? is_gif_file(path)
                                                         : has_extension(word, ".gif");
}

bool looks_like_file(const std::string& word) {
  const Path path = system::path_of(word);
  return word == "-" || path.has_extension() || path.has_parent_path() || is_there(word);
}

/// As in "in.png out.gif". One that exists may well be an input, such as the last of "*.gif".
bool ends_with_output(const Words& files) {
  if (files.size() < 2) return false;
  const bool from_gif = is_gif(files.front());
  if (has_extension(files.back(), ".gif")) {
    return !is_there(files.back()) || (files.size() == 2 && !from_gif);
  }
  return has_extension(files.back(), ".png") && files.size() == 2 && from_gif &&
         !is_there(files.back());
}

/// Nothing that exists is named, because -o would replace it.
std::string unused_name(const std::string& start, const std::string& end) {
  std::string name = start + end;
  for (int number = 2; is_there(name); ++number) {
    name = join({start, "-", std::to_string(number), end}, "");
  }
  return name;
}

std::string command_for_files(const TypedLine& line) {
  if (!std::all_of(line.files.begin(), line.files.end(), is_gif)) return "encode";
  const GivenFlag* output = line.given("--output");
  if (output == nullptr) return "optimize";
  if (line.files.size() > 1) return "encode";
  return has_extension(output->value, ".png") ? "decode" : "optimize";
}

/// Adds to `line` what that command cannot do without.
const Command* guess_command(TypedLine& line, const std::vector<Command>& commands) {
  const bool can_write = std::any_of(commands.begin(), commands.end(), [&](const Command& command) {
    return line.suits(command) && find_flag(command, "--output");
  });
  if (can_write && !line.has_destination() && ends_with_output(line.files)) {
    line.add_output(line.files.back());
    line.files.pop_back();
  }
  // A flag such as --html outweighs the kind of the files.
  const std::string likely = command_for_files(line);
  const Command* chosen = nullptr;
  for (const Command& command : commands) {
    if (line.suits(command) && (chosen == nullptr || command.name == likely)) chosen = &command;
  }
  if (chosen == nullptr || chosen->name != "optimize" || line.has_destination()) return chosen;
  if (line.files.size() == 1) {
    line.add_output(unused_name(
        system::path_of(line.files[0]).replace_extension().string() + "-small", ".gif"));
  } else {
    line.flag_words.insert(line.flag_words.begin(), {"--out-dir", unused_name("small", "")});
  }
  return chosen;
}

/// Takes a command's name out of the files, as in "--lossy 20 encode a.png" or "a.gif info".
const Command* take_command(TypedLine& line, const std::vector<Command>& commands) {
  for (auto word = line.files.begin(); word != line.files.end(); ++word) {
    for (const Command& command : commands) {
      if (command.name != *word) continue;
      line.files.erase(word);
      return &command;
    }
  }
  return nullptr;
}

}  // namespace

std::optional<std::string> meant_command(const std::vector<std::string>& arguments,
                                         const std::vector<Command>& commands) {
  std::optional<TypedLine> line = take_apart(arguments, commands);
  if (!line) return std::nullopt;
  const Command* command = take_command(*line, commands);
  if (line->files.empty() || !looks_like_file(line->files.front())) return std::nullopt;
  if (command == nullptr) command = guess_command(*line, commands);
  if (command == nullptr) return std::nullopt;
  std::string text = "gifsnug " + command->name;
  for (const std::string& word : line->files) text += " " + shell_word(word);
  for (const std::string& word : line->flag_words) text += " " + shell_word(word);
  return text;
}

}  // namespace gifsnug::tool
