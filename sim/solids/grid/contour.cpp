#include "sim/solids/grid/contour.h"

#include <tbb/parallel_for.h>

#include <algorithm>
#include <array>
#include <boost/container/static_vector.hpp>
#include <cmath>
#include <cstdint>
#include <deque>
#include <map>
#include <numeric>
#include <optional>
#include <unordered_map>

#include "sim/base/memory.h"

namespace millscape {
namespace {

using VoxelIndex = Eigen::Array3i;

VoxelIndex step_along(int axis) { return Eigen::Vector3i::Unit(axis % 3); }

/// A cube's corners are numbered by their offsets, with a bit for each axis.
VoxelIndex corner_offset(unsigned corner) {
  return Eigen::Array<unsigned, 3, 1>(corner & 1U, corner >> 1U & 1U, corner >> 2U).cast<int>();
}
unsigned axis_bit(int axis) { return 1U << static_cast<unsigned>(axis % 3); }
/// An edge is numbered by its axis and its lower corner.
unsigned edge_number(int axis, unsigned corner) { return 8U * (axis % 3) + (corner & ~axis_bit(axis)); }

/// Dual contouring. It follows the surface from cube to cube, so each shell that it starts on closes.
class Contour {
 public:
  Contour(const PlacedGrid& grid, const Watcher& watcher,
          const std::function<Vec3(const CrossedCube&)>& place)
      : grid_(grid), watcher_(watcher), place_(place) {}

  FittedMesh trace() {
    const std::vector<LeafIndex> leaves = grid_.level_set.leaves();
    check_demand({"voxels on its surface", 40.0 * static_cast<double>(leaves.size()), 4e7, 600},
                 "raise grid.voxel, or use --write none for the figures alone");
    mesh_.vertices.reserve(64 * leaves.size());
    mesh_.triangles.reserve(128 * leaves.size());
    Progress progress("contouring", static_cast<double>(leaves.size()), watcher_);
    for (const LeafIndex& leaf : leaves) {
      start_in(leaf);
      progress.advance(1);
    }
    for (size_t cube = 0; cube < cubes_.size(); ++cube) {
      if (cube % 4096 == 0) watcher_.check();
      for (int axis = 0; axis < 3; ++axis) add_faces_round(cube, axis);
    }
    return std::move(mesh_);
  }

 private:
  static constexpr int kSide = kernel::kLeafSide;

  struct Cube {
    VoxelIndex first;
    std::array<float, 8> values;
    int first_vertex;
    std::array<std::uint8_t, 24> sheets;  ///< For each edge that the surface crosses.

    [[nodiscard]] bool is_empty(unsigned corner) const { return values[corner] >= 0; }
    [[nodiscard]] bool is_crossed(int axis, unsigned corner) const {
      return is_empty(corner) != is_empty(corner ^ axis_bit(axis));
    }
    /// Whether all four edges are crossed of the face through a corner, normal to an axis.
    [[nodiscard]] bool is_ambiguous(int axis, unsigned corner) const {
      return is_crossed(axis + 1, corner) && is_crossed(axis + 2, corner) &&
             is_crossed(axis + 1, corner ^ axis_bit(axis + 2));
    }
  };

  [[nodiscard]] float value_at(const VoxelIndex& voxel) {
    const LeafIndex leaf = voxel.shiftRight<3>();
    if (!(leaf == last_leaf_).all()) last_voxels_ = grid_.level_set.leaf(last_leaf_ = leaf);
    const VoxelIndex within = voxel - kSide * leaf;
    return last_voxels_.at((within.x() * kSide + within.y()) * kSide + within.z());
  }

  [[nodiscard]] Vec3 place_of(const Eigen::Array3d& voxel) const {
    return grid_.corner + (voxel + 0.5).matrix() * grid_.voxel;
  }

  [[nodiscard]] Vec3 crossing(const Cube& cube, int axis, unsigned corner) const {
    const double low = cube.values[corner];
    const double share = low / (low - cube.values[corner | axis_bit(axis)]);
    return place_of((cube.first + corner_offset(corner)).cast<double>() +
                    share * step_along(axis).cast<double>());
  }

  /// Every shell is crossed somewhere along Z.
  void start_in(const LeafIndex& leaf) {
    const LevelSet::Leaf own = grid_.level_set.leaf(leaf);
    const LevelSet::Leaf above = grid_.level_set.leaf(leaf + step_along(2));
    for (int index = 0; index < kernel::kLeafVoxels; ++index) {
      const float next = index % kSide < kSide - 1 ? own.at(index + 1) : above.at(index + 1 - kSide);
      if ((own.at(index) >= 0) != (next >= 0))
        cube_at(kSide * leaf + VoxelIndex(index / (kSide * kSide), index / kSide % kSide, index % kSide));
    }
  }

  /// Joins the edges that the surface runs between. On a face with two opposite corners empty it parts those,
  /// as the cube beyond that face does too.
  static void find_sheets(Cube& cube) {
    std::iota(cube.sheets.begin(), cube.sheets.end(), 0);
    for (int face = 0; face < 6; ++face) {
      const int axis = face / 2;
      const unsigned first = axis_bit(axis) * (face % 2);
      const std::array corners{first, first | axis_bit(axis + 1),
                               first | axis_bit(axis + 1) | axis_bit(axis + 2), first | axis_bit(axis + 2)};
      const auto edge_after = [&](size_t i) {
        return edge_number(axis + 1 + static_cast<int>(i % 2), corners[i % 4]);
      };
      for (size_t enter = 0; enter < 4; ++enter) {
        if (cube.is_empty(corners[enter]) || !cube.is_empty(corners[(enter + 1) % 4])) continue;
        size_t leave = enter + 1;
        while (cube.is_empty(corners[(leave + 1) % 4])) ++leave;
        std::ranges::replace(cube.sheets, std::uint8_t{cube.sheets[edge_after(leave)]},
                             std::uint8_t{cube.sheets[edge_after(enter)]});
      }
    }
  }

  /// Where a cube's number is kept, counted from 1; it is zero until the cube is met.
  int& number_of(const VoxelIndex& first) {
    const Eigen::Array<std::uint64_t, 3, 1> bits = (first.shiftRight<3>() + (1 << 20)).cast<std::uint64_t>();
    const std::uint64_t leaf = bits.x() << 42U | bits.y() << 21U | bits.z();
    if (last_numbers_ == nullptr || leaf != last_numbered_) last_numbers_ = &numbers_[last_numbered_ = leaf];
    const VoxelIndex within = first - kSide * first.shiftRight<3>();
    return (*last_numbers_)[(within.x() * kSide + within.y()) * kSide + within.z()];
  }

  size_t cube_at(const VoxelIndex& first) {
    int& number = number_of(first);
    if (number == 0) {
      add_cube(first);
      number = static_cast<int>(cubes_.size());
    }
    return number - 1;
  }

  void add_cube(const VoxelIndex& first) {
    Cube& cube = cubes_.emplace_back(Cube{first, {}, static_cast<int>(mesh_.vertices.size()), {}});
    unsigned pattern = 0;
    for (unsigned corner = 0; corner < 8; ++corner) {
      cube.values[corner] = value_at(first + corner_offset(corner));
      pattern |= cube.is_empty(corner) ? 1U << corner : 0;
    }
    // Sheets depend only on which corners are empty.
    if (auto& known = known_sheets_[pattern]) {
      cube.sheets = *known;
    } else {
      find_sheets(cube);
      known = cube.sheets;
    }
    boost::container::static_vector<std::uint8_t, 4> names;
    boost::container::static_vector<Eigen::Vector4d, 4> sums;
    boost::container::static_vector<EdgeCrossing, 12> crossings;
    for (unsigned edge = 0; edge < 24; ++edge) {
      const auto axis = static_cast<int>(edge / 8);
      if (edge != edge_number(axis, edge % 8) || !cube.is_crossed(axis, edge % 8)) continue;
      const size_t sheet = std::ranges::find(names, cube.sheets[edge]) - names.begin();
      if (sheet == names.size()) {
        names.push_back(cube.sheets[edge]);
        sums.emplace_back(Eigen::Vector4d::Zero());
      }
      crossings.push_back({crossing(cube, axis, edge % 8), axis});
      sums[sheet] += crossings.back().point.homogeneous();
      cube.sheets[edge] = static_cast<std::uint8_t>(sheet);
    }
    for (const Eigen::Vector4d& sum : sums) add_vertex(sum.hnormalized());
    if (place_ && sums.size() == 1) {
      Vec3& point = mesh_.vertices.back().point;
      point = place_({{place_of(first.cast<double>()), place_of((first + 1).cast<double>())},
                      cube.values,
                      {crossings.data(), crossings.size()},
                      point});
    }
  }

  int add_vertex(const Vec3& point) {
    mesh_.vertices.push_back({point, Vec3::Zero()});
    return static_cast<int>(mesh_.vertices.size()) - 1;
  }

  /// Two sheets cross an ambiguous face, and may join the same two points. Each gets a point of its own
  /// there, beside the empty corner that it cuts off.
  int vertex_on_face(const Cube& cube, int axis, unsigned empty_corner) {
    const VoxelIndex voxel = cube.first + corner_offset(empty_corner);
    const unsigned in_face = empty_corner & ~axis_bit(axis);
    const auto [found, is_new] =
        on_faces_.try_emplace({voxel.x(), voxel.y(), voxel.z(), 8 * axis + static_cast<int>(in_face)}, 0);
    const auto crossing_along = [&](int other) {
      return crossing(cube, other % 3, empty_corner & ~axis_bit(other));
    };
    if (is_new) found->second = add_vertex((crossing_along(axis + 1) + crossing_along(axis + 2)) / 2);
    return found->second;
  }

  /// Round the edge from a cube's first corner, and goes on to the cubes at its other edges.
  void add_faces_round(size_t index, int axis) {
    const Cube own = cubes_[index];
    for (const unsigned corner :
         {axis_bit(axis + 1), axis_bit(axis + 2), axis_bit(axis + 1) | axis_bit(axis + 2)}) {
      if (own.is_crossed(axis, corner)) cube_at(own.first + corner_offset(corner));
    }
    if (!own.is_crossed(axis, 0)) return;

    const std::array corners{0U, axis_bit(axis + 1), axis_bit(axis + 1) | axis_bit(axis + 2),
                             axis_bit(axis + 2)};
    boost::container::static_vector<int, 8> ring;
    for (int i = 0; i < 4; ++i) {
      const size_t number = cube_at(own.first - corner_offset(corners[i]));
      const Cube& cube = cubes_[number];
      ring.push_back(cube.first_vertex + cube.sheets[edge_number(axis, corners[i])]);
      const int normal = (axis + 1 + i % 2) % 3;
      if (cube.is_ambiguous(normal, corners[i]))
        ring.push_back(vertex_on_face(cube, normal, corners[i] | (own.is_empty(0) ? 0 : axis_bit(axis))));
    }
    if (own.is_empty(0)) std::ranges::reverse(ring);
    if (ring.size() == 4) {
      mesh_.triangles.insert(mesh_.triangles.end(),
                             {{ring[0], ring[1], ring[2]}, {ring[0], ring[2], ring[3]}});
      return;
    }
    const int centre = add_vertex(crossing(own, axis, 0));
    for (size_t i = 0; i < ring.size(); ++i)
      mesh_.triangles.push_back({centre, ring[i], ring[(i + 1) % ring.size()]});
  }

  const PlacedGrid& grid_;
  const Watcher& watcher_;
  const std::function<Vec3(const CrossedCube&)>& place_;
  LeafIndex last_leaf_ = LeafIndex::Zero();
  LevelSet::Leaf last_voxels_ = grid_.level_set.leaf(last_leaf_);
  std::unordered_map<std::uint64_t, std::array<int, kernel::kLeafVoxels>> numbers_;  ///< By leaf.
  std::uint64_t last_numbered_ = 0;
  std::array<int, kernel::kLeafVoxels>* last_numbers_ = nullptr;
  std::deque<Cube> cubes_;
  std::map<std::array<int, 4>, int> on_faces_;
  std::array<std::optional<std::array<std::uint8_t, 24>>, 256> known_sheets_{};
  FittedMesh mesh_;
};

}  // namespace

FittedMesh contour(const PlacedGrid& grid, const Watcher& watcher,
                   const std::function<Vec3(const CrossedCube&)>& place) {
  return Contour(grid, watcher, place).trace();
}

FittedMesh contour(const CarvedSurface& surface) {
  const Stock& stock = surface.stock();
  FittedMesh mesh = contour({stock.level_set(), stock.place_of({0, 0, 0}), stock.voxel()}, stock.watcher());
  tbb::parallel_for(size_t{0}, mesh.vertices.size(), [&](size_t index) {
    stock.watcher().check();
    FittedMesh::Vertex& vertex = mesh.vertices[index];
    const SurfacePoint found = surface.settled(vertex.point);
    const bool is_near = (found.point - vertex.point).norm() < stock.voxel();
    vertex = {is_near ? found.point : vertex.point, is_near ? found.surface.normal : Vec3::Zero(),
              found.tolerance};
  });
  return mesh;
}

}  // namespace millscape
