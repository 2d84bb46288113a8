#include "sim/job/probe.h"

#include <cmath>

namespace millscape {
namespace {

Box bent_region(const Bend& bend, const Window& window, double open_height) {
  const Vec2 size(length_of(window.along), length_of(window.across));
  const Eigen::Array2i steps = (size.array() / bend.smooth_steps.array()).ceil().max(1).cast<int>();
  Box box;
  for (int i = 0; i <= steps.x(); ++i) {
    for (int j = 0; j <= steps.y(); ++j) {
      const Ray ray =
          bend.at(window.along[0] + size.x() * i / steps.x(), window.across[0] + size.y() * j / steps.y())
              .ray(open_height);
      box.extend(ray.origin).extend(ray.at(open_height + bend.depth));
    }
  }
  // The surface may bulge between those rays, or have a ridge there.
  return grown(box, size.cwiseMin(bend.smooth_steps).maxCoeff() / 2 + open_height / 8);
}

}  // namespace

void Probe::expect_arcs(double feed_per_tooth) {
  varies_across = true;
  marks.has_rows = false;
  marks.finest.y() = marks.usual.y() = feed_per_tooth;
  marks.longest.y() = marks.longest.x();
  spacing.step = std::min(spacing.step, feed_per_tooth / 2);
  spacing.widest_gap = std::min(spacing.widest_gap, 2 * marks.longest.x());
}

Chart Probe::chart(const Interval& across) const {
  return {[surface = nominal, height = open_height](double v) { return surface.ray_at(v, height); },
          spacing.seeds_over(across),
          spacing.step,
          open_height,
          {},
          covered,
          spacing.fine,
          bend};
}

Box Probe::region(const Window& window) const {
  if (bend) return bent_region(*bend, window, open_height);
  Box box;
  const auto add = [&](double v) {
    const Ray ray = nominal.ray_at(v, open_height);
    // Starting behind the ray lets it tell whether its origin lies in the stock.
    for (const double t : {-1e-7, open_height + greatest_depth}) box.extend(ray.at(t));
  };
  for (const double v : window.across) add(v);
  // An arc reaches furthest at its ends, and the rays on the two sides of a corner differ.
  for (const double joint : nominal.joints()) {
    if (joint <= window.across[0] || joint >= window.across[1]) continue;
    add(std::nextafter(joint, window.across[0]));
    add(joint);
  }
  box.min().x() = window.along[0];
  box.max().x() = window.along[1];
  return box;
}

}  // namespace millscape
