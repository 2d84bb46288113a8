#include "cli/progress_line.h"

#include <fmt/core.h>
#include <unistd.h>

#include <chrono>
#include <condition_variable>
#include <tuple>

#include "cli/command.h"

namespace millscape::cli {

ProgressLine::ProgressLine() {
  if (isatty(STDERR_FILENO) == 0) return;
  clock_ = std::jthread([this](const std::stop_token& stop) {
    std::condition_variable_any stopped;
    std::unique_lock lock(mutex_);
    for (int tenths = 1; !stop.stop_requested(); ++tenths) {
      stopped.wait_for(lock, stop, std::chrono::milliseconds(100), [] { return false; });
      if (tenths >= 10 && !stage_.empty())
        draw(fmt::format("{} s: {}{}", tenths / 10, stage_,
                         share_ ? fmt::format(" {:.0f}%", 100 * *share_) : ""));
    }
  });
}

void ProgressLine::show(const std::string& stage, std::optional<double> share) {
  const std::scoped_lock lock(mutex_);
  // The result may follow the end of a stage.
  if (is_drawn_ && stage != stage_) draw("");
  stage_ = stage;
  share_ = share;
}

void ProgressLine::tell(const std::string& message) {
  const std::scoped_lock lock(mutex_);
  if (is_drawn_) draw("");
  cli::tell(message.c_str());
}

// Bypasses the streams, whose locks a process that is forked meanwhile would inherit.
void ProgressLine::draw(const std::string& text) {
  const std::string line = "\r\033[K" + text;
  std::ignore = write(STDERR_FILENO, line.data(), line.size());
  is_drawn_ = !text.empty();
}

}  // namespace millscape::cli
