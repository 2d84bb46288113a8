#include <fmt/format.h>

#include <algorithm>
#include <memory>

#include "cli/command.h"
#include "cli/outputs.h"
#include "cli/text.h"
#include "sim/report/report.h"
#include "sim/scene/scene_file.h"
#include "viz/render/display.h"

namespace millscape::cli {
namespace {

struct RunArguments {
  SceneArguments scene;
  std::string out;
  std::string write = kDefaultOutputs;
  bool timings = false;
};

void warn(Json& report, const std::string& message) {
  fmt::print(stderr, "millscape: warning: {}\n", message);
  report["warnings"].push_back(message);
}

void write_files(Simulation& simulation, const std::vector<OutputKind>& kinds, Json& report,
                 OutputFolder& folder) {
  report["workpiece"] = {{"volume_mm3", rounded(simulation.volume())},
                         {"mesh_tolerance_mm", rounded(simulation.mesh_tolerance(), 3)}};
  folder.write_text("cells.csv", cells_csv(simulation));
  for (const OutputKind& kind : kinds) {
    try {
      simulation.timed("write_" + kind.word, [&] { kind.write(simulation, report, folder); });
    } catch (const NoDisplay& error) {
      warn(report, fmt::format("no pictures were written: {}", error.what()));
    }
  }
  report["files"] = folder.names();
  report["files"].push_back("report.json");
  if (const std::vector<std::string> earlier = earlier_files(folder); !earlier.empty()) {
    report["earlier_files"] = earlier;
    warn(report,
         fmt::format("these files in the folder are from an earlier run: {}", fmt::join(earlier, ", ")));
  }
}

Outcome run(const RunArguments& arguments) {
  const std::vector<OutputKind> kinds = outputs_in(arguments.write);
  const bool wants_voxels = std::ranges::find(kinds, "vdb", &OutputKind::word) != kinds.end();
  Simulation simulation(load_scene(arguments.scene.path, arguments.scene.overrides),
                        wants_voxels ? Keep::voxels : Keep::passes);

  std::optional<OutputFolder> folder;
  if (!kinds.empty()) {
    simulation.workpiece();  // First, since this refuses a stock that cannot fit.
    folder.emplace(arguments.out.empty() ? "out" / std::filesystem::path(arguments.scene.path).stem()
                                         : std::filesystem::path(arguments.out));
  }
  Json report = report_json(simulation);
  if (folder) write_files(simulation, kinds, report, *folder);
  if (arguments.timings) {
    for (const auto& [stage, seconds] : simulation.timings_s())
      report["timing_s"][stage] = rounded(seconds, 4);
  }
  std::string text = report_text(report);
  if (folder) {
    folder->write_text("report.json", json_text(report));
    folder->commit();
    text += fmt::format("\nWrote {} files to {}\n", report["files"].size(), folder->folder().string());
  }
  return {report, text};
}

}  // namespace

Command run_command() {
  const auto arguments = std::make_shared<RunArguments>();
  return {"run", "Carve a scene: figures, pictures and solids",
          "scenes/paper-0.6.toml --set cut.feed_per_rev=0.8 --write png,stl",
          arguments->scene.options({
              {"--out", &arguments->out, "The folder to write to; by default out/ and the scene's name"},
              {"--write", &arguments->write,
               fmt::format("A list of {}; by default {}", output_words(), kDefaultOutputs)},
              {"--timings", &arguments->timings, "Report how long each stage took"},
          }),
          [arguments] { return run(*arguments); }};
}

}  // namespace millscape::cli
