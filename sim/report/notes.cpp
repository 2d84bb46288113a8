#include "sim/report/notes.h"

#include <fmt/format.h>

#include <array>
#include <optional>

#include "sim/files/input.h"
#include "sim/forces/catalogue.h"
#include "sim/report/dynamics.h"
#include "sim/report/loads.h"
#include "sim/report/run_summary.h"
#include "sim/report/shape_notes.h"
#include "sim/scene/layout.h"

namespace millscape {
namespace {

constexpr const char* kMovingNote =
    "The surface is the envelope of the moving edges, and the chips are undeformed: there is no tearing or "
    "spring-back.";
constexpr const char* kClippedCells =
    "Where a tooth has no whole cell, the sizes given are those of cells cut off by the edge of the window.";

/// Where traces have to keep to the part.
std::optional<std::string> short_trace_note(const Filtering& filtering, const Json& traces,
                                            const std::string& subject) {
  if (traces.is_null()) return subject + " would cross too few marks, so they give no Ra or Rz.";
  const int wanted = filtering.sections.value_or(kStandardSections);
  if (traces["cutoff_mm"].is_null() ||
      traces["evaluation_length_mm"] > (wanted - 1e-3) * traces["cutoff_mm"].get<double>())
    return std::nullopt;
  return fmt::format(
      "{} are evaluated over {:.4g} mm, because they must stay on the machined surface. That is less than {} "
      "cut-offs of {:g} mm, and over so few marks Ra can be out by several percent.",
      subject, traces["evaluation_length_mm"].get<double>(), wanted, traces["cutoff_mm"].get<double>());
}

std::string gauge_note(const Json& gauge) {
  std::vector<std::string> runouts;
  for (const double runout : gauge["runout_mm"]) runouts.push_back(fmt::format("{:.1f}", 1000 * runout));
  std::string note =
      fmt::format("Gauge readings were split into a runout per tooth of {} µm", fmt::join(runouts, ", "));
  std::vector<std::string> unseen;
  if (gauge["eccentricity_mm"].is_null()) {
    unseen.emplace_back("eccentricity");
  } else {
    note += fmt::format(", an eccentricity of {:.1f} µm at {:.0f}°",
                        1000 * gauge["eccentricity_mm"].get<double>(),
                        gauge["eccentricity_angle_deg"].get<double>());
  }
  if (gauge["axis_tilt_deg"].is_null()) {
    unseen.emplace_back("a tilt of the axis");
  } else {
    note += fmt::format(", a tilt of the axis by {:.4f}° towards {:.0f}°",
                        gauge["axis_tilt_deg"].get<double>(), gauge["axis_tilt_angle_deg"].get<double>());
  }
  note += fmt::format(". These values match every reading to within {:.1f} µm. Datum: {}.",
                      gauge["worst_residual_um"].get<double>(), gauge["datum"].get<std::string>());
  if (!unseen.empty())
    note += fmt::format(" These readings cannot show {}, which would need readings at more heights.",
                        fmt::join(unseen, " or "));
  const double span = gauge["height_span_mm"];
  const double flute = gauge["flute_in_cut_mm"];
  if (unseen.size() < 2 && flute > 2 * span) {
    note += fmt::format(
        " Take care: the readings span {:g} mm of the {:g} mm of flute that cut, so an error in them grows "
        "up to {:.0f}-fold. Take readings further apart.",
        span, flute, flute / span);
  }
  return note;
}

void add_force_notes(const Cutter& own, const Json& report, std::vector<std::string>& notes) {
  const Json& scene = report["scene"];
  const Json& material = scene["material"];
  const Json& cutter = (scene.contains("cuts") ? scene["cuts"].back() : scene)["cutter"];
  notes.push_back(fmt::format("Forces are {}. {}", report["forces"]["convention"].get<std::string>(),
                              report.contains("dynamics") ? "They are those of the moving cutter."
                                                          : "The cutter is taken to be rigid."));
  if (material["law"] == "kienzle") {
    notes.push_back(
        fmt::format("Kienzle's law gives only the tangential force. The radial force is taken as {:g} times "
                    "the tangential, and the axial force as {:g} times the tangential.",
                    material["radial_ratio"].get<double>(), material["axial_ratio"].get<double>()));
  }
  if (const double helix = own.mean_helix_deg(); report["forces"]["axial_modelled"] == false && helix != 0) {
    notes.push_back(
        fmt::format("The axial pull of the helix is not modelled, so the force along Z is not a prediction. "
                    "To include the pull, give {}",
                    material["law"] == "kienzle"
                        ? fmt::format("material.axial_ratio: for this helix, the edge-wear law uses {:.2f}.",
                                      -kAxialShare * std::tan(radians(helix)))
                        : "material.Kac."));
  }
  if (material["law"] != "edge-wear" &&
      (report["forces"]["axial_modelled"] == true || own.greatest_lag_rad_per_mm() != 0))
    notes.emplace_back(kAxialConvention);
  if (material["law"] == "edge-wear") {
    notes.push_back(fmt::format(
        "The edge-wear law is fitted to published calculations for steel and a helix of 45°, not "
        "to measurements.{}",
        own.common_helix_deg() == 45 ? "" : " This cutter.helix is not 45°, so it is outside that range."));
  } else if (cutter.contains("flank_wear")) {
    notes.emplace_back("cutter.flank_wear has no effect: only the edge-wear law uses it.");
  }
  if (cutter.contains("edge_radius")) {
    notes.push_back(fmt::format("Chips thinner than {:.3g} µm, which is 1.75 edge radii, carry no force.",
                                1750 * cutter["edge_radius"].get<double>()));
  }
}

/// Small numbers of µm that lack their unit stay within the limits, as mm.
void add_runout_note(const Json& scene, std::vector<std::string>& notes) {
  constexpr double kGreatestUsual = 0.3;
  double greatest = 0;
  for (const Json& owner : scene.contains("cuts") ? scene["cuts"] : Json::array({scene})) {
    const Json& cutter = owner["cutter"];
    greatest = std::max(greatest, cutter.value("eccentricity", 0.0));
    for (const char* key : {"runout", "axial_runout"}) {
      for (const double runout : cutter.value(key, Json::array()))
        greatest = std::max(greatest, std::abs(runout));
    }
  }
  if (greatest > kGreatestUsual)
    notes.push_back(fmt::format(
        R"(A runout or eccentricity of {0:g} mm is very large. If micrometres were meant, write "{0:g} um".)",
        greatest));
}

void add_stock_notes(const SolidFile& file, const Json& report, std::vector<std::string>& notes) {
  const std::array<double, 3> size = report["stock"]["size_mm"];
  notes.push_back(
      fmt::format("The stock is {}, read in {}: {:g} × {:g} × {:g} mm along X, Y and Z. Depths count from "
                  "the faces of that box.{}",
                  as_utf8(file.path.filename().string()), file.unit.value_or("mm"), size[0], size[1], size[2],
                  file.unit ? "" : " If that is not its size, set stock.unit."));
  notes.push_back(
      fmt::format("Chip volumes and mean forces are means over {} revolutions spread along the part, as if "
                  "it were one of a row of identical parts cut end to end. Chip thicknesses and peak forces "
                  "are the greatest in those revolutions.",
                  report["stock"]["revolutions"].get<int>()));
  const double uncut = report["surface"]["uncut_share"];
  const double missing = report["surface"]["void_share"];
  if (uncut > missing)
    notes.push_back(
        fmt::format("{:.3g}% of the surface is the stock's original surface, which no tooth reached. It "
                    "counts in h_max and in the roughness. To leave it out, use a window or a probe.",
                    100 * (uncut - missing)));
  if (missing > 0)
    notes.push_back(
        fmt::format("The part has no material behind {:.3g}% of the surface. That area counts in "
                    "uncut_share, but is left out of all heights.",
                    100 * missing));
}

void add_roughness_notes(const Scene& scene, const Json& report, std::vector<std::string>& notes) {
  const Filtering& filtering = scene.roughness;
  const Json& window = report["surface"]["window"];
  const std::array<double, 2> span = window[window.contains("z_mm") ? "z_mm" : "y_mm"];
  const Json& across = report["roughness"]["across_feed"];
  notes.push_back(fmt::format(
      "Ra and Rz follow {}. They are means over parallel traces, each levelled by its own line and "
      "Gaussian-filtered{}.",
      filtering.standard == Standard::iso_21920 ? "ISO 21920" : "the withdrawn ISO 4287 and ISO 4288",
      across.is_object() && across["evaluation_length_mm"] > span[1] - span[0]
          ? "; the traces are longer than the stock, as if the cut went on"
          : ""));
  for (const auto& [key, name] : direction_names(report)) {
    const Json& traces = report["roughness"][key];
    std::ranges::move(trace_cautions(filtering, traces, "the traces " + name), std::back_inserter(notes));
    if (const auto note = short_trace_note(filtering, traces, "The traces " + name)) notes.push_back(*note);
  }
  if (!report.contains("areal")) return;
  std::ranges::move(unapplied_filters(filtering, report["areal"], "the areal figures"),
                    std::back_inserter(notes));
}

void add_cut_notes(const Json& cut, const std::string& prefix, bool expect_marks,
                   std::vector<std::string>& notes) {
  if (cut.contains("gauge")) notes.push_back(prefix + gauge_note(cut["gauge"]));
  bool clipped = false;
  for (size_t tooth = 0; tooth < cut["cells"].size(); ++tooth) {
    const Json& whole = cut["cells"][tooth]["whole"];
    clipped = clipped || whole == false;
    if (cut["chips"][tooth]["volume_mm3"] == 0) {
      notes.push_back(fmt::format("{}Tooth {} cuts nothing{}.", prefix, tooth + 1,
                                  whole.is_null() ? ", and leaves no mark" : ""));
    } else if (whole.is_null() && expect_marks) {
      notes.push_back(fmt::format("{}Tooth {} cuts, but leaves no mark on the surface.", prefix, tooth + 1));
    }
  }
  if (clipped) notes.push_back(prefix + kClippedCells);
}

}  // namespace

void add_material_notes(const Material& material, std::vector<std::string>& notes) {
  const MaterialGroup* group = find_group(material.name);
  if (group == nullptr || material["kc11"] != group->kc11) return;
  if (const Grade* grade = find_grade(material.name))
    notes.push_back(
        fmt::format("{} is taken as VDI 3323 group {}, {}. The constants are that group's and not the "
                    "grade's own; for another heat treatment, name its group.",
                    grade->name(), group->number, group->name));
  if (group->is_second_hand)
    notes.push_back(
        fmt::format("The constants for {} are second-hand, and for another maker's nearest class. "
                    "Check them against your own maker's.",
                    group->name));
}

void add_probe_notes(const Filtering& filtering, const Cutter& cutter, const Json& probe,
                     std::vector<std::string>& notes) {
  const auto add = [&](const std::string& sentence) {
    notes.push_back(fmt::format("Probe '{}': {}", probe["name"].get<std::string>(), sentence));
  };
  const Json& surface = probe["surface"];
  if (surface["h_max_um"].is_null())
    return add("There is no exposed, machined surface at this place, so the probe has no figures.");
  if (probe["clipped"] == true)
    add("The machined surface ends inside the probe, so its window is smaller than the size given.");
  if (surface["h_max_um"] < 1e-6) return add(flat_floor_note(cutter));
  if (const double uncut = surface["uncut_share"].get<double>() - surface["void_share"].get<double>();
      uncut > 1e-6)
    add(fmt::format("No tooth has shaped {:.3g}% of its area.", 100 * uncut));
  if (std::ranges::any_of(probe["cells"], [](const Json& cell) { return cell["whole"] == false; }))
    add(kClippedCells);
  if (const double missing = surface["void_share"]; missing > 0)
    add(fmt::format(
        "Its heights leave out the {:.3g}% that is a hole, or lies under or at the edge of another face.",
        100 * missing));
  for (const auto& [key, name] : direction_names(probe)) {
    const Json& traces = probe["roughness"][key];
    for (const std::string& caution : trace_cautions(filtering, traces, "the traces " + name)) add(caution);
    if (const auto note = short_trace_note(filtering, traces, "The traces " + name)) add(*note);
    const Json& window = surface["window"];
    const std::array<double, 2> span = window[key == "along_feed"       ? "x_mm"
                                              : window.contains("z_mm") ? "z_mm"
                                                                        : "y_mm"];
    if (traces.is_object() && traces["evaluation_length_mm"] > span[1] - span[0] + 1e-3)
      add(fmt::format("The traces {} are longer than the probe, as if its surface went on.", name));
  }
}

std::vector<std::string> notes_on(const Scene& scene, const Json& report) {
  std::vector<std::string> notes{scene.dynamics ? kMovingNote : kGeometricNote};
  std::ranges::move(dynamics_notes(scene, report), std::back_inserter(notes));
  add_runout_note(report["scene"], notes);
  const Json& surface = report["surface"];
  if (surface["crest_radius_assumed"] == true) {
    const std::array<double, 2> radii = surface["crest_radius_range_mm"];
    const std::array<double, 2> heights = surface["h_max_range_um"];
    notes.push_back(
        fmt::format("The crest radius is assumed: {:.4g} mm, equal to the root radius. Radii from {:.4g} to "
                    "{:.4g} mm {}.",
                    radii[1] / 2, radii[0], radii[1],
                    heights[1] > 1.001 * heights[0]
                        ? fmt::format("give an h_max from {:.4g} to {:.4g} µm, so measure it if you can",
                                      heights[0], heights[1])
                        : "all give the same h_max here"));
  }
  add_shape_notes(scene, surface, notes);
  add_roughness_notes(scene, report, notes);
  if (scene.stock_file) {
    add_stock_notes(*scene.stock_file, report, notes);
  } else if (const double uncut = surface["uncut_share"].get<double>() - surface["void_share"].get<double>();
             uncut > 1e-9) {
    notes.push_back(
        fmt::format("The cut is shallower than the marks that the teeth leave: {:.3g}% of the surface is the "
                    "uncut stock.",
                    100 * uncut));
  }
  if (scene.dynamics && !scene.stock_file && !has_formed_wall(scene) && surface["void_share"] > 0)
    notes.push_back(
        fmt::format("Take care: the moving cutter breaks through {:.3g}% of the stock, which is left out of "
                    "all heights. Raise "
                    "stock.{}.",
                    100 * surface["void_share"].get<double>(), scene.is_plane() ? "height" : "thickness"));
  for (const Json& probe : report.value("probes", Json::array()))
    add_probe_notes(scene.roughness, scene.last_cut().cutter, probe, notes);
  if (scene.material) add_material_notes(*scene.material, notes);
  if (report.contains("forces")) add_force_notes(scene.last_cut().cutter, report, notes);
  if (!scene.material &&
      std::ranges::any_of(scene.cuts, [](const Cut& cut) { return cut.shank.has_value(); }))
    notes.emplace_back(
        "The cutter's strength is not calculated, because that needs a [material] in the scene.");
  if (!report.contains("cuts")) {
    add_cut_notes(report, "", surface["h_max_um"] >= 1e-6, notes);
    return notes;
  }
  for (const Json& cut : report["cuts"]) {
    add_cut_notes(cut, fmt::format("Cut {}: ", cut["cut"].get<int>()), cut["area_share"] > 0, notes);
  }
  return notes;
}

}  // namespace millscape
