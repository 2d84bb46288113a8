#include <memory>

#include "cli/page_output.h"

namespace millscape::cli {
namespace {

struct SawArguments : SawOptions {
  PageOutput output;
};

}  // namespace

Command saw_command() {
  const auto arguments = std::make_shared<SawArguments>();
  return {"saw", "Give the working angles and the chip of a disk cutter with alternating bevelled teeth",
          "--rake 10 --clearance 12 --bevel 15 --feed-per-tooth 0.1 --angle 30",
          arguments->output.options(
              "out/saw", {{"--rake", &arguments->rake_deg, "In degrees, in the disk's plane", true},
                          {"--clearance", &arguments->clearance_deg, "Likewise", true},
                          {"--bevel", &arguments->bevel_deg,
                           "Of the flank, in degrees from the axis; 0 is a square tooth", true},
                          {"--feed-per-tooth", length(arguments->feed_per_tooth_mm), "Of the disk", true},
                          {"--angle", &arguments->angle_deg,
                           "Of the tooth from the feed's direction; by default where the chip is thickest"},
                          {"--diameter", length(arguments->diameter_mm),
                           "With --depth, sets the arc of contact; by default it is a quarter turn"},
                          {"--depth", length(arguments->depth_mm), "Of the cut"}}),
          [arguments](const Monitor& monitor) {
            return arguments->output.deliver(saw(*arguments, monitor), "saw", "");
          }};
}

}  // namespace millscape::cli
