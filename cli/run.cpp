#include <fmt/format.h>

#include <algorithm>
#include <memory>

#include "api/files/cad_files.h"
#include "api/files/run_files.h"
#include "api/internals.h"
#include "cli/command.h"
#include "cli/progress_line.h"
#include "sim/report/csv_files.h"
#include "sim/report/report.h"
#include "sim/report/run_summary.h"

namespace millscape::cli {
namespace {

struct RunArguments {
  SceneArguments scene;
  std::string out;
  std::string write = kDefaultOutputs;
  bool timings = false;
};

Outcome outcome_of(Json report, Simulation& simulation, const RunArguments& arguments) {
  Summary summary = run_summary(report);
  if (!arguments.timings) return {report, summary};
  Summary::Figures timings;
  for (const auto& [stage, seconds] : simulation.timings_s()) {
    report["timing_s"][stage] = rounded(seconds, 4);
    timings.push_back({stage, fmt::format("{:.3f}", seconds), "s"});
  }
  return {report, summary.add(timings)};
}

Outcome run(const RunArguments& arguments) {
  const std::vector<OutputKind> kinds = outputs_in(arguments.write);
  const auto wants = [&](const char* word) {
    return std::ranges::find(kinds, word, &OutputKind::word) != kinds.end();
  };
  Simulator simulator(arguments.scene.path, arguments.scene.overrides);
  simulator.on_progress(ProgressLine::show);
  Simulation& simulation = SimulatorInternals::simulation_of(simulator);
  if (kinds.empty()) return outcome_of(Json::parse(simulator.report_json()), simulation, arguments);

  // First, whatever may refuse the scene.
  if (wants("step") || wants("sheet")) check_step_size(simulation);
  if (wants("vdb")) simulation.exact_workpiece();
  simulation.workpiece();
  Results results(folder_for(arguments.out, arguments.scene.path));
  results.document = Json::parse(simulator.report_json());
  workpiece_part().add(simulation, results.document);
  for_each_probe(simulation, "cells.csv", ".csv", [&](const Probe& probe, const std::string& name) {
    results.folder.write(name, cells_csv(simulation, probe));
  });
  if (simulation.scene().material) results.folder.write("forces.csv", forces_csv(simulation));
  RunOutput output{simulation, results, std::filesystem::path(arguments.scene.path).stem()};
  for (const OutputKind& kind : kinds) {
    results.check_way();
    simulation.timed("write_" + kind.word, [&] { kind.write(output); });
  }

  Outcome outcome = outcome_of(results.document, simulation, arguments);
  results.document = outcome.document;
  outcome.summary.add(results.commit());
  return {results.document, outcome.summary, output.status};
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
