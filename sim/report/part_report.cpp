#include "sim/report/part_report.h"

#include <algorithm>
#include <cmath>

#include "sim/files/csv.h"
#include "sim/report/path_totals.h"
#include "sim/report/report.h"
#include "sim/scene/scene_json.h"
#include "sim/version.h"

namespace millscape {
namespace {

constexpr size_t kWorstPlaces = 10;

Json tool_number_json(const Program& program, int tool) {
  const auto& number = program.tools[tool].number;
  return number ? Json(*number) : Json();
}

/// A place, and the line and the tool that left it.
Json spot_json(const Program& program, const Vec3& at, const Stroke* stroke) {
  return {{"at_mm", place_json((at * 1e4).array().round() / 1e4)},
          {"line", stroke != nullptr ? Json(stroke->line) : Json()},
          {"tool", stroke != nullptr ? tool_number_json(program, stroke->tool) : Json()}};
}

Json part_program_json(Part& part) {
  const Program& program = part.program();
  PathTotals all;
  std::vector<PathTotals> each(program.tools.size());
  for (size_t use = 0; use < program.uses.size(); ++use) {
    all.add(program.uses[use], program.rapid_mm_per_min);
    if (program.use_tools[use] >= 0)
      each[program.use_tools[use]].add(program.uses[use], program.rapid_mm_per_min);
  }
  Json json = all.json();
  // The two volumes are alike to their rounding if nothing is cut.
  const double removed = part.stock_volume() - part.volume();
  json["removed_mm3"] = removed > 1e-9 * part.stock_volume() ? rounded(removed) : 0;
  json["collisions"] = Json::array();
  for (const auto& [stroke, kind, at] : part.collisions())
    json["collisions"].emplace_back(spot_json(program, at, stroke))["kind"] = kind;
  for (int tool = 0; tool < std::ssize(each); ++tool) {
    const Cut& cut = part.scene().cuts[tool];
    json["tools"].push_back({{"number", tool_number_json(program, tool)},
                             {"description", program.tools[tool].name},
                             {"source", program.tools[tool].source},
                             {"diameter_mm", rounded(cut.cutter.diameter)},
                             {"corner_radius_mm", rounded(cut.cutter.corner_radius)},
                             {"teeth", cut.cutter.teeth},
                             {"crest_radius_assumed", cut.crest_radius_assumed()}});
    json["tools"].back().update(each[tool].json());
  }
  return json;
}

Json design_json(Part& part) {
  const DesignCheck& check = part.design();
  const auto listed = [&](const std::vector<DesignCheck::Spot>& spots, const char* key) {
    Json list = Json::array();
    for (const DesignCheck::Spot& spot : std::span(spots).first(std::min(spots.size(), kWorstPlaces)))
      list.emplace_back(spot_json(part.program(), spot.at, spot.stroke))[key] =
          rounded(std::abs(spot.distance), 4);
    return list;
  };
  return {{"tolerance_mm", part.program().design_tolerance},
          {"gouged_area_mm2", rounded(check.gouged_area, 4)},
          {"left_area_mm2", rounded(check.left_area, 4)},
          {"gouges", listed(check.gouges, "depth_mm")},
          {"left", listed(check.left, "thickness_mm")}};
}

Json sample_json(const Program& program, const FinishMap::Sample& sample) {
  Json json = spot_json(program, sample.at, sample.stroke);
  json.update({{"h_max_um", figure(1000 * sample.h_max, 4)},
               {"cusp_um", figure(1000 * sample.cusp, 4)},
               {"height_um", figure(1000 * sample.height(), 4)},
               {"area_mm2", rounded(sample.area, 4)}});
  return json;
}

Json finish_json(Part& part) {
  const FinishMap& map = part.finish();
  const std::optional<double>& limit = part.program().finish_limit;
  Json worst = Json::array();
  double known = 0;
  double unknown = map.unsampled_area;
  double failing = 0;
  for (const FinishMap::Sample& sample : map.samples) {
    (std::isnan(sample.h_max) ? unknown : known) += sample.area;
    failing += limit && sample.height() > *limit ? sample.area : 0;
    if (worst.size() < kWorstPlaces && !std::isnan(sample.h_max))
      worst.push_back(sample_json(part.program(), sample));
  }
  Json json{{"samples", map.samples.size()},
            {"height_um", worst.empty() ? Json() : worst[0]["height_um"]},
            {"known_area_mm2", rounded(known, 4)},
            {"unknown_area_mm2", rounded(unknown, 4)}};
  if (limit) {
    // Slivers along edges are never sampled.
    const bool is_sure = failing > 0 || (known > 0 && unknown < 0.02 * known);
    json.update({{"limit_um", microns(*limit)},
                 {"failing_area_mm2", rounded(failing, 4)},
                 {"passes", is_sure ? Json(failing == 0) : Json()}});
  }
  json["worst"] = worst;
  return json;
}

Json path_load_json(const Program& program, const PathLoad& load) {
  Json json = spot_json(program, load.tip, load.stroke);
  json.update({{"distance_mm", rounded(load.distance)},
               {"engagement_deg", load.engagement_deg},
               {"depth_mm", rounded(load.depth, 3)},
               {"peak_force_N", figure(load.peak_force_n, 4)},
               {"deflection_um", figure(1000 * load.deflection, 4)}});
  return json;
}

Json path_loads_json(Part& part) {
  std::map<int, const PathLoad*> by_line;
  double deflection = std::nan("");
  for (const PathLoad& load : part.loads()) {
    if (!(load.peak_force_n > 0)) continue;
    const PathLoad*& known = by_line.try_emplace(load.stroke->line, &load).first->second;
    if (load.peak_force_n > known->peak_force_n) known = &load;
    deflection = std::fmax(deflection, load.deflection);
  }
  std::vector<const PathLoad*> ranked;
  ranked.reserve(by_line.size());
  for (const auto& [line, load] : by_line) ranked.push_back(load);
  std::ranges::stable_sort(ranked, {}, [](const PathLoad* load) { return -load->peak_force_n; });
  ranked.resize(std::min(ranked.size(), kWorstPlaces));
  Json worst = Json::array();
  for (const PathLoad* load : ranked) worst.push_back(path_load_json(part.program(), *load));
  return {{"peak_force_N", worst.empty() ? Json() : worst[0]["peak_force_N"]},
          {"deflection_um", figure(1000 * deflection, 4)},
          {"places", part.loads().size()},
          {"worst", worst}};
}

/// Of objects that start with a place.
std::string places_csv(const std::vector<Json>& rows, std::vector<Json> headings) {
  const std::vector<Json> keys = headings;
  headings.insert(headings.begin(), {"x_mm", "y_mm", "z_mm"});
  std::string text = csv_line(headings);
  for (const Json& row : rows) {
    std::vector<Json> cells(row["at_mm"].begin(), row["at_mm"].end());
    std::ranges::transform(keys, std::back_inserter(cells),
                           [&](const Json& key) { return row[key.get<std::string>()]; });
    text += csv_line(cells);
  }
  return text;
}

}  // namespace

Json path_probe_json(const Part& part, PathProbe& probe) {
  Json json = probe_json(probe.simulation ? &*probe.simulation : nullptr, probe.placed);
  Json spot = spot_json(part.program(), probe.placed.at, probe.stroke);
  json.update({{"line", spot["line"]},
               {"tool", spot["tool"]},
               {"lines", probe.lines},
               {"cusp_um", figure(1000 * probe.cusp, 4)}});
  for (size_t cut = 0; json.contains("cuts") && cut < probe.tools.size(); ++cut)
    json["cuts"][cut]["tool"] = tool_number_json(part.program(), probe.tools[cut]);
  return json;
}

Json part_report(Part& part, bool with_finish) {
  const Scene& scene = part.scene();
  Json report = new_report({{"scene", scene_json(scene)}});
  report["program"] = part_program_json(part);
  report["workpiece"] = {{"volume_mm3", rounded(part.volume(), 7)},
                         {"stock_volume_mm3", rounded(part.stock_volume(), 7)}};
  if (part.program().design) report["design"] = design_json(part);
  if (with_finish || part.program().maps_finish) report["finish"] = finish_json(part);
  if (scene.material) report["loads"] = path_loads_json(part);
  report["probes"] = Json::array();
  for (size_t index = 0; index < scene.probes.size(); ++index)
    report["probes"].push_back(path_probe_json(part, part.probe(index)));
  report["notes"] = part_notes(part, report);
  return report;
}

std::string path_loads_csv(Part& part) {
  std::vector<Json> rows;
  std::ranges::transform(part.loads(), std::back_inserter(rows),
                         [&](const PathLoad& load) { return path_load_json(part.program(), load); });
  return places_csv(
      rows, {"line", "tool", "distance_mm", "engagement_deg", "depth_mm", "peak_force_N", "deflection_um"});
}

std::string finish_csv(Part& part) {
  std::vector<Json> rows;
  std::ranges::transform(
      part.finish().samples, std::back_inserter(rows),
      [&](const FinishMap::Sample& sample) { return sample_json(part.program(), sample); });
  return places_csv(rows, {"line", "tool", "h_max_um", "cusp_um", "height_um", "area_mm2"});
}

}  // namespace millscape
