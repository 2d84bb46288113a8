#pragma once

#include <chrono>
#include <mutex>
#include <string>

namespace millscape {

/// Shows on standard error how far a long stage has come, once `show_progress` has turned that on.
/// Any thread may advance it.
class Progress {
 public:
  Progress(std::string stage, double total);
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;
  ~Progress();

  void advance(double amount = 1);

 private:
  std::string stage_;
  double total_;
  double done_ = 0;
  bool shown_ = false;
  std::mutex mutex_;
};

/// Turns progress on if standard error is a terminal. Nothing shows during the first second.
void show_progress();

}  // namespace millscape
