#include <algorithm>
#include <cmath>
#include <numbers>

#include "sim/mesh/strips.h"
#include "sim/plan/mark_bounds.h"
#include "sim/plan/planner.h"
#include "sim/plan/tooth_lines.h"
#include "sim/plan/wall_outlines.h"

namespace millscape {
namespace {

using std::numbers::pi;

Track side_track(const Scene& scene, const Cut& cut, Track track) {
  // All cuts work on the one wall, so a cut of the other direction than the last runs the other way.
  const double heading = cut.direction == scene.last_cut().direction ? 1 : -1;
  track.frame = frame_of(Vec3::UnitZ(), heading * Vec3::UnitX());
  track.feed_per_rad = heading * cut.feed_per_rev / (2 * pi);
  track.trochoid = cut.path == Path::trochoid;
  // Of one tooth's passes, the nearest on either side cut deepest into a wall.
  track.finishing_reach = {0, 0};
  // Tooth 1's tip meets the wall at X = 0.
  const double wall_azimuth = cut.direction == Direction::up ? -pi / 2 : pi / 2;
  track.clock_azimuth = wall_azimuth;
  track.origin = {track.trochoid ? -track.feed_per_rad * wall_azimuth : 0,
                  wall_side(scene) * (cut.depth - full_depth(scene) - cut.cutter.radius()),
                  tip_height(scene, cut)};
  return track;
}

/// The heights above its tip at which a tooth's chip may have a feature. The last few teeth and tracks shape
/// most of it; what the others add is found as its rows are refined.
std::vector<double> landmarks_for(const Job& job, const Track& track, int tooth) {
  constexpr int kLastTeeth = 8;
  constexpr int kLastCuts = 2;
  std::vector<double> heights;
  for (const Track& other : job.toolpath.tracks()) {
    if (other.cut > track.cut) break;
    const double tip = other.origin.z() - track.origin.z() + kRowNudge;
    if (other.cut < track.cut - kLastCuts) {
      heights.push_back(tip);
      continue;
    }
    for (int turns = 0; turns < std::min(other.teeth(), kLastTeeth); ++turns) {
      const Edge& edge = other.cutter->edges[(tooth + other.teeth() - turns) % other.teeth()];
      if (edge.foot().y() > 0) heights.push_back(edge.foot().y() + tip);
      for (const double height : edge.landmark_heights()) heights.push_back(height + tip);
    }
  }
  return heights;
}

ToothLines wall_lines(const Scene& scene, const Job& job, const Track& track, int tooth) {
  const Cut& cut = scene.cuts[track.cut];
  const Cutter& cutter = cut.cutter;
  const Contour contour = contour_of(cutter);
  const double radius = cutter.radius();
  const auto [shortest_tooth, longest_tooth] = cutter.axial_runouts();
  const double tipped = 2 * track.cutter->lean_rad * radius;
  const double bottom = job.blank.box.min().z() - track.origin.z() - tipped;
  const double from = (leaves_floor(scene, cut) ? -longest_tooth : bottom) + kRowNudge;
  const double to = job.blank.box.max().z() - track.origin.z() + tipped - kRowNudge;

  std::vector<double> heights = landmarks_for(job, track, tooth);
  const bool is_even = track.cutter->concentric && cutter.common_helix_deg() && !track.offset;
  const double turn = is_even ? 0
                              : (to - from) * track.cutter->greatest_lag_rad_per_mm /
                                    (track.offset ? 3 * track.offset->wave_rad() : 1);
  const int parts = (cutter.is_cylindrical() ? 2 : 16) + static_cast<int>(2 * turn);
  for (int part = 1; part < parts; ++part)
    heights.push_back(std::lerp(from, to, static_cast<double>(part) / parts));

  ToothLines lines{radius};
  if (track.cutter->edges[tooth].is_dished()) {
    lines = rim_lines(cut, track, tooth, to, heights);
  } else {
    lines.hub_height = std::min(from, 0.0);
    lines.seeds = tidy_seeds(heights, from, to, radius * 1e-4);
    for (double& seed : lines.seeds) seed -= lines.hub_height;
  }
  lines.period = track.promises.repeats_across ? axial_period(scene) : 0;
  lines.period_start =
      std::max({from, lines.hub_height, contour.corner_top().y() - std::min(shortest_tooth, 0.0)}) -
      lines.hub_height;

  // Behind the walls, the tooth's own last pass has been.
  const auto [narrowest, widest] = contour.radii_below(to);
  const double overrun = overrun_rad(cut, track, radius, to);
  const double reach = std::max(radius, widest) + cutter.greatest_runout(to);
  const double shortest =
      std::max(radius / 100, narrowest - cutter.greatest_runout(to) - cutter.serration_depth() +
                                 2 * std::ranges::min(cutter.runout.per_tooth));
  const double face = radius - cut.depth;
  const double sine = (face - track.cutter->wobble(to) - track.sway().x()) /
                      (face > 0 ? reach : std::min(shortest, radius) / 2);
  const double entry = sine > -1 ? std::asin(std::min(sine, 1.0)) - overrun / 8 : -pi / 2 - overrun;
  lines.azimuths = cut.direction == Direction::down ? Interval{entry, pi / 2 + overrun}
                                                    : Interval{-pi / 2 - overrun, -entry};
  for (double& azimuth : lines.azimuths) azimuth = std::clamp(azimuth, -pi, pi);
  return lines;
}

class SidePlanner : public Planner {
 public:
  using Planner::Planner;

  void add_tracks(const Cut& cut, Track track, std::vector<Track>& tracks) const override {
    tracks.push_back(side_track(scene, cut, std::move(track)));
  }

  void plan_cut(const Job& job, const Track& track, PlannedCut& cut) const override {
    cut.clear_of_corner = wall_foot(scene, scene.cuts[track.cut]);
    for (int tooth = 0; tooth < track.teeth(); ++tooth)
      cut.teeth.push_back(wall_lines(scene, job, track, tooth));
    cut.contact_steps = 300;
  }

  void plan_surface(Job& job) const override {
    job.backing = (scene.stock.thickness - full_depth(scene)) / (has_slot(scene) ? 2 : 1);
    Probe& wall = job.surface;
    wall.nominal = {{Segment::line({0, 0}, {0, 1})}, 0, wall_side(scene)};
    wall.open_height = open_height(scene);
    // A wall's passes are quick to rule out one by one, so a leaf may hold many.
    wall.leaf_size = scene.last_cut().cutter.radius() / 8;
    wall.least_leaf_share = 1.0 / 40;
    // A deeper cut would use another part of a flank that is not a cylinder.
    wall.runs_on[1] = wall.runs_on[1] && std::ranges::all_of(scene.cuts, [](const Cut& cut) {
                        return cut.cutter.is_cylindrical();
                      });
    for (const Track& track : job.toolpath.tracks()) {
      const Cut& cut = scene.cuts[track.cut];
      wall.leaf_size = std::min(wall.leaf_size, 6 * cut.feed_per_tooth());
      narrow_marks(cut.cutter, wall.marks);
      // The cutter's end, unlike its flutes, can leave marks that cross twice.
      const bool end_marks = cut.cutter.runout.axis_tilt_deg != 0 && leaves_floor(scene, cut);
      const bool cross_once = track.promises.marks_cross_once && !end_marks;
      wall.spacing.step =
          std::min(wall.spacing.step, (cross_once ? cut.feed_per_rev : cut.feed_per_tooth()) / 2);
      wall.spacing.widest_gap =
          std::min(wall.spacing.widest_gap, kMostLagRad / cut.cutter.greatest_lag_rad_per_mm());
      if (!cut.cutter.is_cylindrical())
        wall.spacing.widest_gap = std::min(wall.spacing.widest_gap, engaged_length(cut) / 16);
      for (const Edge& edge : track.cutter->edges) {
        for (const double height : edge.landmark_heights())
          wall.spacing.landmarks.push_back(track.origin.z() + height);
      }
    }
    wall.marks.usual.y() = wall.marks.longest.y() / scene.last_cut().cutter.teeth;
  }

  [[nodiscard]] std::vector<Outline> outlines(const Job& job) const override {
    return wall_outlines(scene, job);
  }

  [[nodiscard]] int steady_axes() const override { return 1; }
};

}  // namespace

std::unique_ptr<Planner> side_planner(const Scene& scene) { return std::make_unique<SidePlanner>(scene); }

}  // namespace millscape
