#include "serve/worker.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <poll.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <chrono>
#include <csignal>
#include <cstring>
#include <fstream>
#include <system_error>

#include "millscape/errors.h"

namespace millscape::workbench {
namespace {

constexpr int kWorkersPipe = 3;

void tell_server(const Json& value) {
  const std::string line = answer_line(value);
  for (std::string_view rest = line; !rest.empty();) {
    const ssize_t count = write(kWorkersPipe, rest.data(), rest.size());
    if (count < 0 && errno != EINTR) _exit(EXIT_FAILURE);
    rest.remove_prefix(std::max<ssize_t>(count, 0));
  }
}

/// It keeps nothing of the server's open, and ends with it.
void leave_server(int pipe, pid_t server) {
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  if (getppid() != server || dup2(pipe, kWorkersPipe) < 0) _exit(EXIT_FAILURE);
  fcntl(kWorkersPipe, F_SETFD, FD_CLOEXEC);
  closefrom(kWorkersPipe + 1);
  sigset_t none;
  sigemptyset(&none);
  pthread_sigmask(SIG_SETMASK, &none, nullptr);
  // If memory runs out, the system then ends this and not the server.
  std::ofstream("/proc/self/oom_score_adj") << 1000;
}

[[noreturn]] void work_and_end(const std::function<Json(const Monitor&)>& work) {
  using Clock = std::chrono::steady_clock;
  static constexpr std::chrono::milliseconds kBetweenNews(100);
  Monitor monitor;
  monitor.on_progress([last = Clock::now()](const std::string& stage, std::optional<double> share) mutable {
    if (stage.empty() || Clock::now() - last < kBetweenNews) return;
    last = Clock::now();
    tell_server({{"stage", stage}, {"share", share ? Json(*share) : Json()}});
  });
  try {
    tell_server({{"result", work(monitor)}});
  } catch (const std::exception& error) {
    tell_server({{"error", error_json(error)}});
  }
  _exit(EXIT_SUCCESS);
}

}  // namespace

Json error_json(const std::exception& error) {
  if (dynamic_cast<const std::bad_alloc*>(&error) != nullptr)
    return {{"message", "out of memory: shorten the stock, or raise grid.voxel or mesh.tolerance"}};
  const auto* input = dynamic_cast<const InputError*>(&error);
  if (input == nullptr) return {{"message", error.what()}};
  const auto& [key, file, line] = input->place();
  const std::string_view message = error.what();
  const std::string place = fmt::format("{}:{}: ", file, line);
  return {{"message", message.substr(message.starts_with(place) ? place.size() : 0)},
          {"key", key},
          {"line", line}};
}

std::string answer_line(const Json& value) { return json_line(value) + '\n'; }

Worker::Worker(const std::function<Json(const Monitor&)>& work) {
  std::array<int, 2> ends{};
  if (pipe2(ends.data(), O_CLOEXEC) != 0)
    throw std::system_error(errno, std::generic_category(), "cannot start the work");
  const pid_t server = getpid();
  process_ = fork();
  if (process_ == 0) {
    leave_server(ends[1], server);
    work_and_end(work);
  }
  const int cause = errno;
  close(ends[1]);
  pipe_ = ends[0];
  if (process_ > 0) return;
  close(pipe_);
  throw std::system_error(cause, std::generic_category(), "cannot start the work");
}

Worker::~Worker() {
  close(pipe_);
  if (process_ == 0) return;
  kill(process_, SIGKILL);
  waitpid(process_, nullptr, 0);
}

std::optional<std::string> Worker::read() {
  constexpr int kWaitMs = 20;
  if (process_ == 0) return std::nullopt;
  pollfd waited{pipe_, POLLIN, 0};
  if (poll(&waited, 1, kWaitMs) <= 0) return "";
  std::string bytes(size_t{1} << 16U, 0);
  if (const ssize_t count = ::read(pipe_, bytes.data(), bytes.size()); count > 0)
    return bytes.substr(0, count);
  int status = 0;
  waitpid(std::exchange(process_, 0), &status, 0);
  if (status == 0) return std::nullopt;
  const std::string cause = !WIFSIGNALED(status)          ? "it could not go on"
                            : WTERMSIG(status) == SIGKILL ? "it was killed, most likely for want of memory"
                                                          : strsignal(WTERMSIG(status));
  return '\n' + answer_line({{"error", {{"message", "the run failed: " + cause}}}});
}

}  // namespace millscape::workbench
