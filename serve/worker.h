#pragma once

#include <sys/types.h>

#include <functional>
#include <optional>
#include <string>

#include "millscape/monitor.h"
#include "sim/files/json.h"

namespace millscape::workbench {

/// Work that is done in a process of its own. It can then be stopped at once, its memory is all given back,
/// and no failure of it can end the server.
///
/// It writes lines of JSON: any number with a `stage` and a `share`, and a last with a `result` or an
/// `error`.
class Worker {
 public:
  explicit Worker(const std::function<Json(const Monitor&)>& work);
  Worker(const Worker&) = delete;
  Worker& operator=(const Worker&) = delete;
  /// It kills the process, if that is still at work.
  ~Worker();

  /// What has come, after a short wait; nothing once all has.
  std::optional<std::string> read();

 private:
  pid_t process_ = 0;
  int pipe_ = -1;
};

/// An exception as the `error` of such a line: its `message`, and any `key` and `line`.
Json error_json(const std::exception& error);

/// On one line, whatever its texts hold.
std::string answer_line(const Json& value);

}  // namespace millscape::workbench
