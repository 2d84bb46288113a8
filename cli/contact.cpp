#include <memory>

#include "cli/command.h"

namespace millscape::cli {

Command contact_command() {
  const auto arguments = std::make_shared<ContactOptions>();
  return {"contact",
          "Give a tooth's time in the cut on a thin wall, and the vibration regime",
          "--diameter 12 --corner-radius 6 --teeth 4 --helix 40 --wall-angle 10 --depth 0.5 --stepover 0.5 "
          "--feed-per-tooth 0.05 --spindle-speed 560 --natural-period 0.0023",
          {{"--diameter", length(arguments->diameter_mm), "Of the cutter", true},
           {"--corner-radius", length(arguments->corner_radius_mm), "Half the diameter is a ball", true},
           {"--teeth", &arguments->teeth, "How many", true},
           {"--helix", &arguments->helix_deg, "On the rounded part, in degrees", true},
           {"--wall-angle", &arguments->wall_angle_deg,
            "Between the axis and the wall, in degrees, with the tip leaning in", true},
           {"--depth", length(arguments->depth_mm), "The stock to remove, normal to the wall", true},
           {"--stepover", length(arguments->stepover_mm), "Between passes", true},
           {"--feed-per-tooth", length(arguments->feed_per_tooth_mm), "Along a pass", true},
           {"--spindle-speed", &arguments->spindle_speed_rpm, "In rpm", true},
           {"--natural-period", &arguments->natural_period_s, "Of the wall, in seconds", true}},
          [arguments](const Monitor&) { return contact(*arguments); }};
}

}  // namespace millscape::cli
