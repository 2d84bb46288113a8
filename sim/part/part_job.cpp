#include "sim/part/part_job.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <random>

#include "sim/plan/tracks.h"

namespace millscape {
namespace {

/// The first line on which each of some things is so.
using FirstLines = std::map<std::string, int>;

/// A program does not say where home is, but it cannot lie below the stock's top.
void keep_home_clear(Stroke& stroke, double top, FirstLines& remarks) {
  if (!stroke.is_rapid) return;
  for (const auto& [end, is_at_home] :
       {std::pair(&stroke.from, stroke.is_at_home[0]), {&stroke.to, stroke.is_at_home[1]}}) {
    if (!is_at_home || end->z() >= top) continue;
    end->z() = top;
    remarks.try_emplace(
        "Home, where the tool starts and where G28 and G53 take it, is taken to lie above the stock",
        stroke.line);
  }
}

/// Empty if the teeth can be followed.
std::string_view why_unmarked(const Stroke& stroke, const Cutter& cutter) {
  if (stroke.spin == 0) return "the spindle stopped";
  if (stroke.speed_rpm == 0) return "no spindle speed";
  if (stroke.feed_mm_per_min == 0) return "no feed";
  const double feed = stroke.feed_mm_per_min / stroke.speed_rpm;
  if (feed > cutter.radius()) return "a feed of more than the tool's radius per revolution";
  return feed < kLeastFeedPerTooth * cutter.teeth ? "a feed of less than 0.1 µm per tooth" : "";
}

void set_feed(Stroke& stroke, const Cutter& cutter, FirstLines& remarks) {
  if (stroke.is_rapid) return;
  if (const std::string_view reason = why_unmarked(stroke, cutter); !reason.empty()) {
    remarks.try_emplace(
        fmt::format("Moves with {} are cut by the tool's envelope alone, and have no marks and no forces",
                    reason),
        stroke.line);
    return;
  }
  stroke.feed_per_rev = stroke.feed_mm_per_min / stroke.speed_rpm;
  if (stroke.spin < 0)
    remarks.try_emplace("Under M4 the cutter is taken to be the mirror image of the one that is described",
                        stroke.line);
}

/// The spindle keeps its phase through a run, and starts each with a new one.
void set_turns(std::vector<Stroke>& strokes, std::int64_t seed) {
  std::mt19937_64 dice(static_cast<std::uint64_t>(seed));
  const Stroke* before = nullptr;
  int runs = 0;
  for (Stroke& stroke : strokes) {
    const bool runs_on = before != nullptr && before->tool == stroke.tool && before->spin == stroke.spin;
    if (stroke.has_marks()) {
      stroke.run = runs_on ? runs : ++runs;
      stroke.start_turn = runs_on ? before->start_turn + before->turns_rad()
                                  : 2 * std::numbers::pi * std::ldexp(static_cast<double>(dice()), -64);
    }
    before = stroke.has_marks() ? &stroke : nullptr;
  }
}

}  // namespace

PartJob plan_part(const Scene& scene) {
  const Program& program = *scene.program;
  PartJob job{
      {program.stock, scene.stock_file ? scene.stock_file->solid : nullptr}, {}, {}, {}, Watcher::current()};
  const double top = program.stock.max().z();
  std::vector<double> reaches(scene.cuts.size());
  FirstLines remarks;
  double distance = 0;
  for (size_t use = 0; use < program.uses.size(); ++use) {
    const int tool = program.use_tools[use];
    if (tool < 0) continue;
    for (const ProgramMove& move : program.uses[use].moves) {
      Stroke stroke{move, tool, distance};
      keep_home_clear(stroke, top, remarks);
      if (stroke.length() < 1e-9) continue;
      set_feed(stroke, scene.cuts[tool].cutter, remarks);
      distance += stroke.is_rapid ? 0 : stroke.length();
      reaches[tool] = std::max(reaches[tool], top - stroke.bounds().min().z());
      job.strokes.push_back(stroke);
    }
  }
  set_turns(job.strokes, program.seed);
  for (size_t tool = 0; tool < reaches.size(); ++tool) {
    Cut cut = scene.cuts[tool];
    cut.axial_depth = reaches[tool];
    job.tools.push_back(
        {{cut.cutter, reaches[tool] + cut.cutter.diameter}, mounted(cut, ToothEnd::end_edge), reaches[tool]});
  }
  for (const auto& [text, line] : remarks)
    job.notes.push_back(fmt::format("{} (first on line {}).", text, line));
  return job;
}

}  // namespace millscape
