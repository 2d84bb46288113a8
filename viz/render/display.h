#pragma once

#include <sys/types.h>

#include <functional>
#include <stdexcept>
#include <string>

namespace millscape {

/// Nothing can be rendered here. The message says what to install.
class NoDisplay : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// An X server of this process's own, which ends with it. Throws NoDisplay.
class PrivateDisplay {
 public:
  explicit PrivateDisplay(const std::string& screen = "640x480x24");
  PrivateDisplay(const PrivateDisplay&) = delete;
  PrivateDisplay& operator=(const PrivateDisplay&) = delete;
  ~PrivateDisplay();

  /// As the variable DISPLAY takes it.
  [[nodiscard]] const std::string& name() const { return name_; }

 private:
  pid_t server_ = 0;
  std::string name_;
};

/// Renders in a silent child process, and says whether it came to its end: VTK aborts when it cannot use a
/// display. What `render` throws is thrown again here.
bool survives_on(const std::string& display, const std::function<void()>& render);

/// The same on the user's display, or failing that on a private one. Throws NoDisplay if neither serves.
void render_off_screen(const std::function<void()>& render);

}  // namespace millscape
