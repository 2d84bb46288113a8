#include "sim/report/path_totals.h"

#include <fmt/core.h>

#include <cmath>

namespace millscape {
namespace {

constexpr int kPathDigits = 9;

}  // namespace

void PathTotals::add(const ToolUse& use, std::optional<double> rapid_mm_per_min) {
  time_s += use.dwell_s;
  for (const ProgramMove& move : use.moves) {
    const double length = move.length();
    (move.is_rapid ? rapid_length : feed_length) += length;
    if (!move.is_rapid) fed.extend(move.bounds());
    if (const auto speed = move.is_rapid ? rapid_mm_per_min : move.feed_mm_per_min)
      time_s += 60 * length / *speed;
  }
}

Json PathTotals::json() const {
  // A point of an arc that lies on an axis is not quite zero.
  const auto corner = [&](const Vec3& point) {
    const Vec3 tidy = (point * 1e6).array().round() / 1e6 + 0.0;
    return fed.isEmpty() ? Json() : Json{tidy.x(), tidy.y(), tidy.z()};
  };
  return {{"feed_length_mm", figure(feed_length, kPathDigits)},
          {"feed_from_mm", corner(fed.min())},
          {"feed_to_mm", corner(fed.max())},
          {"rapid_length_mm", figure(rapid_length, kPathDigits)},
          {"time_s", std::isfinite(time_s) ? figure(time_s) : Json()}};
}

std::string time_note(bool has_rapids, std::string_view remedy) {
  return fmt::format("The time is that of the feed moves{}. It leaves out acceleration and tool changes.",
                     has_rapids ? ", rapid moves and dwells"
                                : fmt::format(" and dwells; give {} to add the rapid moves", remedy));
}

}  // namespace millscape
