#include "sim/io/progress.h"

#include <fmt/core.h>
#include <unistd.h>

#include <atomic>
#include <utility>

namespace millscape {
namespace {

using Clock = std::chrono::steady_clock;
using namespace std::chrono_literals;

std::atomic<Clock::time_point> next_showing = Clock::time_point::max();

}  // namespace

Progress::Progress(std::string stage, double total) : stage_(std::move(stage)), total_(total) { advance(0); }

Progress::~Progress() {
  if (shown_) fmt::print(stderr, "\r\033[K");
}

void Progress::advance(double amount) {
  if (next_showing.load() == Clock::time_point::max()) return;
  const std::scoped_lock lock(mutex_);
  done_ += amount;
  if (Clock::now() < next_showing.load()) return;
  if (amount > 0) next_showing = Clock::now() + 100ms;
  shown_ = true;
  fmt::print(stderr, "\r\033[K{} {:.0f}%", stage_, 100 * done_ / total_);
}

void show_progress() {
  if (isatty(STDERR_FILENO) != 0) next_showing = Clock::now() + 1s;
}

}  // namespace millscape
