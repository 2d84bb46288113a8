#include "tests/bench/baselines.h"

#include <openvdb/tools/Composite.h>
#include <tbb/enumerable_thread_specific.h>
#include <tbb/parallel_for.h>

#include "sim/carve/leaf.h"
#include "sim/carve/level_set_grid.h"

namespace millscape::bench {
namespace {

using openvdb::Coord;
using openvdb::FloatTree;
using Leaf = FloatTree::LeafNodeType;
constexpr int kSide = Leaf::DIM;

openvdb::FloatGrid::Ptr empty_grid(double voxel) {
  auto grid = openvdb::createLevelSet<openvdb::FloatGrid>(voxel, kBandVoxels);
  grid->transform().postTranslate(openvdb::Vec3d(voxel / 2));
  return grid;
}

/// A level set over the stock. `column_at(x, y, z)` gives the field near z as a function of z.
template <class ColumnAt>
openvdb::FloatGrid::Ptr sampled(const Box& stock, double voxel, const ColumnAt& column_at) {
  auto grid = empty_grid(voxel);
  const float band = grid->background();
  const Cell first = ((stock.min().array() - band) / (kSide * voxel)).floor().cast<int>();
  const Cell last = ((stock.max().array() + band) / (kSide * voxel)).floor().cast<int>();
  tbb::enumerable_thread_specific<FloatTree> trees(band);
  tbb::parallel_for(0, (last.x() - first.x() + 1) * (last.y() - first.y() + 1), [&](int column) {
    openvdb::tree::ValueAccessor<FloatTree> tree(trees.local());
    const int across = last.y() - first.y() + 1;
    for (Cell cell(first.x() + column / across, first.y() + column % across, first.z()); cell.z() <= last.z(); ++cell.z()) {
      const Coord origin(kSide * cell.x(), kSide * cell.y(), kSide * cell.z());
      const LeafPlace place{(cell.cast<double>() + 0.5) * kSide * voxel, voxel};
      const double at_centre = column_at(place.centre.x(), place.centre.y(), place.centre.z())(place.centre.z());
      if (std::abs(at_centre) > band + 6.1 * voxel) {
        if (at_centre < 0) tree.addTile(1, origin, -band, false);
        continue;
      }
      Leaf& leaf = *tree.touchLeaf(origin);
      for (int index = 0; index < kSide * kSide; ++index) {
        const auto field = column_at(place.coordinate(0, index / kSide), place.coordinate(1, index % kSide), place.centre.z());
        for (int z = 0; z < kSide; ++z) {
          const auto value = static_cast<float>(field(place.coordinate(2, z)));
          leaf.setValueOnly(index * kSide + z, std::clamp(value, -band, band));
          leaf.setActiveState(index * kSide + z, std::abs(value) < band);
        }
      }
    }
  });
  // Merging drops inactive tiles, so they are carried over one by one.
  for (FloatTree& tree : trees) {
    auto tile = tree.cbeginValueOff();
    for (tile.setMaxDepth(2); tile; ++tile) {
      if (tile.getValue() < 0) grid->tree().addTile(1, tile.getCoord(), -band, false);
    }
    std::vector<Leaf*> leaves;
    tree.stealNodes(leaves);
    for (Leaf* leaf : leaves) grid->tree().addLeaf(leaf);
  }
  return grid;
}

}  // namespace

openvdb::FloatGrid::Ptr carve_plainly(const Box& stock, double voxel, std::span<const Pass> passes) {
  auto grid = sampled(stock, voxel, [&](double x, double y, double /*z*/) {
    const double across = std::max({stock.min().x() - x, x - stock.max().x(), stock.min().y() - y, y - stock.max().y()});
    return [=](double z) { return std::max({across, stock.min().z() - z, z - stock.max().z()}); };
  });
  for (const Pass& pass : passes) {
    const MountedCutter& cutter = *pass.track().cutter;
    const auto tooth = sampled(stock, voxel, [&](double x, double y, double middle_z) {
      const Vec3 place = pass.local({x, y, middle_z});
      const double feed = pass.feed_per_azimuth();
      double ahead = place.x();
      for (int step = 0; step < 2 && feed != 0; ++step) ahead = place.x() - feed * std::atan2(-place.y(), ahead);
      const double trail = cutter.trails_rad[pass.tooth()] + cutter.lag_rad_per_mm * place.z();
      const double offset = cutter.concentric ? 0 : cutter.offset.dot(Vec3(std::cos(trail), std::sin(trail), 0));
      const double shear = pass.track().feed_per_rad * cutter.lag_rad_per_mm;
      return [=, &edge = pass.edge()](double z) {
        const double radius = Vec2(ahead - shear * (z - middle_z), place.y()).norm() - offset;
        return edge.clearance({radius, place.z() + z - middle_z}).distance;
      };
    });
    openvdb::tools::csgDifference(*grid, *tooth);
  }
  return grid;
}

KnownWall::KnownWall(const Scene& scene, const Workpiece& carved, const std::function<double(double, double)>& height_at)
    : stock_(carved.stock()), voxel_(carved.voxel()), side_(static_cast<float>(wall_side(scene))) {
  const FloatTree& tree = carved.level_set().grid().vdb->tree();
  for (auto leaf = tree.cbeginLeaf(); leaf; ++leaf) origins_.push_back(leaf->origin());
  openvdb::CoordBBox bounds;
  tree.evalLeafBoundingBox(bounds);
  first_ = bounds.min();
  heights_.resize(bounds.dim().z(), bounds.dim().x());
  for (int z = 0; z < heights_.rows(); ++z) {
    for (int x = 0; x < heights_.cols(); ++x) {
      heights_(z, x) = static_cast<float>(height_at((first_.x() + x + 0.5) * voxel_, (first_.z() + z + 0.5) * voxel_));
    }
  }
}

openvdb::FloatGrid::Ptr KnownWall::write() const {
  auto grid = empty_grid(voxel_);
  const float band = grid->background();
  std::vector<Leaf*> leaves(origins_.size());
  tbb::parallel_for(size_t{0}, origins_.size(), [&](size_t i) {
    using Column = Eigen::Array<float, kSide, 1>;
    const Coord& origin = origins_[i];
    std::array<Column, 3> places;
    std::array<Column, 3> outside;
    for (int axis = 0; axis < 3; ++axis) {
      places[axis] = (Column::LinSpaced(0.5F, kSide - 0.5F) + static_cast<float>(origin[axis])) * static_cast<float>(voxel_);
      outside[axis] = (static_cast<float>(stock_.min()[axis]) - places[axis]).max(places[axis] - static_cast<float>(stock_.max()[axis]));
    }
    leaves[i] = new Leaf(origin, band);
    float* values = leaves[i]->buffer().data();
    for (int x = 0; x < kSide; ++x) {
      const Column heights = heights_.block<kSide, 1>(origin.z() - first_.z(), origin.x() - first_.x() + x);
      std::uint64_t active = 0;
      for (int y = 0; y < kSide; ++y, values += kSide) {
        const Column field = (-side_ * places[1][y] - heights).max(outside[2]).max(std::max(outside[0][x], outside[1][y]));
        Column::Map(values) = field.max(-band).min(band);
        for (int z = 0; z < kSide; ++z) active |= static_cast<std::uint64_t>(std::abs(field[z]) < band) << (y * kSide + z);
      }
      leaves[i]->getValueMask().getWord<std::uint64_t>(x) = active;
    }
  });
  openvdb::tree::ValueAccessor<FloatTree> tree(grid->tree());
  for (Leaf* leaf : leaves) tree.addLeaf(leaf);
  return grid;
}

}  // namespace millscape::bench
