#include "sim/gcode/drilling.h"

#include <algorithm>

#include "sim/base/error.h"
#include "sim/gcode/block.h"

namespace millscape::gcode {
namespace {

/// How far short of the last peck's depth the next starts to feed. This is LinuxCNC's; on other controls it
/// is a setting.
constexpr double kPeckClearance = 0.254;

}  // namespace

bool is_drilling_cycle(int g_tenths) {
  return is_among(g_tenths, {730, 740, 810, 820, 830, 840, 850, 860, 890});
}

bool pecks(int g_tenths) { return is_among(g_tenths, {730, 830}); }

void drill(const Hole& hole, const std::function<void(double level, bool is_rapid)>& go_to) {
  if (hole.bottom > hole.retract) throw InputError("the hole's bottom lies above its R level");
  if (pecks(hole.g_tenths)) {
    if (hole.least_peck <= 0)
      throw InputError("a pecking cycle needs the depth of a peck as Q, or as I, J and K");
    double peck = hole.peck;
    for (double level = hole.retract - peck; level > hole.bottom + 1e-9; level -= peck) {
      peck = std::max(peck - hole.peck_step, hole.least_peck);
      go_to(level, false);
      if (hole.g_tenths == 830) go_to(hole.retract, true);
      go_to(level + kPeckClearance, true);
    }
  }
  go_to(hole.bottom, false);
  // Taps and reamers are fed out again.
  if (is_among(hole.g_tenths, {740, 840, 850, 890})) go_to(hole.retract, false);
}

}  // namespace millscape::gcode
