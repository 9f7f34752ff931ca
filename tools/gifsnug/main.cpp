// Picks the command, gives it its arguments, and turns what happens into an exit status.
#include <algorithm>
#include <cstdio>
#include <gifsnug/gifsnug.hpp>

#include "command.hpp"
#include "flags/arguments.hpp"
#include "flags/shared_flags.hpp"
#include "print/console.hpp"
#include "print/failure.hpp"
#include "print/help.hpp"
#include "system/program.hpp"

namespace gifsnug::tool {
namespace {

using Arguments = std::vector<std::string>;

void check_inputs(const Command& command, const Paths& inputs) {
  if (inputs.empty()) {
    throw UsageError("no input was named; try: " + command.examples.front());
  }
  if (std::count(inputs.begin(), inputs.end(), "") != 0) {
    throw UsageError("the name of an input is empty");
  }
  if (std::count(inputs.begin(), inputs.end(), "-") > 1) {
    throw UsageError("standard input (-) can be read only once");
  }
}

/// Parsing sets `wants_help`, through the flag that stores into it.
int run_command(const Command& command, const Arguments& arguments, Invocation& call,
                const bool& wants_help) {
  parse_arguments(arguments, command.groups, call);
  if (wants_help) {
    call.console.help(command_help(command));
    return exit_done;
  }
  check_inputs(command, call.inputs);
  return command.run(call);
}

/// Sets `help_command` to the one that explains the usage at hand.
int dispatch(Arguments arguments, Invocation& call, std::string& help_command) {
  bool wants_help = false;
  std::vector<Command> commands = all_commands();
  for (Command& command : commands) command.groups.push_back(general_flags(call, wants_help));
  if (arguments.empty()) {
    call.console.keep_stdout_free();
    call.console.help(general_help(commands));
    return exit_usage;
  }
  if (arguments[0] == "--version") {
    call.console.help(std::string("gifsnug ") + version() + "\n");
    return exit_done;
  }
  if (arguments[0] == "--help" || arguments[0] == "-h" || arguments[0] == "help") {
    if (arguments.size() == 1) {
      call.console.help(general_help(commands));
      return exit_done;
    }
    arguments = {arguments[1], "--help"};
  }
  for (const Command& command : commands) {
    if (command.name != arguments[0]) continue;
    help_command = "gifsnug " + command.name + " --help";
    return run_command(command, {arguments.begin() + 1, arguments.end()}, call, wants_help);
  }
  throw UsageError(unknown_command(arguments, commands));
}

int run(const Arguments& arguments) {
  Console console;
  Invocation call{console};
  // Known before parsing, so that a script gets JSON for wrong usage too.
  if (std::count(arguments.begin(), std::find(arguments.begin(), arguments.end(), "--"),
                 "--json") != 0) {
    console.use_json();
  }
  std::string help_command = "gifsnug --help";
  int status = exit_done;
  try {
    status = dispatch(arguments, call, help_command);
  } catch (...) {
    const Failure failure = current_failure(call, call.inputs);
    console.error(failure.message);
    if (failure.status == exit_usage) console.error("see '" + help_command + "'");
    console.json(failure.json);
    status = failure.status;
  }
  return console.finish() ? status : std::max(status, exit_failed);
}

}  // namespace
}  // namespace gifsnug::tool

int main(int argc, char** argv) {
  try {
    gifsnug::system::start_program();
    return gifsnug::tool::run(gifsnug::system::arguments(argc, argv));
  } catch (...) {
    // Only building the message about another failure can throw this far.
    std::fputs("gifsnug: out of memory\n", stderr);
    return gifsnug::tool::exit_failed;
  }
}
