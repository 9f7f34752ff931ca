#include "capi/handle.hpp"

#include <gifsnug/gifsnug.hpp>
#include <new>

namespace gifsnug::capi {

static_assert(static_cast<int>(ErrorCode::malformed) == GIFSNUG_MALFORMED &&
              static_cast<int>(ErrorCode::truncated) == GIFSNUG_TRUNCATED &&
              static_cast<int>(ErrorCode::over_limit) == GIFSNUG_OVER_LIMIT &&
              static_cast<int>(ErrorCode::unsupported) == GIFSNUG_UNSUPPORTED &&
              static_cast<int>(ErrorCode::bad_option) == GIFSNUG_BAD_OPTION &&
              static_cast<int>(ErrorCode::io) == GIFSNUG_IO &&
              static_cast<int>(ErrorCode::cancelled) == GIFSNUG_CANCELLED);

void Handle::record_current_exception() noexcept {
  status_ = GIFSNUG_UNEXPECTED;
  try {
    try {
      throw;
    } catch (const Error& error) {
      status_ = static_cast<gifsnug_status>(error.code());
      offset_ = error.offset();
      message_ = error.what();
    } catch (const std::bad_alloc&) {
      status_ = GIFSNUG_OUT_OF_MEMORY;
    } catch (const std::exception& error) {
      message_ = error.what();
    }
  } catch (...) {
    // The exception has no message, or there is no memory to copy it. The status's own serves.
  }
}

const char* Handle::message(const Handle* handle) noexcept {
  if (handle == nullptr) return gifsnug_status_message(GIFSNUG_OUT_OF_MEMORY);
  if (handle->status_ == GIFSNUG_OK || !handle->message_.empty()) return handle->message_.c_str();
  return gifsnug_status_message(handle->status_);
}

}  // namespace gifsnug::capi

const char* gifsnug_version() { return gifsnug::version(); }

const char* gifsnug_status_message(gifsnug_status status) {
  switch (status) {
    case GIFSNUG_END:
      return "there are no more frames";
    case GIFSNUG_OK:
      return "no error";
    case GIFSNUG_MALFORMED:
      return "the input breaks the rules of its format";
    case GIFSNUG_TRUNCATED:
      return "the input ends too early";
    case GIFSNUG_OVER_LIMIT:
      return "the input is past a limit";
    case GIFSNUG_UNSUPPORTED:
      return "the format or feature is not supported";
    case GIFSNUG_BAD_OPTION:
      return "an option or argument is out of range, or a call is out of order";
    case GIFSNUG_IO:
      return "reading or writing failed";
    case GIFSNUG_CANCELLED:
      return "the progress callback asked to stop";
    case GIFSNUG_OUT_OF_MEMORY:
      return "out of memory";
    case GIFSNUG_UNEXPECTED:
      return "an unexpected exception was thrown";
    default:
      return "unknown status";
  }
}
