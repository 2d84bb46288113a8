#include <fmt/format.h>

#include "api/files/result_folder.h"
#include "sim/base/error.h"
#include "sim/base/progress.h"
#include "sim/report/loads.h"
#include "sim/scene/scene_json.h"
#include "sim/version.h"
#include "viz/captions.h"
#include "viz/web/load_plots.h"

namespace millscape {
namespace {

std::vector<ForceRecord> records_for(const CalibrateOptions& options) {
  if (options.sample_rate_hz) within("--sample-rate", options.sample_rate_hz, 1e-3, 1e9);
  if (options.newtons_per_unit) within("--unit", options.newtons_per_unit, 1e-9, 1e9);
  if (!(options.from_s.value_or(-1e300) < options.to_s.value_or(1e300)))
    throw InputError("--from: must be before --to");
  const std::vector<double>& feeds = options.feeds_per_tooth_mm;
  std::vector<std::pair<std::filesystem::path, double>> cuts;
  if (options.files.size() == 1 && feeds.empty()) cuts = listed_cuts(Table(options.files[0]));
  if (cuts.empty() && (feeds.empty() || feeds.size() != options.files.size()))
    throw InputError(
        "--feed-per-tooth: give one for each file; or in place of the files, one table with the columns file "
        "and feed_per_tooth_mm");
  for (size_t i = 0; i < feeds.size(); ++i) cuts.emplace_back(options.files[i], feeds[i]);
  const std::vector<std::string> axes(options.axes.begin(), options.axes.end());
  std::vector<ForceRecord> records;
  for (const auto& [path, feed] : cuts) {
    records.push_back(read_force_record(Table(path), axes, options.newtons_per_unit, options.sample_rate_hz));
    records.back().feed_per_tooth = feed;
  }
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
  if (calibration.coefficients[2] * cut.cutter.mean_helix_deg() > 0)
    notes.back() +=
        " The sign of this Kac is opposite to the one that the helix should give: check the sign of Z in "
        "--axes.";
  const auto any = [&](const auto& test) { return std::ranges::any_of(calibration.cuts, test); };
  if (any([](const CalibratedCut& one) { return one.steady.air_samples == 0; }))
    notes.emplace_back(
        "Where a record does not start or end with the cutter in the air, its zero cannot be checked, and is "
        "used as recorded.");
  if (any([](const CalibratedCut& one) { return one.steady.is_unchecked; }))
    notes.emplace_back(
        "Where a record's revolutions cannot be told apart, the whole record is taken as steady cutting. To "
        "find where the cutter is in the air, give cut.spindle_speed, and either a column of times in s or "
        "ms or --sample-rate.");
  notes.emplace_back(
      calibration.cuts[0].measured_revolution.size() > 0
          ? "The peaks and errors compare the simulation with each record's average revolution, shifted in "
            "angle to match. The coefficients were not fitted to them."
          : "The forces over a revolution are not compared. That needs cut.spindle_speed, records longer "
            "than one revolution, and either a column of times in s or ms or --sample-rate.");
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

/// With the calibrated scene's text.
std::pair<std::string, Outcome> calibration_outcome(const SceneSource& source,
                                                    const CalibrateOptions& options) {
  Scene scene = source.scene();
  std::vector<ForceRecord> records = records_for(options);
  const Progress progress("calibrating");
  const Calibration calibration = calibrate(scene, records, {options.from_s, options.to_s});
  Json document = new_report({{"material", {{"law", "linear-edge"}}}});
  for (size_t i = 0; i < records.size(); ++i) {
    for (const std::string& warning : calibration.cuts[i].steady.warnings)
      warn(document, fmt::format("{}: {}", records[i].name, warning));
  }
  const auto& found = calibration.coefficients;
  if (!(found[0] >= 10 && found[1] > -0.2 * found[0] && found[1] < 1.5 * found[0])) {
    throw InputError(fmt::format(
        "these cuts give Ktc = {:.0f} and Krc = {:.0f} N/mm², which no material has. Check that the feeds "
        "are in the files' order, that the scene describes the cut that was made, and that --axes, now {}, "
        "names the force on the cutter along X (the feed), Y and Z. In a slot, mean X is negative, and mean "
        "Y positive and larger. A minus reverses a column: --axes=Fy,-Fx,Fz",
        found[0], found[1], fmt::join(options.axes, ",")));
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
         "Krc above Ktc, or a negative Kte or Kre, is unusual: check that the scene describes the cut that "
         "was made");
  document["scene"] = scene_json(scene);
  const Summary summary = calibration_summary(document);
  const std::string toml = scene_toml(scene);
  Page head(source.path().stem().string() + ": calibration", describe(scene));
  head.add(summary);
  head.add(Summary().add_warnings(document));
  auto files = [=, records = std::move(records)] {
    const std::vector<Plot> plots = calibration_plots(calibration, records);
    Files made = page_files(Page(head).plots(plots).section("The calibrated scene").listing(toml));
    made.emplace_back("calibrated.toml", toml);
    return made;
  };
  return {toml, {document, summary, Verdict::done, std::move(files)}};
}

}  // namespace

FittedScene calibrate(const SceneData& scene, const CalibrateOptions& options, const Monitor& monitor) {
  const auto [toml, outcome] = watched(
      monitor, scene, [&](const SceneSource& source) { return calibration_outcome(source, options); });
  return {SceneData::from_toml(toml), Internals::report_of(outcome, monitor)};
}

}  // namespace millscape
