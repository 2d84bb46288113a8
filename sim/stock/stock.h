#pragma once

#include <memory>
#include <span>
#include <vector>

#include "sim/base/progress.h"
#include "sim/blanks/blank.h"
#include "sim/passes/pass.h"
#include "sim/stock/level_set.h"
#include "sim/stock/survivors.h"

namespace millscape {

/// How far a carve goes for its voxels' values.
enum class Voxels {
  /// To about a hundredth of a voxel. The first voxel lies at the origin, as other programs expect.
  exact,
  /// To a tenth, which is all that rays need. A pass that would be slow to work out, as near the cutter's
  /// axis, is only listed, and its leaf is marked as not resolved.
  quick,
};

/// A blank, and what has been cut from it: an OpenVDB level set, and the passes that survive in each of its
/// leaves. A voxel has its corner at the origin, so that faces at round numbers run between voxels. The
/// passes' tracks must outlive it.
class Stock {
 public:
  Stock(Blank blank, double voxel, Voxels voxels = Voxels::exact);

  /// Subtracts a run of passes. The first call, even with none, also makes the blank.
  void carve(std::span<const Pass> passes);

  [[nodiscard]] const Blank& blank() const { return blank_; }
  [[nodiscard]] const Box& box() const { return blank_.box; }
  [[nodiscard]] double voxel() const { return voxel_; }
  [[nodiscard]] double leaf_size() const { return voxel_ * kernel::kLeafSide; }
  /// All that have been carved, in order.
  [[nodiscard]] const std::vector<Pass>& passes() const { return passes_; }
  [[nodiscard]] const LevelSet& level_set() const { return *level_set_; }
  [[nodiscard]] const Survivors& survivors() const { return *survivors_; }
  /// That of the thread that made it.
  [[nodiscard]] const Watcher& watcher() const { return watcher_; }

  [[nodiscard]] LeafIndex leaf_at(const Vec3& point) const {
    return ((point - corner_) / leaf_size()).array().floor().cast<int>();
  }
  /// A place that counts in leaves, such as a leaf's index for its lowest corner.
  [[nodiscard]] Vec3 place_of(const Eigen::Array3d& leaves) const {
    return corner_ + leaves.matrix() * leaf_size();
  }

 private:
  friend class Carver;

  Blank blank_;
  double voxel_;
  Voxels voxels_;
  Box banded_;  ///< The blank's box, and the band around it.
  Vec3 corner_;
  bool carved_ = false;
  std::vector<Pass> passes_;
  std::unique_ptr<LevelSet> level_set_;
  std::unique_ptr<Survivors> survivors_ = std::make_unique<Survivors>();
  Watcher watcher_ = Watcher::current();
};

}  // namespace millscape
