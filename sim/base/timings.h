#pragma once

#include <chrono>
#include <map>
#include <string>

#include "sim/base/progress.h"

namespace millscape {

/// How long each stage of some work has taken.
class Timings {
 public:
  /// Runs a stage under a watcher, and adds the time that it takes.
  template <class Stage>
  auto run(const std::string& name, const Watcher& watcher, const Stage& stage) {
    const Watcher::Scope watched(watcher);
    const Progress progress(name);
    const Stopwatch stopwatch{seconds_[name]};
    return stage();
  }
  [[nodiscard]] const std::map<std::string, double>& seconds() const { return seconds_; }

 private:
  struct Stopwatch {
    double& seconds;
    std::chrono::steady_clock::time_point start = std::chrono::steady_clock::now();
    ~Stopwatch() {
      seconds += std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
    }
  };

  std::map<std::string, double> seconds_;
};

}  // namespace millscape
