#pragma once

#include "sim/files/json.h"
#include "sim/gcode/tool_path.h"

namespace millscape {

/// The lengths, extent and time of some of a program's moves.
struct PathTotals {
  double feed_length = 0;
  double rapid_length = 0;
  double time_s = 0;  ///< Infinite once a move has no feed.
  Box fed{};

  /// Without their speed, rapid moves take no time.
  void add(const ToolUse& use, std::optional<double> rapid_mm_per_min);
  [[nodiscard]] Json json() const;
};

/// What that time leaves out. `remedy` is how to give the rapid moves' speed.
std::string time_note(bool has_rapids, std::string_view remedy);

}  // namespace millscape
