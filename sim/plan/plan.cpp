#include "sim/plan/plan.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <ranges>

#include "sim/mesh/mesh.h"
#include "sim/mesh/strips.h"
#include "sim/plan/mark_bounds.h"
#include "sim/plan/probes.h"
#include "sim/plan/sizes.h"
#include "sim/plan/tracks.h"

namespace millscape {
namespace {

// A chip is first sampled this closely, and midway between, for what a file's solid lacks.
constexpr double kSolidStepRad = 0.02;
// A wall that is moved by less than this goes on as a rigid one does.
constexpr double kFaintSway = 1e-4;

/// Those that hold for the whole job. A track may have fewer.
Promises promises_of(const Scene& scene, const Motions& motions, Promises allowed) {
  allowed.repeats_along = allowed.repeats_along && feed_period(scene) > 0;
  if (scene.stock_file)
    allowed.repeats_across = allowed.steady_chips = allowed.runs_on = allowed.is_tube = false;
  for (const CutMotion& cut : motions) {
    if (!cut.widest_offset()) continue;
    allowed.marks_cross_once = allowed.level_paths = allowed.latest_pass_clears_most = false;
    // With a helix, time runs up a wall.
    if (!scene.is_plane()) allowed.repeats_across = false;
    if (!std::ranges::all_of(cut.headings, &Motion::repeats))
      allowed.repeats_along = allowed.repeats_across = allowed.steady_chips = allowed.runs_on = false;
  }
  return allowed;
}

Blank blank_of(const Scene& scene) {
  const Box box = stock_box(scene);
  if (!scene.stock_file) return {box};
  return {box, scene.stock_file->solid, box.center() - scene.stock_file->solid->bounds.center()};
}

/// A few about the middle of the stock, over which a motion that never repeats comes nearest to closing.
/// Their chips then hold all but exactly what the feed brings.
std::vector<SteadyRevolution> consecutive_revolutions(const Planner& planner, const Job& job,
                                                      const Track& track) {
  const auto middle = static_cast<int>(std::lround(job.blank.box.center().x() / track.feed_per_rev()));
  const auto misfit = [&](int count) {
    double sum = 0;
    for (int place = -8; place < 8; ++place) {
      const auto offset_in = [&](int revolution) {
        return Pass(track, 0, revolution).offset_at(0, place * 0.39).offset;
      };
      sum += (offset_in(middle - count / 2 - 1) - offset_in(middle - count / 2 - 1 + count)).norm();
    }
    return sum;
  };
  const int count = std::ranges::min(std::views::iota(4, 11), {}, misfit);
  std::vector<SteadyRevolution> revolutions(count,
                                            {static_cast<size_t>(&track - job.toolpath.tracks().data()), 0,
                                             job.blank.endless(planner.steady_axes())});
  for (int index = 0; index < count; ++index) revolutions[index].revolution = middle - count / 2 + index;
  return revolutions;
}

std::vector<SteadyRevolution> steady_revolutions(const Planner& planner, const Job& job, const Track& track) {
  constexpr double kMostRevolutions = 40;
  const double length = planner.scene.stock.length;
  const double turns = planner.steady_axes() > 1 && job.blank.solid ? kMostRevolutions
                                                                    : length / std::abs(track.feed_per_rev());
  const int count =
      track.promises.steady_chips ? 1 : static_cast<int>(std::min(std::ceil(turns - 1e-6), kMostRevolutions));
  std::vector<SteadyRevolution> revolutions;
  for (int index = 0; index < count; ++index) {
    const double x = length * (index + 0.5) / count;
    const double revolution = std::round(x / track.feed_per_rev());
    Blank blank = job.blank.endless(planner.steady_axes());
    // Moving the solid spreads the revolutions evenly over it: along the feed, and by the golden ratio across
    // a raster.
    blank.offset.x() += revolution * track.feed_per_rev() - x;
    if (blank.endless_axes > 1)
      blank.offset.y() += planner.scene.stock.thickness * std::fmod(index * std::numbers::phi, 1);
    revolutions.push_back(
        {static_cast<size_t>(&track - job.toolpath.tracks().data()), static_cast<int>(revolution), blank});
  }
  return revolutions;
}

PlannedCut planned_cut(const Planner& planner, const Job& job, int index) {
  const Cut& cut = planner.scene.cuts[index];
  const Track& track = job.toolpath.tracks()[track_nearest(job.toolpath, index, job.blank.box.center().y())];
  PlannedCut planned;
  planned.feed_per_rev = cut.feed_per_rev;
  planned.depth = cut.depth;
  planned.are_consecutive = track.offset && !track.promises.steady_chips && !job.blank.solid;
  planned.revolutions =
      (planned.are_consecutive ? consecutive_revolutions : steady_revolutions)(planner, job, track);
  planned.overhang = cut.shank.value_or(Shank{}).overhang;
  planned.longest_piece = cut.cutter.radius() / 60;
  for (const Profile* profile : cut.cutter.serrations())
    planned.longest_piece = std::min(planned.longest_piece, profile->pitch / 60);
  if (cut.cutter.pitch() == 0) planned.longest_piece = std::min(planned.longest_piece, 1.0);
  planner.plan_cut(job, track, planned);
  for (ToothLines& lines : planned.teeth) {
    if (track.offset) lines.widest_step_rad = std::min(lines.widest_step_rad, 2 * track.offset->wave_rad());
    if (!job.blank.solid) continue;
    // A cutter's end turns on small circles, where the usual steps are short enough.
    if (planner.steady_axes() == 1) lines.widest_step_rad = std::min(lines.widest_step_rad, kSolidStepRad);
    lines.seeds = spread_seeds(lines.seeds, kSolidStepRad * lines.radius);
  }
  return planned;
}

/// The scene's window; by default one revolution where the surface repeats, and otherwise whole revolutions.
Window measured_window(const Scene& scene, const Promises& promises) {
  const Interval across = measured_span(scene);
  if (scene.window_along) return {*scene.window_along, across};
  const double feed = scene.last_cut().feed_per_rev;
  if (!promises.repeats_along) {
    // A file may fall short of whole revolutions by its rounding.
    const double slack = scene.stock_file ? scene.stock_file->solid->blur : 1e-9 * feed;
    const double length = feed * std::max(1.0, std::floor((scene.stock.length + slack) / feed));
    return {{0, scene.stock_file ? std::min(length, scene.stock.length) : length}, across};
  }
  // A smooth wall needs few rows, whatever its height.
  const Repeat repeat =
      promises.repeats_across && scene.last_cut().row_pitch() > 0 ? repeat_across(scene, across) : Repeat{};
  return {{0, feed}, across, true, repeat.period, repeat.period > 0 ? repeat.shift / repeat.period : 0};
}

/// All that does not depend on the operation.
Probe reported_surface(const Scene& scene, const Promises& promises) {
  Probe probe;
  probe.spacing.step = scene.last_cut().feed_per_rev;
  probe.spacing.least_gap = 8 * least_mesh_gap(stock_box(scene));
  probe.across_axis = across_axis(scene);
  probe.marks = mark_sizes(scene);
  probe.whole = {{0, scene.stock.length}, finished_span(scene)};
  probe.shown = {scene.window_along.value_or(probe.whole.along), measured_span(scene)};
  probe.is_narrowed = scene.window_along.has_value();
  probe.measured = measured_window(scene, promises);
  if (promises.repeats_along) probe.period_along = feed_period(scene);
  if (promises.repeats_across) probe.repeat = repeat_across(scene, probe.shown.across);
  probe.runs_on = {promises.runs_on, promises.runs_on};
  probe.nearest_passes_finish = promises.nearest_passes_finish;
  return probe;
}

/// Up a helix or along an arc, a moving cutter's marks wave across the feed too.
void expect_waves(const Scene& scene, const Track& track, Job& job) {
  Probe& probe = job.surface;
  const double radius = scene.cuts[track.cut].cutter.radius();
  const double wave =
      track.offset->wave_rad() * (scene.is_plane() ? radius : 1 / track.cutter->greatest_lag_rad_per_mm);
  probe.spacing.widest_gap = std::min(probe.spacing.widest_gap, wave);
  probe.marks.finest.y() = std::min(probe.marks.finest.y(), 2 * std::numbers::pi * wave);
  // A deeper cut would move in another way.
  if (!scene.is_plane() && track.sway().x() > kFaintSway) probe.runs_on[1] = false;
}

/// Enough of a job to carve its surface.
Job surface_job(const Planner& planner, const Promises& promises, const Motions& motions) {
  const Scene& scene = planner.scene;
  Job job;
  job.blank = blank_of(scene);
  job.toolpath = toolpath_of(planner, promises, motions);

  job.watcher = Watcher::current();
  job.surface = reported_surface(scene, promises);
  planner.plan_surface(job);
  for (const Track& track : job.toolpath.tracks()) {
    if (track.offset) expect_waves(scene, track, job);
  }
  // Nothing tells where a file's solid has its features, so its rows miss none that its grid could hold.
  if (scene.stock_file) job.surface.spacing.keep_within(2 * scene.voxel);
  return job;
}

}  // namespace

Job plan(const Scene& scene, const Promises& allowed) { return plan(scene, find_motions(scene), allowed); }

Job plan(const Scene& scene, const Motions& motions, const Promises& allowed) {
  check_can_carve(motions);
  const std::unique_ptr<Planner> planner = planner_for(scene);
  const Promises promises = promises_of(scene, motions, allowed);
  Job job = surface_job(*planner, promises, motions);
  check_window_fits(scene, job.surface.measured);
  for (int cut = 0; cut <= scene.last_index(); ++cut) job.cuts.push_back(planned_cut(*planner, job, cut));
  if (promises.is_tube) job.outlines = planner->outlines(job);
  job.probes = place_probes(scene, job);
  if (has_formed_wall(scene)) job.surface = formed_wall(scene, job);
  job.reaching = [scene, promises, motions](double across) {
    return surface_job(*planner_for(reaching(scene, across)), promises, motions);
  };
  return job;
}

}  // namespace millscape
