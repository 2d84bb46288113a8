#include "sim/base/progress.h"

#include <algorithm>
#include <cmath>
#include <mutex>
#include <utility>
#include <vector>

#include "sim/base/error.h"

namespace millscape {
namespace {

thread_local const Watcher* watcher_of_thread = nullptr;

}  // namespace

struct Watcher::State {
  Listener listener;
  WarningListener on_warning;
  std::atomic<bool> cancelled = false;
  std::mutex mutex;
  std::vector<const Progress*> stages;
};

Watcher::Watcher(Listener listener, WarningListener on_warning) : state_(std::make_shared<State>()) {
  state_->listener = std::move(listener);
  state_->on_warning = std::move(on_warning);
}

void Watcher::warn(const std::string& message) const {
  if (!state_ || !state_->on_warning) return;
  const std::scoped_lock lock(state_->mutex);
  state_->on_warning(message);
}

void Watcher::cancel(bool cancelled) const {
  if (state_) state_->cancelled = cancelled;
}

void Watcher::check() const {
  if (state_ && state_->cancelled) throw Cancelled();
}

Watcher::Scope::Scope(const Watcher& watcher) : outer_(std::exchange(watcher_of_thread, &watcher)) {}

Watcher::Scope::~Scope() { watcher_of_thread = outer_; }

Watcher Watcher::current() { return watcher_of_thread != nullptr ? *watcher_of_thread : Watcher(); }

Progress::Progress(std::string stage, double total, Watcher watcher)
    : stage_(std::move(stage)), total_(total), watcher_(std::move(watcher)) {
  if (!watcher_.state_) return;
  watcher_.check();
  const std::scoped_lock lock(watcher_.state_->mutex);
  watcher_.state_->stages.push_back(this);
  tell();
}

Progress::~Progress() {
  if (!watcher_.state_) return;
  const std::scoped_lock lock(watcher_.state_->mutex);
  std::erase(watcher_.state_->stages, this);
  tell();
}

void Progress::advance(double amount) {
  if (!watcher_.state_) return;
  watcher_.check();
  const double before = done_.fetch_add(amount);
  if (std::floor(100 * before / total_) == std::floor(100 * (before + amount) / total_)) return;
  const std::scoped_lock lock(watcher_.state_->mutex);
  tell();
}

void Progress::tell() const {
  const Watcher::State& state = *watcher_.state_;
  if (state.stages.empty()) return state.listener(std::nullopt);
  const auto sized =
      std::ranges::find_if(state.stages, [](const Progress* stage) { return stage->total_ > 0; });
  if (sized == state.stages.end()) return state.listener(Watcher::Status{state.stages.back()->stage_, {}});
  state.listener(Watcher::Status{(*sized)->stage_, std::min((*sized)->done_ / (*sized)->total_, 1.0)});
}

}  // namespace millscape
