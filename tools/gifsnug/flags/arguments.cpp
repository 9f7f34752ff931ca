// The only file that includes CLI11, which is slow to compile.
#include "flags/arguments.hpp"

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <algorithm>
#include <utility>

#include "print/help.hpp"
#include "system/program.hpp"

namespace gifsnug::tool {
namespace {

CLI::Option* declare(CLI::App& parser, const Flag& flag) {
  const std::string names = flag.short_name.empty() ? flag.name : flag.short_name + "," + flag.name;
  if (!flag.takes_value()) return parser.add_flag(names)->disable_flag_override();
  return parser.add_option(names)->type_name(flag.value.name)->take_last();
}

void apply_value(const Flag& flag, const std::string& value) {
  if (flag.takes_value() && value.empty()) throw UsageError(flag.name + " needs a value");
  try {
    flag.apply(value);
  } catch (const UsageError& error) {
    throw UsageError(flag.name + " " + value + ": " + error.what());
  }
}

}  // namespace

void parse_arguments(const std::vector<std::string>& arguments,
                     const std::vector<FlagGroup>& groups, Invocation& call) {
  CLI::App parser;
  parser.set_help_flag();
  // Files are taken as extras, because a CLI11 list would split a name such as "[a,b]".
  parser.allow_extras();
  std::vector<std::pair<const Flag*, const CLI::Option*>> declared;
  for (const FlagGroup& group : groups) {
    for (const Flag& flag : group.flags) declared.emplace_back(&flag, declare(parser, flag));
  }

  const auto flags_end = std::find(arguments.begin(), arguments.end(), "--");
  try {
    parser.parse(std::vector<std::string>(std::make_reverse_iterator(flags_end), arguments.rend()));
  } catch (const CLI::ParseError& error) {
    // Only the last argument can be left without its value.
    const bool no_value = std::string_view(error.what()).ends_with(" missing");
    if (no_value) throw UsageError(*(flags_end - 1) + " needs a value");
    throw UsageError(error.what());
  }

  for (const auto& [flag, option] : declared) {
    if (option->count() == 0) continue;
    const std::string value = flag->takes_value() ? option->results().back() : "";
    apply_value(*flag, value);
    call.flags.push_back({flag->name, value});
  }
  const auto add_input = [&call](const std::string& word) {
    const Paths matches = system::expand_wildcards(system::path_of(word));
    call.inputs.insert(call.inputs.end(), matches.begin(), matches.end());
  };
  for (const std::string& extra : parser.remaining()) {
    if (extra.size() > 1 && extra.front() == '-') throw UsageError(unknown_flag(extra, groups));
    add_input(extra);
  }
  if (flags_end != arguments.end()) std::for_each(flags_end + 1, arguments.end(), add_input);
}

}  // namespace gifsnug::tool
