#pragma once

#include <functional>
#include <limits>
#include <optional>
#include <span>
#include <unordered_map>
#include <vector>

#include "sim/passes/level_path.h"
#include "sim/stock/column.h"
#include "sim/surface/row.h"

namespace millscape {

/// Depths closer than this are equal, and the earlier pass keeps the surface.
inline constexpr double kSameDepth = 2e-12;

/// Finds how deep the surface lies under single rays of one row.
class DepthFinder {
 public:
  /// The chart must outlive it.
  DepthFinder(const Stock& stock, const Chart& chart, double v, const Interval& along);

  /// Where one pass, or an uncut block, would leave the surface.
  std::optional<Sample> left_by(int pass, double x, double t_guess);
  /// The passes that may go deeper than a straight line between two places of the row, which are less than a
  /// leaf apart or so. Those that `is_wanted` refuses are not looked at.
  boost::container::small_vector<int, 8> passes_beyond(const Interval& xs, const Interval& ts,
                                                       const std::function<bool(int pass)>& is_wanted);
  /// On a bent row, the angle by which the nominal surface turns between two places, beyond what its
  /// curvature there accounts for.
  double crease_between(const Interval& xs);
  /// Whether a sample of a pass lies near that pass's axis.
  bool is_near_fold(const Sample& sample);
  /// The surface at x, starting from a sample `near` it if there is one. Samples that are already `known`
  /// at x are not worked out again.
  Sample deepest(double x, const Sample* near, std::span<const Sample> known = {});

 private:
  /// One tooth of a track, in all its revolutions.
  struct ToothPath {
    bool is_known = false;
    std::optional<LevelPath> level;
    LevelRay ray;
  };

  /// What the level set shows under a leaf's length of the row.
  struct BoundedColumn : Column {
    std::vector<FieldFloor> floors{};  ///< For each pass, once the surface's depth is roughly known.
  };

  /// What has been found out about one ray of a bent row. The tracer comes back to each several times.
  struct BentRay {
    double x = std::numeric_limits<double>::infinity();
    Bend::Place place;
    std::optional<BoundedColumn> column;
    boost::container::small_vector<Sample, 4> left;  ///< By single passes.
  };

  /// Sets what the uncut block shows to the row's ray at x.
  void meet_block(double x);
  /// On a bent row, each ray has its own direction and its own column. This turns to the one at x.
  void aim(double x) {
    if (bend_ != nullptr && x != aimed_->x) bend_to(x);
  }
  void bend_to(double x);
  boost::container::small_vector<int, 8> passes_beyond_bent(const Interval& xs, const Interval& ts,
                                                            const std::function<bool(int pass)>& is_wanted);
  boost::container::small_vector<int, 8> passes_beyond_straight(
      const Interval& xs, const Interval& ts, const std::function<bool(int pass)>& is_wanted);
  /// A sample with a surface's normal in the workpiece's frame.
  [[nodiscard]] Sample sample_with(double x, double t, const Vec3& normal, Face face, int pass) const;

  BoundedColumn& column_at(double x);
  /// Sets a column's floors, if it has none, for depths near t.
  void bound(BoundedColumn& column, double x, double t);
  [[nodiscard]] double middle_of_column(double x) const {
    return stock_.place_of({column_of(x) + 0.5, 0, 0}).x();
  }
  [[nodiscard]] Ray ray_at(double x) const { return {ray_.origin + x * Vec3::UnitX(), ray_.direction}; }
  [[nodiscard]] int column_of(double x) const { return stock_.leaf_at({x, 0, 0}).x(); }
  /// Null unless the row and the tooth's path are both level.
  const ToothPath* level_path(const Pass& pass);
  static std::optional<LevelPath::Crossing> cross(const ToothPath& path, const Pass& pass, double x,
                                                  double least_wanted);
  std::optional<Sample> left_on_bent_row(int pass, double x, double t_guess);
  /// On a bent row: true only if a pass leaves alone a point, and all within a step either way.
  bool is_clear_of(int pass, const Vec3& point, const Vec3& step);
  /// What `left_by` gives, if that may be as deep as a sample.
  std::optional<Sample> left_beyond(int pass, const Sample& sample, double t_guess);
  [[nodiscard]] Sample sample_of(int pass, double x, const PassExit& exit) const;
  /// The first material from a sample on, up to which the passes have cleared the ray.
  [[nodiscard]] Sample first_material(const Column& column, const Sample& cleared) const;

  const Stock& stock_;
  Ray ray_;
  const std::optional<Blank>& mask_;
  const Bend* bend_;
  double v_;
  double origin_height_;
  double deepest_t_;                ///< Beyond which a pass has cut some other face.
  std::vector<BentRay> bent_rays_;  ///< The latest few.
  size_t bent_ray_count_ = 0;
  BentRay* aimed_;
  int first_column_;
  std::vector<std::optional<BoundedColumn>> columns_;  ///< For each leaf's length of a straight row.
  std::vector<std::pair<const Track*, std::vector<ToothPath>>> paths_;  ///< For each tooth.
  std::unordered_map<int, Leeway> leeways_;  ///< By pass, where each was last looked at.
  Sample uncut_;
  double back_ = 0;  ///< Where the rays leave the stock.
};

}  // namespace millscape
