#include <fmt/format.h>

#include <memory>

#include "api/files/result_folder.h"
#include "sim/base/error.h"
#include "sim/base/number.h"
#include "sim/base/progress.h"
#include "sim/report/loads.h"
#include "sim/scene/scene_json.h"
#include "sim/version.h"
#include "viz/captions.h"
#include "viz/web/load_plots.h"

namespace millscape::cli {
namespace {

struct CalibrateArguments {
  SceneArguments scene;
  PageOutput output;
  std::vector<std::string> files;
  std::vector<std::string> feeds;
  std::string axes = "Fx,Fy,Fz";
  std::string unit;
  SteadySpan span;
  std::optional<double> sample_rate;
};

std::vector<ForceRecord> records_for(const CalibrateArguments& arguments) {
  const std::vector<std::string> axes = items_of({arguments.axes});
  if (axes.size() != 3) throw InputError("--axes: name three different columns, as in Fy,Fx,Fz");
  if (arguments.sample_rate) within("--sample-rate", arguments.sample_rate, 1e-3, 1e9);
  if (!(arguments.span.from_s.value_or(-1e300) < arguments.span.to_s.value_or(1e300)))
    throw InputError("--from: must be before --to");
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
    records
        .emplace_back(
            read_force_record(Table(path), axes, newtons_per_unit(arguments.unit), arguments.sample_rate))
        .feed_per_tooth = feed;
  return records;
}

Json used_json(const ForceRecord& record, const SteadyCut& steady) {
  const auto time_at = [&](Eigen::Index sample) {
    return record.time_s.size() > 0 ? figure(record.time_s[sample], 8) : Json();
  };
  const Eigen::Index last = steady.first + steady.count - 1;
  return {{"from_s", time_at(steady.first)},
          {"to_s", time_at(last)},
          {"first_sample", steady.first + 1},
          {"samples", steady.count},
          {"of_samples", record.force.cols()},
          {"air_samples", steady.air_samples},
          {"zero_N", xyz_json((steady.zero.col(steady.first) + steady.zero.col(last)) / 2)},
          {"drift_N", xyz_json(steady.zero.rightCols<1>() - steady.zero.col(0))}};
}

std::vector<std::string> calibration_notes(const Calibration& calibration, const Cut& cut) {
  std::vector<std::string> notes{
      fmt::format("The coefficients are fitted to the mean forces, which are {}.", kForceConvention),
      kAxialConvention};
  if (calibration.coefficients[2] * cut.cutter.helix_deg > 0)
    notes.back() += " This Kac has the other sign than the helix gives: check the sign of Z in --axes.";
  const auto any = [&](const auto& test) { return std::ranges::any_of(calibration.cuts, test); };
  if (any([](const CalibratedCut& one) { return one.steady.air_samples == 0; }))
    notes.emplace_back("Where a record has no air at its ends, its own zero is trusted.");
  if (any([](const CalibratedCut& one) { return one.steady.is_unchecked; }))
    notes.emplace_back(
        "Where a record's revolutions cannot be told apart, all of it is taken as steady cutting. Air can "
        "only be found with cut.spindle_speed, and a column of times in s or ms, or --sample-rate.");
  notes.emplace_back(
      calibration.cuts[0].measured_revolution.size() > 0
          ? "Peaks and errors are against the mean of each record's revolutions, turned to match. They were "
            "not fitted."
          : "The forces over a revolution are not compared: that needs cut.spindle_speed, and more than a "
            "revolution "
            "with a column of times in s or ms, or --sample-rate.");
  return notes;
}

Json cut_json(const ForceRecord& record, const CalibratedCut& cut) {
  Json json{{"file", record.name},
            {"feed_per_tooth_mm", record.feed_per_tooth},
            {"used", used_json(record, cut.steady)},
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
      .add_table(rows, {{"record", "file"},
                        {"used from s", "used.from_s"},
                        {"to s", "used.to_s"},
                        {"samples", "used.samples"},
                        {"of", "used.of_samples"},
                        {"in air", "used.air_samples"},
                        {"zero X N", "used.zero_N.x"},
                        {"Y N", "used.zero_N.y"},
                        {"Z N", "used.zero_N.z"}})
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
  const Calibration calibration = calibrate(scene, records, arguments.span);
  Json document = new_report({{"material", {{"law", "linear-edge"}}}});
  for (size_t i = 0; i < records.size(); ++i) {
    for (const std::string& warning : calibration.cuts[i].steady.warnings)
      warn(document, fmt::format("{}: {}", records[i].name, warning));
  }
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
  for (int i = 0; i < 6; ++i) {
    document["material"][kLinearEdgeKeys[i]] =
        material.constants.emplace_back(kLinearEdgeKeys[i], rounded(found[i], 5)).second;
    document["uncertainty"][kLinearEdgeKeys[i]] = figure(calibration.deviations[i], 2);
  }
  for (size_t i = 0; i < records.size(); ++i)
    document["cuts"].push_back(cut_json(records[i], calibration.cuts[i]));
  document["notes"] = calibration_notes(calibration, scene.last_cut());
  if (found.segment<2>(3).minCoeff() < 0 || found[1] > found[0])
    warn(document,
         "Krc above Ktc, or a negative Kte or Kre, is unusual: is the scene the cut that was made?");
  document["scene"] = scene_json(scene);
  const Summary summary = calibration_summary(document);
  return arguments.output.deliver({document, summary}, arguments.scene.path, "-calibrated", [&] {
    const std::vector<Plot> plots = calibration_plots(calibration, records);
    Page page(std::filesystem::path(arguments.scene.path).stem().string() + ": calibration", describe(scene));
    page.add(summary);
    if (document.contains("warnings")) page.add(Summary().add(document["warnings"].get<Summary::Notes>()));
    PageOutput::Files files =
        page_files(page.plots(plots).section("The calibrated scene").listing(scene_toml(scene)), plots);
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
                "A record of a cut for each feed; or one table of them, with the columns file and "
                "feed_per_tooth_mm",
                true},
               {"--feed-per-tooth", &arguments->feeds, "For each record, with commas between"},
               {"--axes", &arguments->axes,
                "The columns with the force on the cutter along X, Y and Z, by heading or number; by default "
                "Fx,Fy,Fz. A minus "
                "reverses one, and Fx12+Fx34 sums two"},
               {"--from", &arguments->span.from_s,
                "Where each record's steady cut starts, in seconds; by default it is found"},
               {"--to", &arguments->span.to_s, "Where it ends"},
               {"--sample-rate", &arguments->sample_rate, "In Hz, for records that state no times"},
               {"--unit", &arguments->unit, "Of forces in a file that states none: N, daN, kN or lbf"}})),
          [arguments] { return calibrate_law(*arguments); }};
}

}  // namespace millscape::cli
