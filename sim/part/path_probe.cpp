#include "sim/part/path_probe.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "sim/base/memory.h"
#include "sim/part/path_bend.h"
#include "sim/part/path_offset.h"
#include "sim/plan/mark_bounds.h"
#include "sim/plan/planner.h"

namespace millscape {
namespace {

constexpr double kTurnRad = 2 * std::numbers::pi;

/// On a wall that an arc leaves, marks lie further apart than the feed, or closer.
double stretch_at(const Stroke& stroke, const Vec3& point) {
  if (!stroke.arc || stroke.arc->axis != 2) return 1;
  return std::clamp(
      (point.head<2>() - stroke.arc->centre).norm() / (stroke.from.head<2>() - stroke.arc->centre).norm(),
      0.05, 20.0);
}

class PathProbePlanner {
 public:
  PathProbePlanner(const Scene& scene, const Swaths& swaths, const Touch& centre, const Vec2& size,
                   int least_steps)
      : part_(swaths.job()),
        all_cuts_(scene.cuts),
        centre_(centre),
        reach_(size.sum() / 2),
        bend_(std::make_shared<PathBend>(swaths, centre, size, least_steps)),
        net_(bend_->net()),
        scene_(scene) {
    scene_.stock_file.reset();
    for (const Touch& touch : net_) owners_.push_back(touch.swath);
    std::ranges::sort(owners_);
    owners_.erase(std::unique(owners_.begin(), owners_.end()), owners_.end());
  }

  void plan(const Vec2& size, PathProbe& found) {
    for (const Swath* swath : owners_) found.lines.insert(swath->stroke->line);
    bend_->cusp = found.cusp;
    const Window& window = bend_->window();
    found.placed.is_clipped = length_of(window.along) + length_of(window.across) < size.sum() - 1e-5;
    if (std::min(length_of(window.along), length_of(window.across)) < 1e-4) return;

    // The surface stands no higher than the marks of the moves that leave it, so no others can show.
    take_cuts_of(owners_);
    Probe probe = probe_of(found.placed.name);
    const ReliefBounds own = relief_bounds(scene_, Vec2::Zero());
    probe.open_height = std::min(own.any, 0.9 * centre_.swath->envelope->radius());
    double overcut = 0;
    for (size_t tool = 0; tool < all_cuts_.size(); ++tool) {
      const Cutter& cutter = all_cuts_[tool].cutter;
      overcut = std::max(overcut, cutter.greatest_runout(part_.tools[tool].reach + cutter.radius()) +
                                      cutter.axial_runouts().second);
    }
    bend_->find_voids({own.flank, own.end, probe.open_height}, overcut);
    const SwathList cutting = bend_->swaths_within(probe.open_height + overcut);
    take_cuts_of(cutting);

    Job job;
    job.blank = part_.blank;
    job.toolpath = Toolpath(tracks_of(cutting, probe));
    for (const Cut& cut : scene_.cuts) {
      job.cuts.emplace_back().feed_per_rev = cut.feed_per_rev;
      job.cuts.back().teeth.resize(cut.cutter.teeth);
    }
    job.surface = found.placed.probe.emplace(probe);
    job.probes = {found.placed};
    job.backing = 1;
    job.watcher = part_.watcher;
    found.tools = tools_;
    found.simulation.emplace(scene_, std::move(job));
  }

 private:
  [[nodiscard]] bool is_flank() const { return std::ranges::all_of(net_, is_upright_face, &Touch::normal); }

  /// One for each tool, with its greatest feed.
  void take_cuts_of(const SwathList& swaths) {
    const int last = centre_.swath->stroke->tool;
    std::map<std::pair<bool, int>, double> feeds;
    for (const Swath* swath : swaths) {
      double& feed = feeds[{swath->stroke->tool == last, swath->stroke->tool}];
      feed = std::max(feed, swath->stroke->feed_per_rev);
    }
    scene_.cuts.clear();
    tools_.clear();
    for (const auto& [key, feed] : feeds) {
      Cut& cut = scene_.cuts.emplace_back(all_cuts_[tools_.emplace_back(key.second)]);
      cut.feed_per_rev = feed;
      cut.axial_depth = part_.tools[key.second].reach;
    }
  }

  [[nodiscard]] Probe probe_of(const std::string& name) const {
    const Window& window = bend_->window();
    Probe probe;
    probe.name = name;
    probe.nominal = {{Segment::line({0, 0}, {0, 1})}, 0, bend_->feed_sign};
    probe.bend = bend_;
    probe.across_axis = bend_->is_wall() ? 2 : 1;
    probe.is_flat = false;
    probe.whole = probe.shown = probe.measured = window;
    probe.is_narrowed = true;

    const Cutter& cutter = scene_.last_cut().cutter;
    const double feed =
        centre_.swath->stroke->feed_per_rev * stretch_at(*centre_.swath->stroke, centre_.point);
    probe.marks = mark_sizes(scene_);
    probe.marks.has_rows = probe.marks.has_rows && bend_->is_wall();
    probe.marks.usual = {feed / cutter.teeth, probe.marks.longest.y() / cutter.teeth};
    probe.marks.longest.x() = feed;
    probe.marks.finest.x() = std::min(probe.marks.finest.x(), probe.marks.usual.x());
    space_rows(probe);
    const double rows = probe.marks.has_rows ? 1 / probe.marks.longest.y()
                        : is_flank()         ? 0
                                             : 4 / cutter.radius();
    check_demand(
        {"cells in a probe",
         length_of(window.along) / probe.marks.finest.x() * std::max(1.0, length_of(window.across) * rows),
         3e5, 50e3},
        fmt::format("give the probe '{}' a smaller size", name));
    return probe;
  }

  void space_rows(Probe& probe) const {
    const double feed_per_tooth = probe.marks.finest.x();
    const double radius = scene_.last_cut().cutter.radius();
    RowSpacing& spacing = probe.spacing;
    spacing.step = feed_per_tooth / 2;
    spacing.least_gap = 8 * least_mesh_gap(part_.blank.box);
    probe.leaf_size = std::min(radius / 8, 2 * feed_per_tooth);
    for (const Cut& cut : scene_.cuts) {
      narrow_marks(cut.cutter, probe.marks);
      spacing.widest_gap = std::min(spacing.widest_gap, kMostLagRad / cut.cutter.greatest_lag_rad_per_mm());
      if (cut.cutter.pitch() > 0) spacing.widest_gap = std::min(spacing.widest_gap, cut.cutter.pitch() / 3);
    }
    std::set<std::pair<int, double>> levels;
    for (const Swath* swath : owners_) {
      if (swath->curve.is_level()) levels.emplace(swath->stroke->tool, swath->stroke->to.z());
    }
    for (const auto& [tool, tip] : levels) {
      for (const Edge& edge : part_.tools[tool].cutter->edges) {
        for (const double height : edge.landmark_heights())
          std::ranges::copy(bend_->places_at(tip + height), std::back_inserter(spacing.landmarks));
      }
    }
    if (is_flank()) return;
    // Unlike its flutes, a cutter's end leaves marks that cross twice, and does so all over a floor.
    spacing.widest_gap = std::min(spacing.widest_gap, radius / 20);
    probe.marks.finest.y() = std::min(probe.marks.finest.y(), feed_per_tooth);
    probe.leaf_size = std::min(radius / 20, feed_per_tooth);
    if (!bend_->is_wall() && contour_of(scene_.last_cut().cutter).dish_slope() > 0)
      probe.expect_arcs(feed_per_tooth);
  }

  /// How far from its middle, in the spindle's turn, a tooth's pass can still be at the stock.
  [[nodiscard]] double pass_reach_rad(int tool) const {
    const PartJob::Tool& own = part_.tools[tool];
    return std::numbers::pi + 0.6 +
           own.cutter->greatest_lag_rad_per_mm * (own.reach + own.envelope.radius() / 2);
  }

  /// The revolutions of a run, counted by its own turns, in which a swath may be cutting near the window.
  void add_revolutions(const Swath& swath, double open_height, std::set<std::int64_t>& revolutions) const {
    const Stroke& stroke = *swath.stroke;
    const double spare_rad = pass_reach_rad(stroke.tool) + 2 * kTurnRad;
    const Interval turns{stroke.start_turn + swath.shares[0] * stroke.turns_rad(),
                         stroke.start_turn + swath.shares[1] * stroke.turns_rad()};
    const double most = reach_ + 2 * open_height + stroke.feed_per_rev * spare_rad / kTurnRad;
    for (auto revolution = std::llround((turns[0] - spare_rad) / kTurnRad);
         revolution <= std::llround((turns[1] + spare_rad) / kTurnRad); ++revolution) {
      const double share =
          std::clamp((kTurnRad * static_cast<double>(revolution) - turns[0]) / length_of(turns), 0.0, 1.0);
      if (swath.envelope->distance(centre_.point - swath.curve.at(share).place).distance < most)
        revolutions.insert(revolution);
    }
  }

  /// One for each time that a run comes by.
  [[nodiscard]] std::vector<Track> tracks_of(const SwathList& cutting, const Probe& probe) const {
    std::vector<Track> tracks;
    double passes = 0;
    for (auto first = cutting.begin(); first != cutting.end();) {
      std::set<std::int64_t> revolutions;
      auto last = first;
      const auto follows_on = [&](const Swath& swath) {
        const Stroke& stroke = *swath.stroke;
        return stroke.run == (*first)->stroke->run &&
               (revolutions.empty() || stroke.start_turn + swath.shares[0] * stroke.turns_rad() <
                                           kTurnRad * static_cast<double>(*revolutions.rbegin()));
      };
      for (; last != cutting.end() && follows_on(**last); ++last)
        add_revolutions(**last, probe.open_height, revolutions);
      if (!revolutions.empty()) {
        tracks.push_back(track_of({first, last}, revolutions));
        passes += static_cast<double>(revolutions.size()) * tracks.back().teeth();
        check_demand({"tooth passes near a probe", passes, 3e6, 1000},
                     fmt::format("give the probe '{}' a smaller size", probe.name));
      }
      first = last;
    }
    return tracks;
  }

  [[nodiscard]] Track track_of(SwathSpan swaths, const std::set<std::int64_t>& revolutions) const {
    const auto [nearest, nearness] = deepest_of(swaths, centre_.point);
    const Stroke& stroke = *nearest->stroke;
    const Vec3 feed = nearest->curve.at(nearness.share).by_share;
    // The seam lies opposite the surface, or on a floor at the cutter's back.
    Vec3 front = centre_.normal.head<2>().norm() > 0.05 ? -centre_.normal : feed;
    if (front.head<2>().norm() < 1e-9) front = Vec3::UnitX();

    Track track;
    track.cutter = part_.tools[stroke.tool].cutter;
    track.cut = static_cast<int>(std::ranges::find(tools_, stroke.tool) - tools_.begin());
    track.frame = frame_of(Vec3::UnitZ(), front);
    track.frame.col(1) *= stroke.spin;
    const double zero_turn =
        kTurnRad * static_cast<double>(*revolutions.begin()) - stroke.spin * std::atan2(front.y(), front.x());
    const double reach_rad = pass_reach_rad(stroke.tool);
    const Interval turns{
        zero_turn - reach_rad,
        zero_turn + kTurnRad * static_cast<double>(*revolutions.rbegin() - *revolutions.begin() + 1) +
            reach_rad};
    const Stroke* first = swaths.front()->stroke;
    const Stroke* last = swaths.back()->stroke;
    while (first != part_.strokes.data() && first[-1].run == stroke.run && first->start_turn > turns[0])
      --first;
    while (last != &part_.strokes.back() && last[1].run == stroke.run && last[1].start_turn < turns[1])
      ++last;
    track.offset = std::make_shared<const PathOffset>(std::span(first, last + 1), zero_turn, reach_rad);

    Course& course = track.course.emplace();
    for (const std::int64_t revolution : revolutions)
      course.revolutions.push_back(static_cast<int>(revolution - *revolutions.begin()));
    const Vec3 along = bend_->at(0, bend_->is_wall() ? centre_.point.z() : 0).along;
    course.mark_period =
        std::copysign(stroke.feed_per_rev * stretch_at(stroke, centre_.point), feed.dot(along));
    return track;
  }

  const PartJob& part_;
  const std::vector<Cut>& all_cuts_;
  const Touch& centre_;
  double reach_;  ///< From the centre to any point of the window.
  std::shared_ptr<PathBend> bend_;
  std::vector<Touch> net_;
  SwathList owners_;  ///< Of the net's points.
  Scene scene_;
  std::vector<int> tools_;
};

}  // namespace

PathProbe place_path_probe(const Scene& scene, const Swaths& swaths, const std::string& name,
                           const Touch& centre, const Vec2& size, int least_steps) {
  PathProbe probe{{name, centre.point, centre.normal}};
  if (centre.swath == nullptr) return probe;
  probe.stroke = centre.swath->stroke;
  probe.lines = {probe.stroke->line};
  probe.cusp = cusp_beside(swaths, centre);
  if (probe.stroke->has_marks()) PathProbePlanner(scene, swaths, centre, size, least_steps).plan(size, probe);
  return probe;
}

Vec2 least_probe_size(const Scene& scene, const Touch& centre) {
  const Stroke& stroke = *centre.swath->stroke;
  const Cutter& cutter = scene.cuts[stroke.tool].cutter;
  const double along = 2.2 * stroke.feed_per_rev * std::max(1.0, stretch_at(stroke, centre.point));
  const bool is_serrated = cutter.pitch() > 0 && is_wall_face(centre.normal);
  return {std::min(along, 2 * cutter.radius()), is_serrated ? 1.05 * cutter.pitch() : cutter.radius() / 5};
}

}  // namespace millscape
