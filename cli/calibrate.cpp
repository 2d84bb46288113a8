#include <fmt/format.h>

#include <memory>
#include <set>

#include "cli/results.h"
#include "sim/io/error.h"
#include "sim/io/number.h"
#include "sim/io/progress.h"
#include "sim/io/text.h"
#include "sim/report/loads.h"
#include "sim/scene/scene_json.h"
#include "sim/version.h"
#include "viz/captions.h"
#include "viz/page/load_plots.h"

namespace millscape::cli {
namespace {

struct CalibrateArguments {
  SceneArguments scene;
  PageOutput output;
  std::vector<std::string> files;
  std::vector<std::string> feeds;
  std::string axes = "Fx,Fy,Fz";
  std::string unit;
};

std::vector<ForceRecord> records_for(const CalibrateArguments& arguments) {
  const std::vector<std::string> axes = items_of({arguments.axes});
  std::set<std::string> columns;
  for (const std::string& axis : axes) columns.insert(lower_case(axis.substr(axis.starts_with('-') ? 1 : 0)));
  if (axes.size() != 3 || columns.size() != 3)
    throw InputError("--axes: name three different columns, as in Fy,Fx,Fz");
  if (!arguments.unit.empty() && !newtons_per_unit(arguments.unit))
    throw InputError("--unit: must be N, daN, kN or lbf");
  const std::vector<std::string> feeds = items_of(arguments.feeds);
  std::vector<std::pair<std::filesystem::path, double>> cuts;
  if (arguments.files.size() == 1 && feeds.empty()) cuts = listed_cuts(Table(arguments.files[0]));
  if (cuts.empty() && feeds.size() != arguments.files.size())
    throw InputError(
        "--feed-per-tooth: give one for each file; or in place of the files, one table with the columns file "
        "and feed_per_tooth_mm");
  for (size_t i = 0; i < feeds.size(); ++i)
    cuts.emplace_back(arguments.files[i], length_in("--feed-per-tooth", feeds[i]));
  std::vector<ForceRecord> records;
  for (const auto& [path, feed] : cuts)
    records.emplace_back(read_force_record(Table(path), axes, newtons_per_unit(arguments.unit)))
        .feed_per_tooth = feed;
  return records;
}

Json cut_json(const ForceRecord& record, const CalibratedCut& cut) {
  Json json{{"file", record.name},
            {"feed_per_tooth_mm", record.feed_per_tooth},
            {"measured_mean_N", xyz_json(cut.measured_mean)},
            {"simulated_mean_N", xyz_json(cut.simulated.force.rowwise().mean())}};
  if (cut.measured_revolution.size() == 0) return json;
  const double peak = cut.measured_revolution.colwise().norm().maxCoeff();
  const double simulated_peak = cut.simulated_revolution.colwise().norm().maxCoeff();
  const double rms =
      std::sqrt((cut.measured_revolution - cut.simulated_revolution).colwise().squaredNorm().mean());
  json.update({{"measured_peak_N", figure(peak, 4)},
               {"simulated_peak_N", figure(simulated_peak, 4)},
               {"peak_error_percent", figure(100 * (simulated_peak / peak - 1), 3)},
               {"rms_error_N", figure(rms, 4)},
               {"rms_error_percent_of_peak", figure(100 * rms / peak, 3)}});
  return json;
}

Summary calibration_summary(const Json& document) {
  Summary::Figures figures;
  for (const std::string key : kLinearEdgeKeys) {
    const Json& deviation = document["uncertainty"][key];
    figures.push_back({key, value_text(document["material"][key]), key.ends_with('c') ? "N/mm²" : "N/mm",
                       deviation.is_null() ? "" : " ± " + value_text(deviation, "{:.2g}")});
  }
  Json rows = Json::array();
  for (const Json& cut : document["cuts"]) rows.push_back(flattened(cut));
  return Summary()
      .add(figures)
      .add_table(rows, {{"mm/tooth", "feed_per_tooth_mm"},
                        {"mean X N", "measured_mean_N.x"},
                        {"fit", "simulated_mean_N.x"},
                        {"Y N", "measured_mean_N.y"},
                        {"fit", "simulated_mean_N.y"},
                        {"Z N", "measured_mean_N.z"},
                        {"fit", "simulated_mean_N.z"},
                        {"peak N", "measured_peak_N"},
                        {"simulated", "simulated_peak_N"},
                        {"rms error N", "rms_error_N"}})
      .add_notes(document);
}

Outcome calibrate_law(const CalibrateArguments& arguments) {
  Scene scene = arguments.scene.source().scene();
  const std::vector<ForceRecord> records = records_for(arguments);
  const Progress progress("calibrating");
  const Calibration calibration = calibrate(scene, records);
  const auto& found = calibration.coefficients;
  if (!(found[0] >= 10 && found[1] > -0.2 * found[0] && found[1] < 1.5 * found[0])) {
    throw InputError(fmt::format(
        "these cuts give Ktc = {:.0f} and Krc = {:.0f} N/mm², which no material has. Check that the feeds "
        "are in the files' order, that the scene is the cut that was made, and that --axes, now {}, names "
        "the force on the cutter along X (the feed), Y and Z. In a slot, mean X is negative, and mean Y "
        "positive and larger. A minus reverses a column: --axes=Fy,-Fx,Fz",
        found[0], found[1], arguments.axes));
  }
  Material& material = scene.material.emplace(Material{Law::linear_edge, "", {}});
  Json document = new_report({{"material", {{"law", "linear-edge"}}}});
  for (int i = 0; i < 6; ++i) {
    document["material"][kLinearEdgeKeys[i]] =
        material.constants.emplace_back(kLinearEdgeKeys[i], rounded(found[i], 5)).second;
    document["uncertainty"][kLinearEdgeKeys[i]] = figure(calibration.deviations[i], 2);
  }
  for (size_t i = 0; i < records.size(); ++i)
    document["cuts"].push_back(cut_json(records[i], calibration.cuts[i]));
  document["notes"] = {
      fmt::format("The coefficients are fitted to the mean forces, which are {}.", kForceConvention),
      calibration.cuts[0].measured_revolution.size() > 0
          ? "Peaks and errors are against the mean of each record's revolutions, turned to match. They were "
            "not fitted."
          : "The forces over a revolution are not compared: that needs cut.spindle_speed, and a column of "
            "times in s or ms."};
  if (found.segment<2>(3).minCoeff() < 0 || found[1] > found[0])
    warn(document,
         "Krc above Ktc, or a negative Kte or Kre, is unusual: is the scene the cut that was made?");
  document["scene"] = scene_json(scene);
  const Summary summary = calibration_summary(document);
  return arguments.output.deliver({document, summary}, arguments.scene.path, "-calibrated", [&] {
    const std::vector<Plot> plots = calibration_plots(calibration, records);
    Page page(std::filesystem::path(arguments.scene.path).stem().string() + ": calibration", describe(scene));
    PageOutput::Files files = page_files(
        page.add(summary).plots(plots).section("The calibrated scene").listing(scene_toml(scene)), plots);
    files.emplace_back("calibrated.toml", scene_toml(scene));
    return files;
  });
}

}  // namespace

Command calibrate_command() {
  const auto arguments = std::make_shared<CalibrateArguments>();
  return {"calibrate", "Find the six linear-edge coefficients from a dynamometer's records of slot cuts",
          "scenes/slot.toml slow.csv middle.csv fast.csv --feed-per-tooth 0.025,0.075,0.125 --axes Fy,Fx,Fz",
          arguments->scene.options(arguments->output.options(
              "out/ and the scene's name with -calibrated",
              {{"FILE", &arguments->files,
                "A record of steady cutting for each feed; or one table of them, with the columns file and "
                "feed_per_tooth_mm",
                true},
               {"--feed-per-tooth", &arguments->feeds, "For each record, with commas between"},
               {"--axes", &arguments->axes,
                "The columns with the force on the cutter along X, Y and Z; by default Fx,Fy,Fz. A minus "
                "reverses one"},
               {"--unit", &arguments->unit, "Of forces in a file that states none: N, daN, kN or lbf"}})),
          [arguments] { return calibrate_law(*arguments); }};
}

}  // namespace millscape::cli
