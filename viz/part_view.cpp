#include "viz/part_view.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "viz/captions.h"

namespace millscape {
namespace {

const Colour kUncutColour = Colour::Constant(0.8);
const Colour kUnknownColour = Colour::Constant(0.5);
const Colour kFaultColour(0.84, 0.15, 0.16);
constexpr size_t kMostMarks = 3;

PartColouring by_tool(const Scene& scene, const PartSurface& surface) {
  PartColouring colouring{"Tools",
                          "part",
                          "The part as the tools' envelopes leave it, by the tool that left each place.",
                          {{"uncut", kUncutColour}}};
  for (size_t tool = 0; tool < scene.cuts.size(); ++tool)
    colouring.swatches.push_back(
        {fmt::format("{}, Ø{:.4g}", scene.cuts[tool].tool_name, scene.cuts[tool].cutter.diameter),
         series_colour(tool)});
  const auto rapid = static_cast<int>(colouring.swatches.size());
  for (const Stroke* stroke : surface.strokes)
    colouring.kinds.push_back(stroke == nullptr ? 0 : stroke->is_rapid ? rapid : stroke->tool + 1);
  if (std::ranges::find(colouring.kinds, rapid) != colouring.kinds.end())
    colouring.swatches.push_back({"a rapid move", kFaultColour});
  return colouring;
}

PartColouring by_finish(Part& part) {
  const FinishMap& map = part.finish();
  const double limit = part.program().finish_limit.value_or(std::numeric_limits<double>::infinity());
  PartColouring colouring{"Finish",
                          "finish",
                          "h_max and any cusp between tracks, from one small probe in each patch.",
                          {{"uncut", kUncutColour}, {"not known", kUnknownColour}},
                          "Height",
                          "µm"};
  double highest = 1e-6;
  for (const FinishMap::Sample& sample : map.samples) highest = std::fmax(highest, sample.height());
  if (highest > limit)
    colouring.swatches.push_back({fmt::format("over {} µm", microns_text(limit)), kFaultColour});
  colouring.scale = {ColourMap::viridis, {0, 1000 * std::min(highest, limit)}};
  for (size_t triangle = 0; triangle < map.patches.size(); ++triangle) {
    const double height =
        map.patches[triangle] < 0 ? std::nan("") : map.samples[map.patches[triangle]].height();
    colouring.values.push_back(1000 * height);
    colouring.kinds.push_back(part.surface().strokes[triangle] == nullptr ? 0
                              : std::isnan(height)                        ? 1
                              : height > limit                            ? 2
                                                                          : -1);
  }
  return colouring;
}

PartColouring by_design(Part& part) {
  const double tolerance = part.program().design_tolerance;
  PartColouring colouring{
      "Design",
      "design",
      "Gouges, and the thickness of the material that is left on the design.",
      {{fmt::format("within {:g} mm", tolerance), kUncutColour}, {"gouged", kFaultColour}},
      "Left",
      "mm"};
  colouring.values = part.design_distances();
  double thickest = 2 * tolerance;
  for (const double distance : colouring.values) {
    colouring.kinds.push_back(distance > tolerance ? -1 : distance < -tolerance ? 1 : 0);
    thickest = std::max(thickest, distance);
  }
  colouring.scale = {ColourMap::viridis, {0, thickest}};
  return colouring;
}

}  // namespace

PartView part_view(Part& part) {
  PartView view{part.surface(), {by_tool(part.scene(), part.surface()), by_finish(part)}, {}};
  for (size_t index = 0; index < part.scene().probes.size(); ++index)
    view.marks.push_back({part.probe(index).placed.at, part.scene().probes[index].name, "Tools"});
  for (const Collision& collision :
       std::span(part.collisions()).first(std::min(part.collisions().size(), kMostMarks)))
    view.marks.push_back(
        {collision.at, fmt::format("{} hits, line {}", collision.kind, collision.stroke->line), "Tools"});
  if (const auto& samples = part.finish().samples; !samples.empty() && samples[0].height() > 0)
    view.marks.push_back(
        {samples[0].at,
         fmt::format("{:.3g} µm, line {}", 1000 * samples[0].height(), samples[0].stroke->line), "Finish"});
  if (!part.program().design) return view;
  view.colourings.push_back(by_design(part));
  if (!part.design().gouges.empty()) {
    const DesignCheck::Spot& deepest = part.design().gouges.front();
    view.marks.push_back({deepest.at, fmt::format("gouged by {:.3g} mm", -deepest.distance), "Design"});
  }
  return view;
}

}  // namespace millscape
