#include <fmt/core.h>

#include <cmath>

#include "api/files/result_folder.h"
#include "sim/base/error.h"
#include "sim/version.h"
#include "viz/web/saw_drawings.h"

namespace millscape {
namespace {

Json tooth_json(const SawTooth& tooth, double feed_per_tooth, double angle_deg) {
  return {{"bevel_deg", tooth.bevel_deg + 0.0},
          {"inclination_deg", rounded(tooth.inclination_deg(), 10)},
          {"normal_rake_deg", rounded(tooth.normal_rake_deg(), 10)},
          {"normal_clearance_deg", rounded(tooth.normal_clearance_deg(), 10)},
          {"plan_angle_deg", rounded(tooth.plan_angle_deg(), 10)},
          {"wedge_deg", rounded(tooth.wedge_deg(), 10)},
          {"chip_thickness_mm", rounded(tooth.chip_thickness(feed_per_tooth, angle_deg), 10)}};
}

/// From the feed's direction; the contact ends at 90°, at the bottom of the cut.
double entry_deg(const SawOptions& options) {
  if (options.diameter_mm.has_value() != options.depth_mm.has_value())
    throw InputError("--diameter and --depth go together: give both or neither");
  if (!options.diameter_mm) return 0;
  const double radius = within("--diameter", options.diameter_mm, 0.1, 5000) / 2;
  return degrees(std::asin(1 - within("--depth", options.depth_mm, 1e-4, radius) / radius));
}

Outcome saw_outcome(const SawOptions& options) {
  SawTooth tooth{within("--rake", options.rake_deg, -89, 89), 0,
                 within("--bevel", options.bevel_deg, -89, 89)};
  tooth.clearance_deg =
      within("--clearance", options.clearance_deg, 0.01, std::min(89.0, 89.99 - tooth.rake_deg));
  const double feed = within("--feed-per-tooth", options.feed_per_tooth_mm, 1e-5, 10);
  const double entry = entry_deg(options);
  const double angle = within("--angle", options.angle_deg.value_or(entry), -180, 180);

  Json document = new_report({{"angle_deg", rounded(angle)}});
  const bool cuts = angle <= 90 && angle >= (options.depth_mm ? entry : -90);
  const Json hands{tooth_json(tooth, cuts ? feed : 0, angle),
                   tooth_json(tooth.other_hand(), cuts ? feed : 0, angle)};
  document.update(hands[0]);
  document["other_hand"] = hands[1];
  std::vector<Vec2> thicknesses;
  for (int step = 0; step <= 18; ++step) {
    const double along = std::lerp(entry, 90, step / 18.0);
    const Vec2& point = thicknesses.emplace_back(along, tooth.chip_thickness(feed, along));
    document["arc"].push_back({{"angle_deg", rounded(along)}, {"chip_thickness_mm", rounded(point.y())}});
  }
  document["notes"] = {
      fmt::format("The angles are the static ones at the edge's outermost point, and are the same all over "
                  "the arc of contact. The chip thickness is given at {:.4g}° from the feed.",
                  angle),
      "The chip thickness is for a strip that every tooth cuts. Where only every second tooth cuts, as near "
      "the corners, the chip is twice as thick."};
  if (!cuts) warn(document, "--angle: the tooth is out of the cut there, and takes no chip");

  Summary summary;
  summary.add_table(hands, {{"bevel °", "bevel_deg"},
                            {"inclination °", "inclination_deg"},
                            {"normal rake °", "normal_rake_deg"},
                            {"normal clearance °", "normal_clearance_deg"},
                            {"plan angle °", "plan_angle_deg"},
                            {"chip mm", "chip_thickness_mm"}});
  summary
      .add_table(document["arc"],
                 {{"from the feed °", "angle_deg", "{:.1f}"}, {"chip mm", "chip_thickness_mm", "{:.4f}"}})
      .add_notes(document);
  return {document, summary, Verdict::done, [=] {
            std::vector<Plot> plots = saw_drawings(tooth);
            plots.push_back(Plot{"The chip over the arc of contact, for either hand",
                                 {"Angle from the feed (°)"},
                                 {"Thickness (mm)"}}
                                .add("", thicknesses));
            return page_files(
                Page("A slitting saw's tooth", "With alternating bevels").plots(plots).add(summary));
          }};
}

}  // namespace

Report saw(const SawOptions& options, const Monitor& monitor) {
  return reported(monitor, [&] { return saw_outcome(options); });
}

}  // namespace millscape
