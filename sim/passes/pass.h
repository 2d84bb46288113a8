#pragma once

#include <boost/container/small_vector.hpp>
#include <limits>
#include <optional>

#include "sim/passes/leeway.h"
#include "sim/passes/track.h"

namespace millscape {

/// A place in the space that a tooth's plane sweeps: radius, height above the tip, and azimuth.
using ToothPlace = Vec3;

/// A point of the swept space, and how it moves with each of the three coordinates.
struct SweptPoint {
  Vec3 position;
  Eigen::Matrix3d jacobian;
};

/// Where a ray leaves the space that a tooth has cleared.
struct PassExit {
  double t = 0;
  Vec3 normal;    ///< Of unit length, out of the cleared space.
  int piece = 0;  ///< Of the edge.
  ToothPlace sweep;
};

/// One tooth over one revolution of a track. Nothing here or after knows what shape the edge has.
class Pass {
 public:
  /// The track must outlive the pass.
  Pass(const Track& track, int tooth, int revolution);

  [[nodiscard]] const Track& track() const { return *track_; }
  [[nodiscard]] const Edge& edge() const { return track_->cutter->edges[tooth_]; }
  [[nodiscard]] int tooth() const { return tooth_; }
  [[nodiscard]] int revolution() const { return revolution_; }
  [[nodiscard]] double lag_rad_per_mm() const { return lag_rad_per_mm_; }
  /// Where the tip is as this tooth's passes azimuth zero.
  [[nodiscard]] const Vec3& origin() const { return origin_; }
  [[nodiscard]] double feed_per_azimuth() const { return track_->trochoid ? track_->feed_per_rad : 0; }

  [[nodiscard]] SweptPoint point_at(const ToothPlace& sweep) const;
  /// As the tooth at a height reaches an azimuth. The track must have an offset.
  [[nodiscard]] Offset::Value offset_at(double height, double azimuth) const {
    Offset::Value value = track_->offset->at(turn_at(height, azimuth), height);
    value.offset -= anchor_;
    return value;
  }
  /// How far the offset strays from its tangent plane, up to an extent from a place: in all, and along the
  /// axis.
  [[nodiscard]] Vec2 offset_beyond_plane(const ToothPlace& sweep, const Vec3& extent) const;
  /// From the spindle's frame to the workpiece's, as the tooth at a height reaches an azimuth.
  [[nodiscard]] Eigen::Isometry3d spindle_pose(double height, double azimuth) const;
  /// A point in the spindle's frame at azimuth zero, with the spindle where it is halfway through the pass.
  [[nodiscard]] Vec3 local(const Vec3& point) const;
  /// How many revolutions later the tooth's foot passes over a point: with the cutter's front, and with its
  /// back.
  [[nodiscard]] Interval revolutions_to_foot(const Vec3& point) const;
  /// The most that the cutter's axis strays, within the pass, from where `local` takes it to be.
  [[nodiscard]] double drift(double height) const;
  /// Within this distance of the axis the sweep may fold, and reach a point several times or never.
  [[nodiscard]] double fold_radius(double height) const;
  /// A leaning cutter's tooth is tipped, so that it rises along the spindle as it runs outwards. This gives
  /// the rise per radius at a height, as `local` sees it, and how that changes with the height.
  [[nodiscard]] Vec2 tipping(double height) const;
  /// How far a radius and a height can be out that allow for `tipping`, beyond the errors that they had.
  [[nodiscard]] Vec2 tipping_errors(const Vec2& place, const Vec2& errors) const;

  using ToothPlaces = boost::container::small_vector<ToothPlace, 6>;
  /// Each time that the tooth's plane reaches a point.
  [[nodiscard]] ToothPlaces crossings(const Vec3& point) const;
  /// A start for each of them, and for any just outside the pass.
  [[nodiscard]] ToothPlaces rough_crossings(const Vec3& point) const;
  /// Refines such a start. It fails only on a fold.
  [[nodiscard]] std::optional<ToothPlace> crossing_near(const Vec3& point, ToothPlace start) const;

  /// The least distance from a point to the edge, in the tooth's plane, over the point's crossings.
  /// It is negative where the pass cuts, and infinite where the plane never comes.
  [[nodiscard]] double field(const Vec3& point) const;
  /// A quick lower bound on that. Unless the cutter wobbles, it is close.
  [[nodiscard]] double least_field(const Vec3& point) const;
  /// A quicker test that is false only if the pass leaves a point alone, and all within `along` of it in X.
  [[nodiscard]] bool may_cut(const Vec3& point, double along = 0) const;
  /// The same for all within a step either way, in any direction. The track must have an offset.
  [[nodiscard]] bool may_cut_within(const Vec3& point, const Vec3& step) const;
  /// The track must be upright, and move by its offset alone. Near the fold or the seam, it says nothing.
  [[nodiscard]] Leeway leeway_at(const Vec3& point) const;
  /// For the same tracks, and there too: `may_cut_within`, but as if the tooth faced every way at once.
  [[nodiscard]] bool may_sweep(const Vec3& point, const Vec3& step) const;
  /// Along X again, and for any offset within the track's sway, which is quicker still.
  [[nodiscard]] bool may_reach(const Vec3& point, double along = 0) const;

  /// Where the ray leaves the pass for good, looking near `t_guess`, and only before an azimuth.
  [[nodiscard]] std::optional<PassExit> exit(const Ray& ray, double t_guess,
                                             double before_azimuth = kNever) const;
  /// The same, for a caller who wants only what lies beyond `least_t`. Most passes are ruled out at a
  /// fraction of the cost.
  [[nodiscard]] std::optional<PassExit> exit_beyond(const Ray& ray, double least_t,
                                                    double before_azimuth = kNever) const;
  /// Where the ray leaves the sweep near a known place, even past the pass's ends. If that is short of
  /// `least_t`, the answer may be rough, but is short of it too.
  [[nodiscard]] std::optional<PassExit> exit_near(const Ray& ray, ToothPlace start,
                                                  double least_t = -kNever) const;

 private:
  static constexpr double kNever = std::numeric_limits<double>::infinity();
  /// A point this near an edge may be on it, for all that rounding shows.
  static constexpr double kTouching = 1e-9;

  /// Rough crossings, and the most by which their radii and their heights are out.
  struct Starts {
    ToothPlaces places;
    Vec2 errors;
  };

  [[nodiscard]] double turn_at(double height, double azimuth) const;
  [[nodiscard]] Vec3 shear() const;
  [[nodiscard]] Vec3 in_spindle(const Vec3& vector) const;
  [[nodiscard]] Starts starts_at(const Vec3& point) const;
  /// Those of the rigid sweep, for a point outside the fold, with errors that allow for the sway.
  [[nodiscard]] Starts rigid_starts(const Vec3& local, double distance) const;
  /// Outside the fold and away from the seam, all points within a distance have just one crossing each.
  [[nodiscard]] std::optional<ToothPlace> only_start(const Vec3& point, double within) const;
  /// Takes a start to the offset sweep's own crossing. Returns its errors, for all within a step too.
  [[nodiscard]] std::optional<Vec2> follow_offset(const Vec3& point, ToothPlace& start,
                                                  const Vec3& step) const;
  /// What the sweep's tangent plane leaves out, up to an extent from a place: across the axis, and along it.
  [[nodiscard]] Vec2 beyond_plane(const ToothPlace& start, const Vec3& extent) const;
  [[nodiscard]] ToothPlaces crossings_near_axis(const Vec3& local) const;
  /// Of the places within `errors` of one, or up to `further_out` beyond those.
  [[nodiscard]] double least_clearance(const Vec2& place, const Vec2& errors, double further_out = 0) const;
  [[nodiscard]] double most_beyond_line(const ToothPlace& start, const Vec3& change, const Vec3& normal,
                                        const Ray& ray) const;
  [[nodiscard]] std::optional<PassExit> last_exit(const Ray& ray, double t_guess, double before_azimuth,
                                                  double least_t) const;

  const Track* track_;
  int tooth_;
  int revolution_;
  double lag_rad_per_mm_;
  Vec3 anchor_;
  Vec3 origin_;
};

}  // namespace millscape
