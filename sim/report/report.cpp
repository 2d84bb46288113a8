#include "sim/report/report.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "sim/formulas/closed_forms.h"
#include "sim/plan/plan.h"
#include "sim/plan/probes.h"
#include "sim/report/dynamics.h"
#include "sim/report/loads.h"
#include "sim/report/notes.h"
#include "sim/report/planes.h"
#include "sim/report/texture.h"
#include "sim/scene/scene_json.h"
#include "sim/version.h"

namespace millscape {
namespace {

/// h_max over the crest radii that the pitch and depth allow, from a quarter of the greatest up.
Json crest_radius_json(Simulation& simulation) {
  std::vector<double> heights{simulation.surface().h_max()};
  for (const double share : {0.25, 1.0}) {
    Scene other = simulation.scene();
    for (Cut& cut : other.cuts) {
      cut.cutter.change_profiles([&](Profile& profile) {
        if (profile.crest_radius_assumed) profile.crest_radius = share * radius_sum(profile);
      });
    }
    heights.push_back(simulation.timed("surface_range", [&] {
      const Job job = plan(other, simulation.motions());
      // A moving cutter's wall need not repeat, and then has far too many cells to follow for this.
      return other.dynamics ? measure_h_max(job) : measure_surface(job).h_max();
    }));
  }
  const Profile& profile =
      *std::ranges::find_if(simulation.scene().cuts, &Cut::crest_radius_assumed)->cutter.assumed_profile();
  return {{"crest_radius_range_mm", {rounded(radius_sum(profile) / 4), rounded(radius_sum(profile))}},
          {"h_max_range_um", {microns(std::ranges::min(heights)), microns(std::ranges::max(heights))}}};
}

Json gauge_json(const Cut& cut) {
  const GaugeSplit split = split_gauge_readings(cut.cutter, cut.gauges);
  const auto [lowest, highest] = std::ranges::minmax(cut.gauges, {}, &GaugeReadings::height);
  Json per_tooth = Json::array();
  for (const double runout : split.runout.per_tooth) per_tooth.push_back(rounded(runout));
  const auto shown = [](bool shows, double value) { return shows ? Json(rounded(value)) : Json(); };
  return {{"datum", "the mean reading at each height is the nominal radius"},
          {"runout_mm", per_tooth},
          {"eccentricity_mm", shown(split.shows_eccentricity, split.runout.eccentricity)},
          {"eccentricity_angle_deg", shown(split.shows_eccentricity, split.runout.eccentricity_angle_deg)},
          {"axis_tilt_deg", shown(split.shows_tilt, split.runout.axis_tilt_deg)},
          {"axis_tilt_angle_deg", shown(split.shows_tilt, split.runout.axis_tilt_angle_deg)},
          {"worst_residual_um", microns(split.worst_residual)},
          {"height_span_mm", rounded(highest.height - lowest.height)},
          {"flute_in_cut_mm", rounded(engaged_length(cut))}};
}

Json area_share_json(Simulation& simulation, int cut) {
  double share = 0;
  for (const ToothMarks& marks : simulation.surface().marks[cut]) share += marks.area_share;
  return rounded(share);
}

Json removal_rate_json(Simulation& simulation, int cut) {
  double volume = 0;
  for (const Chip& chip : simulation.chips(cut)) volume += chip.volume;
  return figure(volume * *simulation.scene().cuts[cut].spindle_speed_rpm / 1000, 5);
}

Json finishing_json(Simulation& simulation) {
  const Finishing finishing = simulation.timed("finishing", [&] {
    return assess_finishing(simulation.on_block().job(), simulation.surface(),
                            simulation.on_block().surface().window);
  });
  return {{"surviving_share", rounded(finishing.surviving_share)},
          {"allowance_mm", on_surface(finishing.allowance)},
          {"least_allowance_mm", on_surface(finishing.least_allowance)}};
}

Json stock_json(const Simulation& simulation) {
  const Blank& blank = simulation.job().blank;
  const auto list = [](const Vec3& vector) {
    return Json{rounded(vector.x(), 8), rounded(vector.y(), 8), rounded(vector.z(), 8)};
  };
  return {{"size_mm", list(blank.box.sizes())},
          {"moved_mm", list((blank.offset * 1e6).array().round() / 1e6)},
          {"revolutions", simulation.job().cuts.back().revolutions.size()}};
}

/// The parts that each cut has. `prefix` starts their flat keys, and is empty for the report's own.
void add_cut_parts(const Scene& scene, int cut, const std::string& prefix, std::vector<ReportPart>& parts) {
  const auto add = [&](const char* key, Json (*json_of)(Simulation&, int)) {
    parts.push_back({{prefix + key}, [=, is_top = prefix.empty()](Simulation& simulation, Json& report) {
                       (is_top ? report : report["cuts"][cut])[key] = json_of(simulation, cut);
                     }});
  };
  if (!prefix.empty()) {
    add("cut", [](Simulation&, int index) { return Json(index + 1); });
    add("area_share", area_share_json);
    add("crest_radius_assumed", [](Simulation& simulation, int index) {
      return Json(simulation.scene().cuts[index].crest_radius_assumed());
    });
  }
  add("cells",
      [](Simulation& simulation, int index) { return cells_json(simulation.surface().marks[index]); });
  add("chips", chips_json);
  if (scene.cuts[cut].spindle_speed_rpm) add("removal_rate_cm3_per_min", removal_rate_json);
  if (!scene.cuts[cut].gauges.empty())
    add("gauge",
        [](Simulation& simulation, int index) { return gauge_json(simulation.scene().cuts[index]); });
  if (scene.cuts[cut].raster) add("raster", raster_json);
  if (scene.material) add("forces", forces_json);
  if (scene.material && scene.cuts[cut].shank) add("strength", strength_json);
  if (scene.dynamics) add("dynamics", dynamics_json);
  if (scene.cuts[cut].natural_period_s) add("contact", contact_json);
}

void add_form_parts(const Scene& scene, std::vector<ReportPart>& parts) {
  parts.push_back({{"form"}, [](Simulation& run, Json& report) { report["form"] = form_json(run); }});
  if (scene.dynamics->modes.empty() || scene.last_cut().cutter.pitch() == 0) return;
  parts.push_back({{"dynamics.smooth_edge"}, [](Simulation& run, Json& report) {
                     report["dynamics"]["smooth_edge"] = smooth_verdict_json(run);
                   }});
}

void add_face_parts(std::vector<ReportPart>& parts) {
  parts.push_back(
      {{"face"}, [](Simulation& run, Json& report) { report["face"].update(back_cutting_json(run)); }});
  const auto add = [&](const std::string& key, Json (*json_of)(Simulation&)) {
    parts.push_back(
        {{"face." + key}, [=](Simulation& run, Json& report) { report["face"][key] = json_of(run); }});
  };
  add("least_lead_deg", least_lead_json);
  add("flatness_um", flatness_json);
  add("Wt_um", [](Simulation& run) { return roughness_json(run, run.job().surface)["Wt_um"]; });
}

}  // namespace

Json surface_json(Simulation& simulation, const Probe& probe) {
  const SurfaceFigures& figures = simulation.surface(probe);
  const auto formula = probe.name.empty() ? closed_form(simulation.scene()) : std::nullopt;
  const auto spot = [&](const Vec2& place, double height) {
    return Json{{"x_mm", on_surface(place.x())},
                {across_key(probe), on_surface(place.y())},
                {"height_um", microns(height)}};
  };
  const auto span = [](const Interval& interval) {
    return Json{on_surface(interval[0]), on_surface(interval[1])};
  };
  return {{"h_max_um", microns(figures.h_max())},
          {"Sa_um", microns(figures.sa)},
          {"Sq_um", microns(figures.sq)},
          {"mean_height_um", microns(figures.mean_height)},
          {"h_max_formula_um", formula ? Json(microns(formula->h_max)) : Json()},
          {"h_max_formula", formula ? Json(formula->name) : Json()},
          {"highest", spot(figures.highest_place, figures.highest_height)},
          {"lowest", spot(figures.lowest_place, figures.lowest_height)},
          {"uncut_share", rounded(figures.uncut_share)},
          {"void_share", rounded(figures.void_share)},
          {"window",
           {{"x_mm", span(figures.window.along)},
            {across_key(probe), span(figures.window.across)},
            {"repeats", figures.window.periodic}}}};
}

Json probe_json(Simulation* own, const PlacedProbe& placed) {
  Json json{{"name", placed.name},
            {"at_mm", place_json(placed.at)},
            {"normal", place_json(placed.normal)},
            {"clipped", placed.is_clipped}};
  if (own == nullptr || own->cut_part_of(placed) == nullptr) {
    json.update({{"surface",
                  {{"h_max_um", nullptr},
                   {"Sa_um", nullptr},
                   {"Sq_um", nullptr},
                   {"mean_height_um", nullptr},
                   {"uncut_share", 1.0}}},
                 {"roughness", directions_json({{"along_feed", nullptr}, {"across_feed", nullptr}})},
                 {"cells", Json::array()}});
    return json;
  }
  Simulation& simulation = *own;
  const Probe& probe = *placed.probe;
  const auto& marks = simulation.surface(probe).marks;
  json.update({{"surface", surface_json(simulation, probe)},
               {"roughness", roughness_json(simulation, probe)},
               {"cells", cells_json(marks.back())}});
  if (!placed.is_asked_for) json["back_cuts"] = simulation.surface(probe).back_share > 0;
  for (size_t cut = 0; cut < marks.size() && marks.size() > 1; ++cut)
    json["cuts"].push_back({{"cut", cut + 1}, {"cells", cells_json(marks[cut])}});
  return json;
}

Json roughness_json(Simulation& simulation, const Probe& probe) {
  Json json = directions_json(
      {{"along_feed", simulation.roughness(probe, 0)}, {"across_feed", simulation.roughness(probe, 1)}});
  // The worst of one direction alone may be far too low.
  for (Json& value : json) {
    if (value.is_number() && (json["along_feed"].is_null() || json["across_feed"].is_null())) value = nullptr;
  }
  return json;
}

Json areal_json(Simulation& simulation) {
  const ArealSample& sample = simulation.areal_sample();
  const SurfaceFigures& exact = simulation.surface();
  return areal_json(simulation.timed("areal", [&] { return areal_texture(sample, exact); }), sample.map,
                    kMeanOnly, sample.applied);
}

Json cells_json(const std::vector<ToothMarks>& teeth) {
  Json cells = Json::array();
  for (const ToothMarks& marks : teeth) {
    Json cell{{"tooth", cells.size() + 1}, {"area_share", rounded(marks.area_share)}};
    for (const auto& [name, spread] :
         {std::pair("length", marks.length), {"width", marks.width}, {"shift", marks.shift}}) {
      cell[fmt::format("{}_mm", name)] = spread ? Json(on_surface(spread->median)) : Json();
      cell[fmt::format("{}_range_mm", name)] =
          spread ? Json{on_surface(spread->least), on_surface(spread->most)} : Json();
    }
    cell["whole"] = marks.length ? Json(marks.from_whole_cells) : Json();
    cells.push_back(cell);
  }
  return cells;
}

Json chips_json(Simulation& simulation, int cut) {
  Json chips = Json::array();
  for (const Chip& chip : simulation.chips(cut)) {
    chips.push_back({{"tooth", chips.size() + 1},
                     {"volume_mm3", rounded(chip.volume)},
                     {"pieces", chip.pieces},
                     {"max_thickness_mm", rounded(chip.greatest_thickness)}});
    if (simulation.job().cuts[cut].teeth.front().scrapes)
      chips.back()["scraped_volume_mm3"] = rounded(chip.scraped_volume, 2);
  }
  return chips;
}

std::vector<ReportPart> report_parts(const Scene& scene) {
  const bool assumed = std::ranges::any_of(scene.cuts, &Cut::crest_radius_assumed);
  std::vector<ReportPart> parts{{{"surface"}, [=](Simulation& run, Json& report) {
                                   report["surface"] = surface_json(run, run.job().surface);
                                   report["surface"]["crest_radius_assumed"] = assumed;
                                 }}};
  if (assumed) {
    parts.push_back(
        {{"surface.h_max_range_um", "surface.crest_radius_range_mm"},
         [](Simulation& run, Json& report) { report["surface"].update(crest_radius_json(run)); }});
  }
  parts.push_back({{"roughness"}, [](Simulation& run, Json& report) {
                     report["roughness"] = roughness_json(run, run.job().surface);
                   }});
  for (const int axis : {0, 1}) {
    const std::string key = axis == 0 ? "along_feed" : "across_feed";
    parts.push_back({{"roughness." + key}, [=](Simulation& run, Json& report) {
                       const ProfileRoughness* roughness = run.roughness(axis);
                       report["roughness"][key] = roughness != nullptr ? traces_json(*roughness) : Json();
                     }});
  }
  parts.push_back({{"areal"}, [](Simulation& run, Json& report) { report["areal"] = areal_json(run); }});
  if (scene.last_cut().is_face()) add_face_parts(parts);
  add_cut_parts(scene, scene.last_index(), "", parts);
  if (scene.material) {
    parts.push_back({{"forces.smooth_edge"}, [](Simulation& run, Json& report) {
                       report["forces"]["smooth_edge"] = smooth_edge_json(run);
                     }});
  }
  if (scene.dynamics) add_form_parts(scene, parts);
  for (size_t index = 0; index < probe_requests(scene).size(); ++index) {
    parts.push_back({{fmt::format("probes.{}", index + 1)}, [=](Simulation& run, Json& report) {
                       report["probes"][index] = probe_json(&run, run.job().probes[index]);
                     }});
  }
  if (scene.cuts.size() == 1) return parts;
  for (int cut = 0; cut <= scene.last_index(); ++cut)
    add_cut_parts(scene, cut, fmt::format("cuts.{}.", cut + 1), parts);
  parts.push_back(
      {{"finishing"}, [](Simulation& run, Json& report) { report["finishing"] = finishing_json(run); }});
  return parts;
}

ReportPart workpiece_part() {
  return {{"workpiece"}, [](Simulation& run, Json& report) {
            report["workpiece"] = {
                {"volume_mm3", rounded(run.volume())},
                {"mesh_tolerance_mm",
                 rounded(run.job().outlines.empty() ? run.solid_tolerance() : run.mesh_tolerance(), 3)}};
          }};
}

Json report_json(Simulation& simulation, const std::string& left_out) {
  Json report = new_report({{"scene", scene_json(simulation.scene())}});
  if (runs_away(simulation.motions())) {
    report.update(runaway_json(simulation));
    return report;
  }
  if (simulation.scene().stock_file) report["stock"] = stock_json(simulation);
  for (const ReportPart& part : report_parts(simulation.scene())) {
    if (part.keys.front() != left_out) part.add(simulation, report);
  }
  report["notes"] = notes_on(simulation.scene(), report);
  return report;
}

}  // namespace millscape
