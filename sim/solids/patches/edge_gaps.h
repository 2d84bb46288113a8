#pragma once

#include <Eigen/Core>
#include <vector>

#include "sim/solids/patches/spline.h"

namespace millscape {

/// How far one point of a border's curve lies from one of its patches: from a plane itself, and on another
/// surface from its trim, which is the border's curve in that surface's parameters.
struct EdgeGap {
  double spans = 0;  ///< Of the curve, before the point.
  Vec3 point;
  Vec3 offset;                 ///< From the patch to the point.
  Vec3 normal = Vec3::Zero();  ///< Of the patch. Zero where the curve is to stay.
  bool is_on_plane = false;
};

/// STEP gives an edge no tolerance. A reader takes the widest gap at a few samples, which fails in two ways.
/// The samples just miss the true widest gap, so a strict check finds the edge off its face. And a plane that
/// cuts the relief meets a face at a shallow angle, so that their line passes the edge at many times the gap,
/// and a boolean finds no closed section.
///
/// The ends are always among the samples. So this lifts one end of the curve in space off a patch, until the
/// widest gap is there, and is at least `least`. The trims stay as they are. It updates the gaps, and does
/// nothing if one would exceed `most`. The curve is a PatchGraph::Border's.
void widen_gap_at_an_end(Spline& curve, std::vector<EdgeGap>& gaps, double least, double most);

}  // namespace millscape
