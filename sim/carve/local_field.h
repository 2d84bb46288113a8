#pragma once

#include <vector>

#include "sim/passes/pass.h"

namespace millscape {

/// A pass's field over a box: bounds that always hold, and a model of the sweep where the box is small.
struct LocalField {
  /// `start` is a crossing near the box's centre, if one is known.
  LocalField(const Pass& pass, int index, const Box& box, const LocalField* start = nullptr);

  int index;  ///< Of the pass, among all that the workpiece has met.
  /// Whether the tooth's plane reaches every point of the box exactly once. If not, only `lowest` and the
  /// lower side of the tangent plane hold.
  bool certain = false;

  /// At an offset d from the centre, the field is within `remainder` of `value + slope·d`.
  double value = 0;
  Vec3 slope;
  double remainder = 0;
  double lowest = 0;
  double highest = 0;

  /// With q = gradient·d, the radius and height there are sweep + q + q_azimuth·(bend·q_azimuth +
  /// twist·q_radius), to within what changes the field by `model_error`.
  Vec3 centre;
  Sweep sweep;
  Eigen::Matrix3d gradient;
  Vec2 bend;
  Vec2 twist;
  double model_error = 0;
  double patch_radius = 0;
  EdgePatch patch;

 private:
  /// Each returns how far the radius and height can stray from `sweep + gradient·d`.
  std::optional<Vec2> expand(const Pass& pass, const Vec3& half_size, const LocalField* start);
  Vec2 enclose(const Pass& pass, const Vec3& half_size);
};

/// Drops the fields that another is at least as low as, all over the box.
void drop_dominated(std::vector<LocalField>& fields, const Box& box);

}  // namespace millscape
