#include "sim/plan/mark_bounds.h"

#include <algorithm>
#include <cmath>
#include <limits>

namespace millscape {

ReliefBounds relief_bounds(const Scene& scene, const Vec2& sway) {
  ReliefBounds bounds;
  for (const Cut& cut : scene.cuts) {
    const Cutter& cutter = cut.cutter;
    const double feed = cut.feed_per_rev;
    const auto [least, most] = std::ranges::minmax(cutter.runout.per_tooth);
    const double lean =
        std::abs(radians(cutter.runout.axis_tilt_deg)) * (engaged_length(cut) + cutter.radius());
    const auto [shortest, longest] = cutter.axial_runouts();
    const double axial = std::max(-shortest, longest) + sway.y();
    const double edges =
        cutter.serration_depth() + std::max(-least, most) + cutter.runout.eccentricity + lean + sway.x();
    const double dish = contour_of(cutter).dish_slope() > 0
                            ? floor_relief(cut) + 2 * sway.x() * contour_of(cutter).dish_slope()
                            : 0;
    // Twice the cusp that one tooth leaves, which allows for its trochoid.
    bounds.flank = std::max(bounds.flank, edges + feed * feed / (4 * cutter.radius()));
    bounds.end = std::max(bounds.end, lean + axial + dish + feed * std::abs(std::sin(radians(cut.lead_deg))));
    bounds.any = std::max(bounds.any, edges + axial + std::max(feed / 2, dish));
  }
  return bounds;
}

MarkSizes mark_sizes(const Scene& scene) {
  const double pitch = std::ranges::max_element(scene.cuts, {}, &Cut::row_pitch)->row_pitch();
  // A smooth edge's marks run along its helix, and are far apart along the axis if at all.
  constexpr double kSmoothPitch = 4;
  return {{std::ranges::min_element(scene.cuts, {}, &Cut::feed_per_tooth)->feed_per_tooth(),
           std::numeric_limits<double>::infinity()},
          {scene.last_cut().feed_per_tooth(), 0},
          {std::ranges::max_element(scene.cuts, {}, &Cut::feed_per_rev)->feed_per_rev,
           pitch > 0 ? pitch : kSmoothPitch},
          pitch > 0};
}

void narrow_marks(const Cutter& cutter, MarkSizes& marks) {
  double& finest = marks.finest.y();
  // A helix slants the feed marks, so that they follow each other along the axis too.
  finest = std::min(finest, 2 * std::numbers::pi / (cutter.teeth * cutter.greatest_lag_rad_per_mm()));
  for (const Profile* profile : cutter.serrations()) {
    finest = std::min(finest, profile->pitch / cutter.teeth);
    if (profile->groove_width > 0) finest = std::min(finest, profile->groove_width);
  }
}

}  // namespace millscape
