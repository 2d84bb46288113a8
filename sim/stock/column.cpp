#include "sim/stock/column.h"

#include <algorithm>
#include <cmath>

namespace millscape {
namespace {

// The walk looks once for each voxel's length. A point of the ray is then within 1.31 voxels of a centre that
// it has looked at, and the sweep's shear and the leaf's model make that at most this much of the field.
constexpr double kDoubtVoxels = 2;

class ColumnWalk {
 public:
  ColumnWalk(const Stock& stock, const Ray& ray)
      : stock_(stock), ray_(ray), doubt_(static_cast<float>(kDoubtVoxels * stock.voxel())) {}

  Column walk(double furthest) {
    BoxCrossing inside = cross_box(ray_, stock_.box());
    inside.leave = std::min(inside.leave, furthest);
    const double nudge = 1e-9 * stock_.leaf_size();
    column_.t_guess = inside.enter;
    // A ray that only touches the stock's edge still meets it.
    for (double t = std::max(inside.enter, 0.0); t < inside.leave + nudge && !is_buried_;) {
      const LeafIndex leaf = stock_.leaf_at(ray_.at(t + nudge));
      const Box box(stock_.place_of(leaf.cast<double>()), stock_.place_of((leaf + 1).cast<double>()));
      // A ray that runs along a leaf's face may lie just outside it, by rounding.
      const double leave = cross_box(ray_, box).leave;
      const double next =
          std::max(leave > t ? leave : cross_box(ray_, grown(box, nudge)).leave, t + 2 * nudge);
      cross_leaf(leaf, box, {t, std::min(next, inside.leave)});
      t = next;
    }
    if (is_buried_) column_.stretches.back()[1] = inside.leave;
    return std::move(column_);
  }

 private:
  void may_meet(const Interval& stretch) {
    if (column_.stretches.empty() || column_.stretches.back()[1] < stretch[0])
      column_.stretches.push_back(stretch);
    column_.stretches.back()[1] = stretch[1];
  }

  /// Says whether the ray may meet material.
  bool cross_voxels(const LevelSet::Leaf& leaf, const Box& box, const Interval& stretch) {
    constexpr int kSide = kernel::kLeafSide;
    const double voxel = stock_.voxel();
    const int steps = leaf.values == nullptr
                          ? 1
                          : std::max(1, static_cast<int>(std::ceil(length_of(stretch) / voxel - 1e-6)));
    const double length = length_of(stretch) / steps;
    const Vec2 first = (ray_.at(stretch[0] + length / 2) - box.min()).tail<2>() / voxel;
    const Vec2 stride = ray_.direction.tail<2>() * length / voxel;
    bool meets = false;
    double from = stretch[0];
    for (int step = 0; step < steps && !is_buried_; ++step) {
      const Eigen::Array2i place = (first + step * stride).array().cast<int>().max(0).min(kSide - 1);
      const int start = place.x() * kSide + place.y();
      float least = leaf.at(start);
      float most = least;
      for (int x = 1; x < kSide; ++x) {
        least = std::min(least, leaf.at(x * kSide * kSide + start));
        most = std::max(most, leaf.at(x * kSide * kSide + start));
      }
      const double to = step + 1 < steps ? from + length : stretch[1];
      if (least < doubt_) may_meet({from, to});
      meets = meets || least < doubt_;
      is_buried_ = most < -doubt_;
      from = to;
    }
    return meets;
  }

  void cross_leaf(const LeafIndex& leaf, const Box& box, const Interval& stretch) {
    const Survivors::InLeaf survivors = stock_.survivors().in(leaf);
    if (!survivors.is_resolved) {
      may_meet(stretch);
    } else if (!cross_voxels(stock_.level_set().leaf(leaf), box, stretch)) {
      return;
    }
    if (survivors.passes.empty()) return;
    std::vector<int> both;
    both.reserve(column_.passes.size() + survivors.passes.size());
    std::ranges::set_union(column_.passes, survivors.passes, std::back_inserter(both));
    column_.passes = std::move(both);
    column_.t_guess = (stretch[0] + stretch[1]) / 2;
  }

  const Stock& stock_;
  const Ray& ray_;
  float doubt_;
  bool is_buried_ = false;
  Column column_;
};

}  // namespace

Column column_along(const Stock& stock, const Ray& ray, double furthest) {
  return ColumnWalk(stock, ray).walk(furthest);
}

}  // namespace millscape
