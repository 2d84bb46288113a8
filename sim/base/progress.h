#pragma once

#include <atomic>
#include <functional>
#include <memory>
#include <optional>
#include <string>

namespace millscape {

/// A caller's hold on work: it hears how far that has got, and can stop it. Copies share their state, and any
/// thread may use them. One that is made with no arguments watches nothing, and costs nothing.
class Watcher {
 public:
  /// The outermost stage that knows its size, or else the latest.
  struct Status {
    std::string stage;
    std::optional<double> share;
  };
  /// Called when the status changes by a stage or a hundredth: on any of the work's threads, but one at a
  /// time. With no status, the work is over.
  using Listener = std::function<void(const std::optional<Status>&)>;

  using WarningListener = std::function<void(const std::string&)>;

  Watcher() = default;
  explicit Watcher(Listener listener, WarningListener on_warning = {});

  /// For what the caller should hear before the work ends.
  void warn(const std::string& message) const;

  /// Until it is called off again, the work throws Cancelled at its next check.
  void cancel(bool cancelled = true) const;
  void check() const;

  /// Work that a thread begins while a scope lasts is watched by its watcher, on whichever thread it goes on.
  class Scope {
   public:
    explicit Scope(const Watcher& watcher);
    Scope(const Scope&) = delete;
    Scope& operator=(const Scope&) = delete;
    ~Scope();

   private:
    const Watcher* outer_;
  };
  static Watcher current();

 private:
  friend class Progress;
  struct State;
  std::shared_ptr<State> state_;
};

/// A stage of the work, for as long as it lasts. Any thread may advance it. Both that and its start throw
/// Cancelled if the watcher asks.
class Progress {
 public:
  /// With no total, only its name is told.
  explicit Progress(std::string stage, double total = 0, Watcher watcher = Watcher::current());
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;
  ~Progress();

  void advance(double amount);

 private:
  /// The watcher must be locked.
  void tell() const;

  std::string stage_;
  double total_;
  std::atomic<double> done_ = 0;
  Watcher watcher_;
};

}  // namespace millscape
