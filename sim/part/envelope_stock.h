#pragma once

#include "sim/part/swaths.h"
#include "sim/stock/level_set.h"

namespace millscape {

/// A job's blank, cut by the envelope of every move: an OpenVDB level set whose first voxel has its corner at
/// the origin, and the swaths that survive in each of its leaves.
class EnvelopeStock {
 public:
  /// Its field, which is positive outside the material, near a point of the band.
  struct Field : SurfaceDistance {
    const Stroke* stroke = nullptr;  ///< Null on the blank's own surface.
  };

  /// The swaths must be straight, and must outlive it. It cuts the first `count` of them.
  EnvelopeStock(const Swaths& swaths, int count, double voxel);

  [[nodiscard]] double voxel() const { return voxel_; }
  [[nodiscard]] const PartJob& job() const { return swaths_.job(); }
  [[nodiscard]] const LevelSet& level_set() const { return level_set_; }

  [[nodiscard]] Field at(const Vec3& point) const;
  /// Moves a point that lies within a voxel or two of the surface on to it.
  Field settle(Vec3& point) const;

 private:
  class Descent;

  const Swaths& swaths_;
  double voxel_;
  LevelSet level_set_;
  Survivors survivors_;
};

}  // namespace millscape
