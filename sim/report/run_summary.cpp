#include "sim/report/run_summary.h"

#include <fmt/format.h>

#include <algorithm>

#include "sim/report/dynamics.h"
#include "sim/report/loads.h"
#include "sim/report/planes.h"

namespace millscape {
namespace {

/// Of a cut, or of a probe, which has no chips.
void add_teeth(const Json& owner, Summary& summary) {
  Json rows = owner["cells"];
  for (size_t tooth = 0; tooth < rows.size(); ++tooth) {
    if (owner.contains("chips")) rows[tooth].update(owner["chips"][tooth]);
    rows[tooth]["area_share"] = 100 * rows[tooth]["area_share"].get<double>();
  }
  std::vector<Summary::Column> columns{{"tooth", "tooth"},
                                       {"share %", "area_share", "{:.1f}"},
                                       {"A mm", "length_mm", "{:.3f}"},
                                       {"B mm", "width_mm", "{:.3f}"},
                                       {"E mm", "shift_mm", "{:.3f}"}};
  if (owner.contains("chips"))
    columns.insert(
        columns.end(),
        {{"chip mm³", "volume_mm3"}, {"pieces", "pieces"}, {"thickest mm", "max_thickness_mm", "{:.3g}"}});
  summary.add_table(rows, columns);
}

constexpr const char* kCellKey =
    "The share is of the surface's area. A cell is the mark that one tooth leaves in one revolution: A is "
    "its length along the feed, B its width across the feed, and E how far along the feed it lies from the "
    "previous tooth's cell.";

/// One line for each cut.
void add_cuts(const Json& report, Summary& summary) {
  Json rows = Json::array();
  bool breaks = false;
  for (const Json& cut : report["cuts"]) {
    Json& row = rows.emplace_back(flattened(cut));
    row["area_share"] = 100 * cut["area_share"].get<double>();
    double volume = 0;
    double thickest = 0;
    for (const Json& chip : cut["chips"]) {
      volume += chip["volume_mm3"].get<double>();
      thickest = std::max(thickest, chip["max_thickness_mm"].get<double>());
    }
    row.update({{"volume", volume}, {"thickest", thickest}});
    const Json safety = row.value("strength.safety_factor", Json());
    breaks = breaks || (safety.is_number() && safety < 1);
  }
  std::vector<Summary::Column> columns{{"cut", "cut"},
                                       {"share %", "area_share", "{:.1f}"},
                                       {"chips mm³/rev", "volume"},
                                       {"thickest mm", "thickest", "{:.3g}"}};
  for (const Summary::Column& column : {Summary::Column{"peak N", "forces.peak_force_N"},
                                        {"peak N·m", "forces.peak_torque_Nm"},
                                        {"safety factor", "strength.safety_factor", "{:.3g}"},
                                        {"motion", "dynamics.verdict"},
                                        {"vibration", "contact.regime"}}) {
    if (std::ranges::any_of(rows, [&](const Json& row) { return row.contains(column.key); }))
      columns.push_back(column);
  }
  summary.add_table(rows, columns);
  if (breaks) summary.add("THE CUTTER BREAKS in each cut whose safety factor is below 1.");
  const Json& finishing = report["finishing"];
  summary.add(
      fmt::format("Earlier cuts leave {:.1f}% of the surface. The last cut goes {:.4f} mm deeper than they "
                  "do, and {:.4f} mm "
                  "would remove all their marks within its reach.",
                  100 * finishing["surviving_share"].get<double>(), finishing["allowance_mm"].get<double>(),
                  finishing["least_allowance_mm"].get<double>()));
}

Summary::Figures surface_figures(const Json& surface, bool is_bent) {
  const Json& highest = surface["highest"];
  const bool on_wall = highest.contains("z_mm");
  Summary::Figures figures{
      {"h_max", value_text(surface["h_max_um"]), "µm",
       fmt::format(fmt::runtime(is_bent ? "highest at {0:.3f} along the feed, {2:.3f} mm across"
                                        : "highest at X = {:.3f}, {} = {:.3f} mm"),
                   highest["x_mm"].get<double>(), on_wall ? 'Z' : 'Y',
                   highest[on_wall ? "z_mm" : "y_mm"].get<double>())}};
  if (surface.contains("h_max_range_um")) {
    const std::array<double, 2> range = surface["h_max_range_um"];
    figures.push_back({"h_max range", fmt::format("{:.3g}-{:.3g}", range[0], range[1]), "µm",
                       "for other crest radii, since none was given"});
  }
  if (!surface["h_max_formula_um"].is_null())
    figures.push_back(
        {"h_max formula", value_text(surface["h_max_formula_um"]), "µm", surface["h_max_formula"]});
  figures.push_back({"Sa", value_text(surface["Sa_um"]), "µm", "unfiltered"});
  figures.push_back({"Sq", value_text(surface["Sq_um"]), "µm", "unfiltered"});
  figures.push_back({"mean height", value_text(surface["mean_height_um"]), "µm",
                     "above the nominal surface; negative is overcut"});
  return figures;
}

/// Of a report, or of one of its probes.
Summary::Figures finish_figures(const Json& owner) {
  Summary::Figures figures = roughness_figures(owner["roughness"], direction_names(owner));
  std::ranges::move(surface_figures(owner["surface"], owner.contains("line")), std::back_inserter(figures));
  return figures;
}

}  // namespace

DirectionNames direction_names(const Json& report) {
  return {
      {"along_feed", "along the feed"},
      {"across_feed", report["surface"]["highest"].contains("z_mm") ? "along the axis" : "across the feed"}};
}

Summary::Figures headline_figures(const Json& report) {
  Summary::Figures figures{
      {"h_max", value_text(report["surface"]["h_max_um"]), "µm", "lowest to highest point"},
      {"Ra", value_text(report["roughness"]["Ra_um"], "{:.3g}"), "µm", "of the roughest trace"},
      {"Rz", value_text(report["roughness"]["Rz_um"], "{:.3g}"), "µm", "of the roughest trace"}};
  if (report.contains("forces"))
    figures.push_back({"peak force", value_text(report["forces"]["peak_force_N"]), "N",
                       serration_saving(report, "peak_force_N")});
  if (report.contains("form"))
    figures.push_back(
        {"form error", value_text(report["form"]["greatest_um"], "{:.3g}"), "µm", "against a rigid cut"});
  if (report.contains("dynamics") && !report["dynamics"]["modes"].empty())
    figures.push_back({"motion", value_text(report["dynamics"]["verdict"]), ""});
  return figures;
}

Summary probe_summary(const Json& probe) {
  Summary summary;
  const std::array<double, 3> at = probe["at_mm"];
  summary.add(Summary::Heading{
      fmt::format("Probe {}, at ({:g}) mm", probe["name"].get<std::string>(), fmt::join(at, ", "))});
  const bool has_line = probe.value("line", Json()).is_number();
  if (has_line)
    summary.add(
        fmt::format("Line {} left it{}.", probe["line"].get<int>(),
                    probe["tool"].is_null() ? "" : fmt::format(", with tool {}", probe["tool"].get<int>())));
  if (probe["cells"].empty())
    return summary.add(has_line ? "Its marks are not known." : "No cut has shaped the part there.");
  if (probe["surface"]["h_max_um"] < 1e-6) return summary.add("The model leaves no marks there.");
  Summary::Figures figures = finish_figures(probe);
  if (probe.value("cusp_um", 0.0) > 0)
    figures.push_back(
        {"cusp", value_text(probe["cusp_um"]), "µm", "between the tracks, and in none of the figures above"});
  add_teeth(probe, summary.add(figures));
  return summary;
}

Summary run_summary(const Json& report) {
  Summary::Figures figures = finish_figures(report);
  std::ranges::move(plane_figures(report), std::back_inserter(figures));
  if (report.contains("workpiece"))
    figures.push_back({"workpiece", value_text(report["workpiece"]["volume_mm3"]), "mm³"});
  Summary summary;
  summary.add(figures).add(dynamics_summary(report));
  if (report.contains("cuts")) {
    add_cuts(report, summary);
    summary.add(Summary::Heading{"The last cut"});
  }
  add_teeth(report, summary);
  summary.add(kCellKey).add(loads_summary(report));
  for (const Json& probe : report.value("probes", Json::array())) summary.add(probe_summary(probe));
  return summary.add_notes(report);
}

Summary earlier_cuts_summary(const Json& report) {
  Summary summary;
  const Json cuts = report.value("cuts", Json::array());
  for (size_t cut = 0; cut + 1 < cuts.size(); ++cut) {
    summary.add(Summary::Heading{fmt::format("Cut {}", cut + 1)});
    add_teeth(cuts[cut], summary);
    summary.add(dynamics_summary(cuts[cut])).add(loads_summary(cuts[cut]));
  }
  return summary;
}

}  // namespace millscape
