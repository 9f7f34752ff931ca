#include "print/failure.hpp"

#include <new>

#include "print/advice.hpp"
#include "print/text.hpp"

namespace gifsnug::tool {
namespace {

const char* code_name(ErrorCode code) {
  switch (code) {
    case ErrorCode::malformed:
      return "malformed";
    case ErrorCode::truncated:
      return "truncated";
    case ErrorCode::over_limit:
      return "over_limit";
    case ErrorCode::unsupported:
      return "unsupported";
    case ErrorCode::bad_option:
      return "usage";
    case ErrorCode::io:
      return "io";
    case ErrorCode::cancelled:
      break;
  }
  return "other";
}

Failure make_failure(int status, const char* code, const std::string& message,
                     std::optional<std::uint64_t> offset = {}) {
  const Json error = Json::object({{"code", code}, {"message", message}, {"offset", offset}});
  return {status, message, Json::object({{"error", error}})};
}

}  // namespace

Failure current_failure(const Invocation& call, const Paths& inputs) {
  const auto named = [&](const std::string& message) {
    return inputs.empty() ? message : inputs_name(inputs) + ": " + message;
  };
  try {
    throw;
  } catch (const UsageError& error) {
    return make_failure(exit_usage, "usage", error.what());
  } catch (const Error& error) {
    std::string file = error.details().path;
    std::string message = file.empty() ? named(located(error)) : located(error);
    if (file.empty() && !inputs.empty()) file = inputs.front().string();
    if (const std::string step = advice_for(error, file, call); !step.empty()) {
      message.append("; ").append(step);
    }
    const int status = error.code() == ErrorCode::bad_option ? exit_usage : exit_failed;
    return make_failure(status, code_name(error.code()), message, error.offset());
  } catch (const std::bad_alloc&) {
    return make_failure(exit_failed, "out_of_memory",
                        named("out of memory; try --threads 1, or a smaller picture"));
  } catch (const std::exception& error) {
    return make_failure(exit_failed, "other", named(error.what()));
  }
}

std::string located(const Error& error) {
  const std::string message = error.what();
  return error.offset() ? message + " (at byte " + std::to_string(*error.offset()) + ")" : message;
}

std::string inputs_name(const Paths& inputs) {
  const std::string first = input_name(inputs.front());
  return inputs.size() == 1 ? first : first + " and " + grouped(inputs.size() - 1) + " more";
}

}  // namespace gifsnug::tool
