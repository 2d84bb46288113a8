#pragma once

#include <vector>

#include "sim/passes/toolpath.h"

namespace millscape {

/// A bite this thin is an edge that retraces an earlier one.
inline constexpr double kRubbing = 1e-9;

/// The pass of this cut and tooth that stands for steady cutting: in the middle of the stock, along +X.
Pass middle_pass(const Scene& scene, const Toolpath& toolpath, int cut, int tooth);

/// One pass, and the stock that all earlier passes have left for it.
///
/// Lines that fill the tooth's plane are numbered by v. From zero up they run along the radius, v above a
/// hub on the axis. Below zero they fan out from the hub, down towards the tip.
class Engagement {
 public:
  /// Whether the stock ends where it does, or goes on along the feed, and for a raster across it.
  enum class Extent { endless, real };

  Engagement(const Scene& scene, const Toolpath& toolpath, const Pass& pass, Extent extent = Extent::endless);

  [[nodiscard]] const Pass& pass() const { return pass_; }
  [[nodiscard]] double hub_height() const { return hub_height_; }
  /// The v of the line through a point of the tooth's plane.
  [[nodiscard]] double line_through(const Vec2& point) const;

  [[nodiscard]] const Box& stock() const { return stock_; }
  /// Lines that between them meet every feature of the chip, the first and last that can cut included.
  [[nodiscard]] const std::vector<double>& seeds() const { return seeds_; }
  /// The azimuths outside which nothing is cut.
  [[nodiscard]] const Interval& azimuths() const { return azimuths_; }
  [[nodiscard]] double radius() const { return radius_; }
  /// If so, a chip can be far shorter than the azimuths that may cut.
  [[nodiscard]] bool follows_other_tracks() const { return !earlier_.empty(); }
  /// From `period_start` up, what the lines take repeats with this in v, unless it is zero.
  [[nodiscard]] double period() const { return period_; }
  [[nodiscard]] double period_start() const { return period_start_; }

  /// Narrows a stretch of a ray to what the tracks before this one have left of it.
  void take_earlier_tracks(const Ray& ray, Interval& stretch) const;

 private:
  void frame_wall(const Scene& scene, const Cut& cut, const Toolpath& toolpath);
  void frame_raster(const Cut& cut);

  Pass pass_;
  double radius_;
  double hub_height_ = 0;
  double period_ = 0;
  double period_start_ = 0;
  Box stock_;
  std::vector<double> seeds_;
  Interval azimuths_{};
  /// A track that was cut before, and how far across the feed from its deepest line it can matter.
  struct Earlier {
    const Track* track;
    double reach;
  };
  std::vector<Earlier> earlier_;
};

}  // namespace millscape
