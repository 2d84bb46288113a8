#include "sim/blanks/level_set_solid.h"

#include <fmt/format.h>
#include <openvdb/io/Stream.h>
#include <openvdb/openvdb.h>
#include <openvdb/tools/Interpolation.h>

#include <algorithm>
#include <cmath>
#include <fstream>

#include "sim/base/error.h"

namespace millscape {
namespace {

using openvdb::Coord;
using openvdb::FloatGrid;

/// Trilinear between the voxels.
class LevelSetSolid : public Solid {
 public:
  LevelSetSolid(FloatGrid::ConstPtr grid, double mm_per_unit)
      : grid_(std::move(grid)), scale_(mm_per_unit), band_(0.999 * grid_->background() * scale_) {
    Eigen::Affine3d to_world = Eigen::Affine3d::Identity();
    const auto place = [&](const Coord& index) -> Vec3 {
      return scale_ * Vec3(grid_->indexToWorld(index).asPointer());
    };
    to_world.translation() = place({0, 0, 0});
    for (int axis = 0; axis < 3; ++axis) {
      Coord next;
      next[axis] = 1;
      to_world.linear().col(axis) = place(next) - to_world.translation();
    }
    to_index_ = to_world.inverse();
    step_ = to_world.linear().col(0).norm();
    voxel = step_;
    precision = step_ / 20;
    blur = 1.5 * step_;
    find_bounds(to_world);
  }

  [[nodiscard]] MaterialSpans spans(const Ray& ray, const Interval& within) const override {
    const Values values(grid_->tree());
    const auto value_on = [&](double t) { return value_at(values, ray.at(t)); };
    MaterialSpans found;
    double from = within[0];
    double before = value_on(from);
    if (before < 0) found.push_back({within, Vec3::Zero()});
    while (from < within[1]) {
      // A carved field is up to a third more than the distance.
      const double to = std::min(from + std::max(0.7 * std::abs(before), step_ / 2), within[1]);
      const double after = value_on(to);
      if ((after < 0) != (before < 0)) {
        const double t = crossing({from, to}, {before, after}, value_on);
        if (after < 0) {
          found.push_back({{t, within[1]}, -gradient_at(values, ray.at(t)).normalized()});
        } else {
          found.back().t[1] = t;
        }
      }
      from = to;
      before = after;
    }
    return found;
  }

  [[nodiscard]] SurfaceDistance distance(const Vec3& point, double most) const override {
    const Values values(grid_->tree());
    const double value = value_at(values, point);
    if (std::abs(value) >= std::min(band_, most)) return {std::copysign(most, value)};
    return {value, gradient_at(values, point).normalized()};
  }

  void distances(const Lattice& lattice, double most, std::span<float> out) const override {
    const Values values(grid_->tree());
    for (int index = 0; index < std::ssize(out); ++index) {
      const double value = value_at(values, lattice.point(index));
      out[index] =
          static_cast<float>(std::abs(value) < std::min(band_, most) ? value : std::copysign(most, value));
    }
  }

  [[nodiscard]] std::optional<bool> fills(const Box& box) const override {
    constexpr int kLeafSide = FloatGrid::TreeType::LeafNodeType::DIM;
    constexpr int kMostLeaves = 600;
    if (!box.intersects(grown(bounds, blur))) return false;
    const Box indices = box.transformed(to_index_);
    const Eigen::Array3i first = (indices.min().array() / kLeafSide).floor().cast<int>();
    const Eigen::Array3i last = ((indices.max().array() + 1) / kLeafSide).floor().cast<int>();
    if ((last - first + 1).cast<double>().prod() > kMostLeaves) return std::nullopt;
    const Values values(grid_->tree());
    const bool is_inside = value_at(values, box.center()) < 0;
    for (const Coord& leaf : openvdb::CoordBBox(Coord(first.data()), Coord(last.data()))) {
      const Coord origin(leaf.x() * kLeafSide, leaf.y() * kLeafSide, leaf.z() * kLeafSide);
      if (values.probeConstLeaf(origin) != nullptr || (values.getValue(origin) < 0) != is_inside)
        return std::nullopt;
    }
    return is_inside;
  }

 private:
  /// It does not register with the tree, which never changes, and so is quick to make.
  using Values = FloatGrid::ConstUnsafeAccessor;

  /// By false position, which is soon done where the field is all but straight.
  template <class Value>
  static double crossing(Interval t, Interval values, const Value& value_on) {
    double middle = t[0];
    for (int step = 0; step < 4; ++step) {
      middle = std::lerp(t[0], t[1], values[0] / (values[0] - values[1]));
      const double value = value_on(middle);
      const size_t end = (value < 0) == (values[0] < 0) ? 0 : 1;
      t[end] = middle;
      values[end] = value;
    }
    return middle;
  }

  [[nodiscard]] double value_at(const Values& values, const Vec3& point) const {
    const Vec3 index = to_index_ * point;
    return scale_ * openvdb::tools::BoxSampler::sample(values, {index.x(), index.y(), index.z()});
  }

  [[nodiscard]] Vec3 gradient_at(const Values& values, const Vec3& point) const {
    Vec3 gradient;
    for (int axis = 0; axis < 3; ++axis) {
      const Vec3 aside = step_ / 8 * Vec3::Unit(axis);
      gradient[axis] = value_at(values, point + aside) - value_at(values, point - aside);
    }
    return gradient;
  }

  /// From where the values change their sign between two voxels.
  void find_bounds(const Eigen::Affine3d& to_world) {
    const Values values(grid_->tree());
    for (auto leaf = grid_->tree().cbeginLeaf(); leaf; ++leaf) {
      const openvdb::CoordBBox cube = leaf->getNodeBoundingBox();
      const Box around =
          grown(Box(Vec3(cube.min().asVec3d().asPointer()), Vec3(cube.max().asVec3d().asPointer())), 1);
      if (bounds.contains(around.transformed(to_world))) continue;
      for (auto own = leaf->cbeginValueAll(); own; ++own) {
        if (!(*own < 0 && -*own * scale_ < 2 * step_)) continue;
        for (int way = 0; way < 6; ++way) {
          Coord other = own.getCoord();
          other[way / 2] += way % 2 == 0 ? 1 : -1;
          const double value = values.getValue(other);
          if (!(value >= 0)) continue;
          const openvdb::Vec3d index =
              other.asVec3d() + (own.getCoord() - other).asVec3d() * value / (value - *own);
          bounds.extend(to_world * Vec3(index.asPointer()));
        }
      }
    }
  }

  FloatGrid::ConstPtr grid_;
  double scale_;
  double band_;  ///< Values this large say only on which side a point lies.
  double step_ = 0;
  Eigen::Affine3d to_index_;
};

openvdb::GridPtrVec grids_in(const std::filesystem::path& path) {
  openvdb::initialize();
  std::ifstream file(path, std::ios::binary);
  // OpenVDB reads on past the end of a file that is cut short, and takes what it finds for sizes.
  file.exceptions(std::ios::failbit | std::ios::badbit);
  try {
    return *openvdb::io::Stream(file, false).getGrids();
  } catch (const std::ios::failure&) {
    throw InputError("this OpenVDB file is cut short");
  } catch (const openvdb::Exception& error) {
    throw InputError(fmt::format("OpenVDB cannot read it: {}", error.what()));
  }
}

FloatGrid::ConstPtr level_set_among(const openvdb::GridPtrVec& grids) {
  std::vector<FloatGrid::ConstPtr> found;
  std::vector<std::string> names;
  for (const openvdb::GridBase::Ptr& grid : grids) {
    const auto floats = openvdb::gridConstPtrCast<FloatGrid>(grid);
    if (!floats || floats->getGridClass() != openvdb::GRID_LEVEL_SET) continue;
    if (grid->getName() == "workpiece") return floats;
    found.push_back(floats);
    names.push_back(grid->getName());
  }
  if (found.empty())
    throw InputError(
        "it contains no grid of floats whose class is 'level set'; a fog volume does not say where a surface "
        "lies");
  if (found.size() > 1)
    throw InputError(fmt::format(
        "it contains several level sets, '{}': give the name 'workpiece' to the one that is to be read",
        fmt::join(names, "', '")));
  return found.front();
}

}  // namespace

std::shared_ptr<Solid> level_set_solid(const std::filesystem::path& path, double mm_per_unit) {
  const FloatGrid::ConstPtr grid = level_set_among(grids_in(path));
  if (!grid->transform().isLinear() || !grid->hasUniformVoxels())
    throw InputError("its level set's voxels are not cubes");
  if (grid->background() < 0)
    throw InputError("its level set is inside out: it must be negative in the material");
  if (!(grid->background() >= 1.99 * grid->voxelSize().x() && std::isfinite(grid->background())))
    throw InputError("its level set's band must reach at least two voxels each way from the surface");
  auto solid = std::make_shared<LevelSetSolid>(grid, mm_per_unit);
  if (solid->bounds.isEmpty()) throw InputError("its level set has no surface");
  return solid;
}

}  // namespace millscape
