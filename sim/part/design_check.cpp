#include "sim/part/design_check.h"

#include <tbb/parallel_for.h>

#include <algorithm>
#include <map>

namespace millscape {

DesignCheck::Spot design_spot(const EnvelopeStock& stock, const Solid& design, Vec3 point) {
  const Stroke* stroke = stock.settle(point).stroke;
  // Most of a part lies near its design, where the search is far quicker.
  const double near = stock.voxel();
  double distance = design.distance(point, near).distance;
  if (std::abs(distance) >= near)
    distance = design.distance(point, stock.job().blank.box.merged(design.bounds).sizes().norm()).distance;
  return {distance, point, stroke};
}

DesignCheck check_design(const EnvelopeStock& stock, const FittedMesh& contour, const Solid& design,
                         double tolerance) {
  std::vector<DesignCheck::Spot> spots(contour.vertices.size());
  Progress progress("comparing with the design", static_cast<double>(spots.size()), stock.job().watcher);
  tbb::parallel_for(tbb::blocked_range<size_t>(0, spots.size(), 1024), [&](const auto& range) {
    for (size_t index = range.begin(); index < range.end(); ++index)
      spots[index] = design_spot(stock, design, contour.vertices[index].point);
    progress.advance(static_cast<double>(range.size()));
  });

  DesignCheck check;
  for (const Triangle& triangle : contour.triangles) {
    for (const int corner : triangle) {
      if (std::abs(spots[corner].distance) > tolerance)
        (spots[corner].distance < 0 ? check.gouged_area : check.left_area) +=
            contour.twice_area(triangle).norm() / 6;
    }
  }
  std::map<std::pair<bool, int>, DesignCheck::Spot> worst;
  for (const DesignCheck::Spot& spot : spots) {
    if (std::abs(spot.distance) <= tolerance) continue;
    DesignCheck::Spot& known =
        worst.try_emplace({spot.distance < 0, spot.stroke != nullptr ? spot.stroke->line : 0}, spot)
            .first->second;
    if (std::abs(spot.distance) > std::abs(known.distance)) known = spot;
  }
  for (const auto& [key, spot] : worst) (key.first ? check.gouges : check.left).push_back(spot);
  for (auto* list : {&check.gouges, &check.left})
    std::ranges::stable_sort(*list, {},
                             [](const DesignCheck::Spot& spot) { return -std::abs(spot.distance); });
  return check;
}

}  // namespace millscape
