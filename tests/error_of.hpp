// For tests that expect a failure of one kind.
#pragma once

#include <gifsnug/error.hpp>
#include <optional>

namespace gifsnug::test {

/// The code of the Error that `work` throws, if any.
template <class Work>
std::optional<ErrorCode> error_of(Work work) {
  try {
    work();
  } catch (const Error& error) {
    return error.code();
  }
  return std::nullopt;
}

}  // namespace gifsnug::test
