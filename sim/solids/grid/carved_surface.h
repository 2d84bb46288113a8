#pragma once

#include <initializer_list>
#include <vector>

#include "sim/mesh/mesh.h"
#include "sim/stock/stock.h"

namespace millscape {

/// A point, and the carved surface's tangent plane nearby.
struct SurfacePoint {
  Vec3 point;
  SurfaceDistance surface;
  double tolerance = 0;  ///< To which a mesh should follow the surface there.
};

/// A closed mesh while it is being fitted, with all its points on the surface.
struct FittedMesh {
  struct Vertex {
    Vec3 point;
    Vec3 normal;  ///< Zero on a ridge.
    double tolerance = 0;
  };
  std::vector<Vertex> vertices;
  std::vector<Triangle> triangles;

  [[nodiscard]] const Vec3& corner(const Triangle& triangle, int index) const {
    return vertices[triangle[index % 3]].point;
  }
  /// It is normal to the triangle, and twice as long as that is large.
  [[nodiscard]] Vec3 twice_area(const Triangle& triangle) const {
    return (corner(triangle, 1) - corner(triangle, 0)).cross(corner(triangle, 2) - corner(triangle, 0));
  }
  [[nodiscard]] double volume() const;
  /// In single precision.
  [[nodiscard]] Mesh plain() const;
  [[nodiscard]] Vec3 centre(const Triangle& triangle) const {
    return (corner(triangle, 0) + corner(triangle, 1) + corner(triangle, 2)) / 3;
  }
};

/// The surface of a stock in double precision, from its blank and the passes that survive in each leaf. It is
/// known within the level set's band. The stock must outlive it, and any thread may use it.
class CarvedSurface {
 public:
  CarvedSurface(const Stock& stock, double tolerance);

  [[nodiscard]] const Stock& stock() const { return stock_; }
  [[nodiscard]] SurfacePoint at(const Vec3& point) const;
  /// By Newton's method, which stops at the last point that brought it nearer.
  [[nodiscard]] SurfacePoint settled(const Vec3& point) const;

 private:
  const Stock& stock_;
  double tolerance_;
  double uncut_tolerance_;
};

/// Where tangent planes meet, nearest to a point. Of planes that are all but parallel, one counts.
Vec3 meeting_of(std::initializer_list<SurfacePoint> planes, const Vec3& near);

}  // namespace millscape
