#pragma once

#include <mutex>
#include <optional>
#include <string>
#include <thread>

namespace millscape::cli {

/// While it lasts, and if standard error is a terminal, shows there how far the work has got, from a second
/// on.
class ProgressLine {
 public:
  ProgressLine();

  /// An empty stage clears the line.
  void show(const std::string& stage, std::optional<double> share);
  /// On a line of its own.
  void tell(const std::string& message);

 private:
  void draw(const std::string& text);

  std::mutex mutex_;
  std::string stage_;
  std::optional<double> share_;
  bool is_drawn_ = false;
  std::jthread clock_;
};

}  // namespace millscape::cli
