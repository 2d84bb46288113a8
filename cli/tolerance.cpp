#include <memory>

#include "cli/study_arguments.h"

namespace millscape::cli {
namespace {

struct ToleranceArguments : ToleranceOptions {
  SceneArguments scene;
  StudyArguments study{"tolerance"};
};

}  // namespace

Command tolerance_command() {
  const auto arguments = std::make_shared<ToleranceArguments>();
  return {"tolerance", "Draw cutters with random errors, and give the spread of their figures",
          "scenes/nr.toml --spread cutter.runout=5um --spread cutter.eccentricity=3um --limit h_max=80 "
          "--samples 200",
          arguments->scene.options(arguments->study.options(
              {{"--spread", &arguments->spreads,
                "KEY=SIGMA, or KEY=uniform:HALF_WIDTH, round the scene's value; may be repeated", true},
               {"--limit", &arguments->limits,
                "FIGURE=VALUE, or FIGURE>=VALUE: gives the share of cutters within all such"},
               {"--samples", &arguments->samples, "How many cutters; by default 500"},
               {"--seed", &arguments->seed, "By default 1"}})),
          [arguments](const Monitor& monitor) {
            return tolerance(arguments->scene.data(), *arguments,
                             arguments->study.begin(arguments->scene, monitor), monitor);
          }};
}

}  // namespace millscape::cli
