#include "sim/part/envelope_stock.h"

#include <tbb/parallel_for.h>

#include <algorithm>
#include <bit>
#include <numeric>

#include "sim/base/memory.h"
#include "sim/stock/leaf.h"

namespace millscape {
namespace {

using kernel::kLeafSide;

constexpr int kNodeSide = LevelSet::kNodeLeaves * kLeafSide;
// Of a voxel: to which a swath's field is found, and within which two of them tie.
constexpr double kFieldShare = 1e-3;
constexpr double kTieShare = 3e-3;
// Two swaths that just abut must leave no wall between them.
constexpr double kOvercut = 1e-6;

}  // namespace

/// Like the carve of passes, it splits cubes in eight, and drops the swaths that cannot matter in each.
class EnvelopeStock::Descent {
 public:
  explicit Descent(EnvelopeStock& stock)
      : stock_(stock),
        swaths_(stock.swaths_),
        blank_(stock.job().blank),
        band_(kBandVoxels * stock.voxel_),
        banded_(grown(blank_.box, band_)),
        progress_("carving", banded_.volume(), stock.job().watcher) {}

  void carve(int count) {
    Indices all(count);
    std::iota(all.begin(), all.end(), 0);
    const Eigen::Array3i first =
        (banded_.min() / (stock_.voxel_ * kNodeSide)).array().floor().cast<int>() * kNodeSide;
    const double voxels = ((banded_.max() / stock_.voxel_).array() - first.cast<double>()).maxCoeff() + 1;
    carve_nodes({first, std::max(static_cast<int>(std::bit_ceil(static_cast<unsigned>(voxels))), kNodeSide)},
                all);
  }

 private:
  using Indices = std::vector<int>;
  enum class Fate { emptied, solid, mixed };

  struct Cube {
    Eigen::Array3i first;
    int side;  ///< In voxels.

    [[nodiscard]] Cube octant(int index) const {
      return {first + Eigen::Array3i(index / 4, index / 2 % 2, index % 2) * (side / 2), side / 2};
    }
  };

  /// What one thread needs while it carves a node.
  struct NodeWork {
    LevelSet::Node node;
    std::array<Indices, 8> kept{};  ///< For each size of cube.
    std::vector<Nearness> fields{};
    Survivors::Batch survivors{};
  };

  [[nodiscard]] Box box_of(const Cube& cube) const {
    return {cube.first.cast<double>() * stock_.voxel_,
            (cube.first + cube.side).cast<double>() * stock_.voxel_};
  }
  [[nodiscard]] Nearness field(int index, const Vec3& point, double most_wanted = 1e300) const {
    return swaths_[index].nearest(point, kFieldShare * stock_.voxel_, most_wanted);
  }

  // A field changes no faster than the distance. That of a convex tool on a straight way is convex too: it
  // lies above its tangent plane, and is greatest at a corner of the box.
  /// Finds those of the outer swaths that matter in a box. Returns false if one of them empties it.
  bool narrow(const Box& box, const Indices& outer, Indices& kept, std::vector<Nearness>& fields) const {
    const Vec3 centre = box.center();
    const double reach = box.sizes().norm() / 2;
    kept.clear();
    fields.clear();
    size_t best = 0;
    double most_wanted = band_ + reach;
    for (const int index : outer) {
      const Nearness found = field(index, centre, most_wanted);
      if (found.distance <= -band_ - reach) return false;
      if (found.distance >= most_wanted) continue;
      // Of two that tie, the later feed move has left the surface.
      const double lead = swaths_[index].stroke->is_rapid ? -kOvercut : kOvercut;
      if (kept.empty() || found.distance < fields[best].distance + lead) best = kept.size();
      most_wanted = std::min(most_wanted, found.distance + 2 * reach);
      kept.push_back(index);
      fields.push_back(found);
    }
    if (kept.size() > 1 && swaths_[kept[best]].envelope->is_convex()) drop_dominated(box, best, kept, fields);
    return true;
  }

  void drop_dominated(const Box& box, size_t best, Indices& kept, const std::vector<Nearness>& fields) const {
    Eigen::Matrix<double, 8, 3> offsets;
    Eigen::Array<double, 8, 1> rival;
    for (int corner = 0; corner < 8; ++corner) {
      const Vec3 point = box.corner(static_cast<Box::CornerType>(corner));
      offsets.row(corner) = point - box.center();
      rival[corner] = field(kept[best], point).distance - kTieShare * stock_.voxel_;
    }
    size_t count = 0;
    for (size_t i = 0; i < kept.size(); ++i) {
      const Eigen::Array<double, 8, 1> plane = (offsets * fields[i].gradient).array() + fields[i].distance;
      const bool is_beaten = (plane >= rival).all() || plane.minCoeff() >= band_;
      if (i == best || !is_beaten || !swaths_[kept[i]].envelope->is_convex()) kept[count++] = kept[i];
    }
    kept.resize(count);
  }

  Fate fate_of(const Cube& cube, const Indices& outer, Indices& kept, std::vector<Nearness>& fields) const {
    const Box box = box_of(cube).intersection(banded_);
    if (box.isEmpty() || !narrow(box, outer, kept, fields)) return Fate::emptied;
    const std::optional<bool> is_filled = blank_.solid ? blank_.solid->fills(grown(box, band_)) : true;
    if (is_filled == false) return Fate::emptied;
    return kept.empty() && is_filled && grown(blank_.box, -band_).contains(box) ? Fate::solid : Fate::mixed;
  }

  void carve_nodes(const Cube& cube, const Indices& outer) {
    Indices kept;
    std::vector<Nearness> fields;
    const Fate fate = fate_of(cube, outer, kept, fields);
    if (fate != Fate::emptied && cube.side > kNodeSide) {
      tbb::parallel_for(0, 8, [&](int index) { carve_nodes(cube.octant(index), kept); });
      return;
    }
    if (fate == Fate::solid) stock_.level_set_.fill_node(cube.first / kLeafSide, true);
    if (fate == Fate::mixed) {
      NodeWork work{{stock_.level_set_, cube.first / kLeafSide}};
      carve_leaves(cube, kept, work);
      stock_.survivors_.add(work.survivors);
    }
    const Box done = box_of(cube).intersection(banded_);
    progress_.advance(done.isEmpty() ? 0 : done.volume());
  }

  void carve_leaves(const Cube& cube, const Indices& outer, NodeWork& work) {
    if (cube.side == kLeafSide) return carve_leaf(cube, outer, work);
    Indices& kept = work.kept[std::countr_zero(static_cast<unsigned>(cube.side))];
    for (int index = 0; index < 8; ++index) {
      const Cube octant = cube.octant(index);
      const Fate fate = fate_of(octant, outer, kept, work.fields);
      if (fate == Fate::mixed) carve_leaves(octant, kept, work);
      if (fate == Fate::solid) work.node.fill(octant.first / kLeafSide, octant.side / kLeafSide, true);
    }
  }

  void carve_leaf(const Cube& leaf, const Indices& swaths, NodeWork& work) {
    const kernel::Values values = work.node.open(leaf.first / kLeafSide, false);
    fill_with_blank(blank_, {box_of(leaf).center(), stock_.voxel_}, values);
    if (!swaths.empty()) carve_voxels(leaf, swaths, values, work);
    if (work.node.close() < static_cast<float>(band_) && !swaths.empty())
      work.survivors.add(leaf.first / kLeafSide, {swaths});
  }

  void carve_voxels(const Cube& cube, const Indices& outer, kernel::Values values, NodeWork& work) {
    Indices& kept = work.kept[std::countr_zero(static_cast<unsigned>(cube.side))];
    for (int index = 0; index < 8; ++index) {
      const Cube octant = cube.octant(index);
      const Box centres = grown(box_of(octant), -stock_.voxel_ / 2);
      if (!narrow(centres, outer, kept, work.fields)) {
        for_each_voxel(octant, values,
                       [&](const Vec3&, float& value) { value = static_cast<float>(2 * band_); });
      } else if (octant.side > 2 && kept.size() > 1) {
        carve_voxels(octant, kept, values, work);
      } else if (!kept.empty()) {
        for_each_voxel(octant, values, [&](const Vec3& point, float& value) {
          for (size_t i = 0; i < kept.size() && value < band_; ++i)
            value = std::max(
                value, static_cast<float>(kOvercut -
                                          field(kept[i], point, std::min<double>(-value, band_)).distance));
        });
      }
    }
  }

  void for_each_voxel(const Cube& cube, kernel::Values values, const auto& visit) const {
    const Eigen::Array3i first = cube.first - cube.first.shiftRight<3>() * kLeafSide;
    for (int x = 0; x < cube.side; ++x) {
      for (int y = 0; y < cube.side; ++y) {
        for (int z = 0; z < cube.side; ++z)
          visit((cube.first.cast<double>() + Eigen::Array3d(x, y, z) + 0.5).matrix() * stock_.voxel_,
                values[((first.x() + x) * kLeafSide + first.y() + y) * kLeafSide + first.z() + z]);
      }
    }
  }

  EnvelopeStock& stock_;
  const Swaths& swaths_;
  const Blank& blank_;
  double band_;
  Box banded_;
  Progress progress_;
};

EnvelopeStock::EnvelopeStock(const Swaths& swaths, int count, double voxel)
    : swaths_(swaths), voxel_(voxel), level_set_(voxel, Vec3::Zero()) {
  check_demand({"voxels on its surface", area_of(job().blank.box) / (voxel * voxel), 4e7, 500},
               "raise grid.voxel");
  Descent(*this).carve(count);
}

EnvelopeStock::Field EnvelopeStock::at(const Vec3& point) const {
  Field field{job().blank.distance(point, kBandVoxels * voxel_)};
  const LeafIndex leaf = (point / (kLeafSide * voxel_)).array().floor().cast<int>();
  for (const int index : survivors_.in(leaf).passes) {
    const Swath& swath = swaths_[index];
    const Nearness found = swath.nearest(point, kFieldShare * voxel_ / 10, 2 * kOvercut - field.distance);
    // A tool that only touches the blank has not cut it.
    const double lead = field.stroke == nullptr || swath.stroke->is_rapid ? kOvercut : -kOvercut;
    if (-found.distance > field.distance + lead)
      field = {{-found.distance, -found.gradient.normalized()}, swath.stroke};
  }
  return field;
}

EnvelopeStock::Field EnvelopeStock::settle(Vec3& point) const {
  Field field = at(point);
  for (int step = 0; step < 5 && std::abs(field.distance) > kFieldShare * voxel_; ++step) {
    point -= std::clamp(field.distance, -voxel_, voxel_) * field.normal;
    field = at(point);
  }
  return field;
}

}  // namespace millscape
