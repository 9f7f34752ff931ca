#include "system/child_process.hpp"

#include <array>
#include <sstream>

#include "system/windows/win32.hpp"

namespace gifsnug::system {
namespace {

/// The child then works ahead by about a small frame.
constexpr DWORD output_pipe_bytes = 1 << 20;

void require_to_start(bool succeeded) {
  if (!succeeded) throw failure("cannot start ffmpeg", errno);
}

/// Quoted so that the child's C library splits the line into the same words: backslashes are
/// doubled only where a quotation mark follows them.
std::wstring command_line(const std::vector<std::string>& command) {
  std::string line;
  for (const std::string& word : command) {
    line += line.empty() ? "\"" : " \"";
    std::size_t backslashes = 0;
    for (const char c : word) {
      if (c == '"') line.append(backslashes + 1, '\\');
      backslashes = c == '\\' ? backslashes + 1 : 0;
      line += c;
    }
    line.append(backslashes, '\\') += '"';
  }
  return widened(line);
}

/// Closing the job ends its processes, and the system closes it when this process ends.
File new_job() {
  File job = owned(CreateJobObjectW(nullptr, nullptr));
  JOBOBJECT_EXTENDED_LIMIT_INFORMATION limits{};
  limits.BasicLimitInformation.LimitFlags = JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE;
  require_to_start(job &&
                   checked(SetInformationJobObject(
                       handle_of(job), JobObjectExtendedLimitInformation, &limits, sizeof limits)));
  return job;
}

/// The child inherits `streams` and nothing else: a pipe that another thread has just made for its
/// own child would otherwise stay open for as long as this one lives.
File start(const std::vector<std::string>& command, std::array<HANDLE, 3> streams,
           const File& job) {
  SIZE_T size = 0;
  InitializeProcThreadAttributeList(nullptr, 1, 0, &size);
  std::vector<std::uint8_t> list(size);
  STARTUPINFOEXW startup{};
  startup.lpAttributeList = reinterpret_cast<LPPROC_THREAD_ATTRIBUTE_LIST>(list.data());
  startup.StartupInfo.cb = sizeof startup;
  startup.StartupInfo.dwFlags = STARTF_USESTDHANDLES;
  startup.StartupInfo.hStdInput = streams[0];
  startup.StartupInfo.hStdOutput = streams[1];
  startup.StartupInfo.hStdError = streams[2];
  for (HANDLE stream : streams)
    require_to_start(
        checked(SetHandleInformation(stream, HANDLE_FLAG_INHERIT, HANDLE_FLAG_INHERIT)));
  require_to_start(
      checked(InitializeProcThreadAttributeList(startup.lpAttributeList, 1, 0, &size)));

  // With a hidden console of its own, it gets no Ctrl-C. It is suspended until it is in the job.
  constexpr DWORD flags = EXTENDED_STARTUPINFO_PRESENT | CREATE_NO_WINDOW | CREATE_SUSPENDED;
  std::wstring line = command_line(command);
  PROCESS_INFORMATION made{};
  const bool started =
      checked(UpdateProcThreadAttribute(startup.lpAttributeList, 0,
                                        PROC_THREAD_ATTRIBUTE_HANDLE_LIST, streams.data(),
                                        sizeof streams, nullptr, nullptr)) &&
      checked(CreateProcessW(widened(command[0]).c_str(), line.data(), nullptr, nullptr, TRUE,
                             flags, nullptr, nullptr, &startup.StartupInfo, &made));
  DeleteProcThreadAttributeList(startup.lpAttributeList);
  require_to_start(started);
  const File thread = owned(made.hThread);
  // This fails only within a job that forbids nesting. The child then ends at its next write.
  AssignProcessToJobObject(handle_of(job), made.hProcess);
  ResumeThread(made.hThread);
  return owned(made.hProcess);
}

}  // namespace

std::optional<std::string> find_program(const std::string& name) {
  std::wistringstream folders(environment_variable(L"PATH"));
  for (std::wstring folder; std::getline(folders, folder, L';');) {
    std::erase(folder, L'"');
    // Never a .bat or .cmd, which would be run by a shell.
    const std::filesystem::path program = folder / path_of(name + ".exe");
    const std::optional<FileStatus> status = folder.empty() ? std::nullopt : status_of(program);
    if (status && status->kind == FileStatus::Kind::regular) return program.string();
  }
  return std::nullopt;
}

struct ChildProcess::State {
  File job = new_job();
  File process;
  File output;
  /// Standard error is a file, since a thread cannot wait for two anonymous pipes at once.
  File messages = File::create_unnamed(temporary_folder());
  std::uint64_t messages_taken = 0;
};

std::string ChildProcess::input_url(const File& input) {
  const std::wstring path = final_path(input);
  // ffmpeg does not share the right to delete, so it cannot open the temporary copy of a pipe. From
  // version 6 on, it can seek in its standard input instead.
  const File as_ffmpeg_would =
      owned(CreateFileW(path.c_str(), GENERIC_READ, FILE_SHARE_READ | FILE_SHARE_WRITE, nullptr,
                        OPEN_EXISTING, 0, nullptr));
  return as_ffmpeg_would ? "file:" + std::filesystem::path(path).string() : "fd:";
}

ChildProcess::ChildProcess(const std::vector<std::string>& command, const File& input)
    : state_(std::make_unique<State>()) {
  require_to_start(static_cast<bool>(state_->messages));
  // Opened anew, it starts at the beginning and has a position of its own.
  const File own_input = owned(ReOpenFile(handle_of(input), GENERIC_READ, share_all, 0));
  HANDLE read_end = nullptr;
  HANDLE write_end = nullptr;
  require_to_start(own_input &&
                   checked(CreatePipe(&read_end, &write_end, nullptr, output_pipe_bytes)));
  state_->output = owned(read_end);
  const File child_output = owned(write_end);
  state_->process =
      start(command, {handle_of(own_input), write_end, handle_of(state_->messages)}, state_->job);
}

ChildProcess::~ChildProcess() {
  TerminateProcess(handle_of(state_->process), 1);
  // Until it has ended, it holds the input open, which keeps that from being replaced.
  WaitForSingleObject(handle_of(state_->process), INFINITE);
}

std::size_t ChildProcess::read(std::span<std::uint8_t> buffer) {
  std::size_t filled = 0;
  while (state_->output && filled < buffer.size()) {
    const std::int64_t count = state_->output.read(buffer.subspan(filled));
    if (count < 0) throw failure("cannot read from ffmpeg", errno);
    if (count == 0) state_->output.close();
    filled += count;
  }
  return filled;
}

std::string ChildProcess::take_messages() {
  std::string text;
  std::array<std::uint8_t, 4096> buffer{};
  while (const std::int64_t count = state_->messages.read_at(state_->messages_taken, buffer)) {
    if (count < 0) throw failure("cannot read from ffmpeg", errno);
    text.append(buffer.begin(), buffer.begin() + count);
    state_->messages_taken += count;
  }
  // The child's C library ends lines with CR LF.
  std::erase(text, '\r');
  return text;
}

std::optional<std::string> ChildProcess::wait() {
  DWORD status = 0;
  WaitForSingleObject(handle_of(state_->process), INFINITE);
  GetExitCodeProcess(handle_of(state_->process), &status);
  if (status == 0) return std::nullopt;
  return "it ended with status " + std::to_string(static_cast<std::int32_t>(status));
}

}  // namespace gifsnug::system
