#pragma once

#include <limits>
#include <vector>

#include "sim/part/part_job.h"

namespace millscape {

/// A swath's field at a point: the least distance outside the tool's envelope on its way, which is negative
/// where it cuts. Outside the swath that is the true distance from it.
struct Nearness {
  double distance = 0;
  Vec3 gradient;     ///< Shorter than 1 where the field is that of a rim.
  double share = 0;  ///< Of the way, at which the tool is nearest.
};

/// What a tool's envelope sweeps along a line, or along a short part of an arc.
struct Swath {
  Curve curve;
  const Envelope* envelope;
  const Stroke* stroke;
  Interval shares;  ///< Of the stroke.

  /// To within a tolerance. If it is above `most_wanted`, the answer may be rough, but is above that too.
  [[nodiscard]] Nearness nearest(const Vec3& point, double tolerance,
                                 double most_wanted = std::numeric_limits<double>::infinity()) const;
};

/// The swaths of a job that come near its stock, in the order in which they cut. The job must outlive them.
class Swaths {
 public:
  /// Arcs become chords that keep within a tolerance of them; with zero they stay arcs.
  Swaths(const PartJob& job, double chord_tolerance);

  [[nodiscard]] const PartJob& job() const { return job_; }
  [[nodiscard]] int size() const { return static_cast<int>(swaths_.size()); }
  [[nodiscard]] const Swath& operator[](int index) const { return swaths_[index]; }

  /// Calls `visit(index)` on those before an index that may reach into a box, from the latest back, until
  /// that returns true. Says whether it did.
  template <class Visit>
  [[nodiscard]] bool any_near(const Box& box, int before, const Visit& visit) const {
    return any_below(1, 0, leaves_, box, before, visit);
  }

  /// Whether there is still material at a point once the swaths before an index have been cut. `hint` is the
  /// caller's to keep, as points that lie close together are mostly cut by the same swath.
  [[nodiscard]] bool is_material(const Vec3& point, int before, int& hint) const;

 private:
  template <class Visit>
  [[nodiscard]] bool any_below(size_t node, int first, int count, const Box& box, int before,
                               const Visit& visit) const {
    if (first >= before || !boxes_[node].intersects(box)) return false;
    if (count == 1) return visit(first);
    return any_below(2 * node + 1, first + count / 2, count / 2, box, before, visit) ||
           any_below(2 * node, first, count / 2, box, before, visit);
  }

  const PartJob& job_;
  std::vector<Swath> swaths_;
  /// A binary tree from index 1. Swaths that follow each other lie close together, so it needs no sorting.
  std::vector<Box> boxes_;
  int leaves_ = 1;
};

}  // namespace millscape
