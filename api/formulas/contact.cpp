#include <cmath>
#include <memory>

#include "api/files/result_folder.h"
#include "sim/formulas/contact_time.h"
#include "sim/report/loads.h"
#include "sim/version.h"

namespace millscape::cli {
namespace {

struct ContactArguments {
  Length diameter;
  Length corner_radius;
  std::optional<int> teeth;
  std::optional<double> helix;
  std::optional<double> wall_angle;
  Length depth;
  Length stepover;
  Length feed_per_tooth;
  std::optional<double> spindle_speed;
  std::optional<double> natural_period;
};

Outcome contact(const ContactArguments& arguments) {
  WallFinishing cut;
  cut.diameter = within("--diameter", arguments.diameter.mm, 0.01, 1000);
  cut.corner_radius = within("--corner-radius", arguments.corner_radius.mm, 1e-3, cut.diameter / 2);
  cut.helix_deg = within("--helix", arguments.helix, 0, 75);
  cut.depth = within("--depth", arguments.depth.mm, 1e-4, cut.corner_radius);
  // Beyond these the cut leaves the corner's arc, or its longest contact lies elsewhere than the model takes
  // it.
  cut.wall_angle_deg = within("--wall-angle", arguments.wall_angle, 0,
                              90 - degrees(std::asin(std::min(cut.half_width() / cut.corner_radius, 1.0))));
  cut.stepover = within("--stepover", arguments.stepover.mm, 1e-4, cut.half_width());
  cut.feed_per_tooth = within("--feed-per-tooth", arguments.feed_per_tooth.mm, 1e-4, cut.diameter / 4);
  Json document = new_report(regime_json(cut.contact_turn_rad(),
                                         static_cast<int>(within("--teeth", arguments.teeth, 1, 200)),
                                         within("--spindle-speed", arguments.spindle_speed, 1e-3, 1e7),
                                         within("--natural-period", arguments.natural_period, 1e-6, 1)));
  document["working_diameter_mm"] = rounded(cut.working_diameter());
  document["notes"] = {
      "This is the source's formula, which gave times 8 to 17% longer than those that it measured."};
  if (cut.corner_radius < cut.diameter / 2)
    document["notes"].push_back("The source has no figures for a bull nose to check it against.");
  return {document, Summary().add(regime_figures(document)).add_notes(document)};
}

}  // namespace

Command contact_command() {
  const auto arguments = std::make_shared<ContactArguments>();
  return {"contact",
          "Give a tooth's time in the cut on a thin wall, and the vibration regime",
          "--diameter 12 --corner-radius 6 --teeth 4 --helix 40 --wall-angle 10 --depth 0.5 --stepover 0.5 "
          "--feed-per-tooth 0.05 --spindle-speed 560 --natural-period 0.0023",
          {{"--diameter", &arguments->diameter, "Of the cutter", true},
           {"--corner-radius", &arguments->corner_radius, "Half the diameter is a ball", true},
           {"--teeth", &arguments->teeth, "How many", true},
           {"--helix", &arguments->helix, "On the rounded part, in degrees", true},
           {"--wall-angle", &arguments->wall_angle,
            "Between the axis and the wall, in degrees, with the tip leaning in", true},
           {"--depth", &arguments->depth, "The stock to remove, normal to the wall", true},
           {"--stepover", &arguments->stepover, "Between passes", true},
           {"--feed-per-tooth", &arguments->feed_per_tooth, "Along a pass", true},
           {"--spindle-speed", &arguments->spindle_speed, "In rpm", true},
           {"--natural-period", &arguments->natural_period, "Of the wall, in seconds", true}},
          [arguments] { return contact(*arguments); }};
}

}  // namespace millscape::cli
