#pragma once

#include "sim/part/part_mesh.h"

namespace millscape {

/// How a part's surface lies against its design's.
struct DesignCheck {
  struct Spot {
    double distance = 0;  ///< Positive where material is left, and negative in a gouge.
    Vec3 at;
    const Stroke* stroke = nullptr;  ///< Null on the stock's own surface.
  };

  /// Of what lies further off than the tolerance.
  double gouged_area = 0;
  double left_area = 0;
  /// The worst place that each line leaves, from the worst down.
  std::vector<Spot> gouges;
  std::vector<Spot> left;
};

/// Of a point near the stock's surface, once that has been moved on to it.
DesignCheck::Spot design_spot(const EnvelopeStock& stock, const Solid& design, Vec3 point);

/// At every point of the stock's contour.
DesignCheck check_design(const EnvelopeStock& stock, const FittedMesh& contour, const Solid& design,
                         double tolerance);

}  // namespace millscape
