#pragma once

#include "sim/base/geometry.h"

namespace millscape {

/// Of a face with a normal: whether only a cutter's flank can have left it, and whether it is more wall than
/// floor.
inline bool is_upright_face(const Vec3& normal) { return std::abs(normal.z()) < 0.02; }
inline bool is_wall_face(const Vec3& normal) { return std::abs(normal.z()) < 0.7; }

/// Lays a probe's flat nominal surface on one that may curve both ways. Rows, figures and meshes work in the
/// flat frame, where X runs along the feed and Z across it; only rays are bent. Any thread may use it.
class Bend {
 public:
  struct Place {
    Vec3 point;
    Vec3 normal;   ///< Out of the material.
    Vec3 along;    ///< How the point moves with x ...
    Vec3 turning;  ///< ... and how the normal does.
    bool is_void = false;

    [[nodiscard]] Ray ray(double height) const { return {point + height * normal, -normal}; }
    /// How a point at a height moves with x.
    [[nodiscard]] Vec3 along_at(double height) const { return along + height * turning; }
  };

  Bend() = default;
  Bend(const Bend&) = delete;
  Bend& operator=(const Bend&) = delete;
  virtual ~Bend() = default;

  [[nodiscard]] virtual Place at(double x, double v) const = 0;

  /// A point of the flat frame, as it lies on the workpiece.
  [[nodiscard]] Vec3 bent(const Vec3& flat) const {
    return at(flat.x(), flat.z()).ray(-feed_sign * flat.y()).origin;
  }

  double feed_sign = 1;  ///< As the nominal surface's. The material lies on this side of Y = 0.
  double depth = 0;      ///< Below which no mark lies.
  double cusp = 0;       ///< That the nominal surface has between its tracks.
  Vec2 smooth_steps;     ///< Along the feed and across it, over which the surface turns little.
  Vec2 least_radii;      ///< Likewise, of its smooth parts.
};

}  // namespace millscape
