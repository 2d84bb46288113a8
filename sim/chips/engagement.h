#pragma once

#include <vector>

#include "sim/passes/toolpath.h"

namespace millscape {

/// What a tooth takes along one line in its plane, at one azimuth.
struct Bite {
  double azimuth = 0;
  /// Along the line. Where the tooth takes nothing it is negative, and smaller the further off it is.
  double depth = 0;
  Vec3 outer;              ///< The bite's far end, which mostly lies on the edge.
  Vec3 inwards;            ///< Of unit length.
  double thickness = 0;    ///< Along the radius on the flutes, and normal to the edge on the cutter's end.
  double volume_rate = 0;  ///< Per unit of azimuth and of v.
};

/// One pass in steady cutting, and the stock that all earlier passes have left for it.
///
/// Lines that fill the tooth's plane are numbered by v. From zero up they run along the radius, v above a
/// hub on the axis. Below zero they fan out from the hub, down towards the tip.
class Engagement {
 public:
  /// A pass of this cut and tooth in the middle of the stock.
  Engagement(const Scene& scene, const Toolpath& toolpath, int cut, int tooth);

  [[nodiscard]] Bite bite(double v, double azimuth) const;
  /// Lines that between them meet every feature of the chip, the first and last that can cut included.
  [[nodiscard]] const std::vector<double>& seeds() const { return seeds_; }
  /// The azimuths outside which nothing is cut.
  [[nodiscard]] const Interval& azimuths() const { return azimuths_; }
  [[nodiscard]] double radius() const { return radius_; }

 private:
  void frame_wall(const Scene& scene, const Cut& cut, const Toolpath& toolpath);
  void frame_raster(const Cut& cut);
  /// Each narrows the stretch of a ray that still holds material.
  void take_own_track(const Ray& ray, const Sweep& near, Interval& stretch) const;
  void take_earlier_tracks(const Ray& ray, Interval& stretch) const;

  Pass pass_;
  double radius_;
  double hub_height_ = 0;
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
