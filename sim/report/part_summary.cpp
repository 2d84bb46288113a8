#include <fmt/format.h>

#include <algorithm>

#include "sim/report/part_report.h"

namespace millscape {
namespace {

/// The first few, each with its line, its tool and its place after the columns that are given.
void add_places(Summary& summary, const Json& places, std::vector<Summary::Column> columns, size_t most = 5) {
  Json rows = Json::array();
  for (size_t index = 0; index < std::min(places.size(), most); ++index)
    rows.push_back(flattened(places[index]));
  columns.insert(columns.end(), {{"line", "line", "{:.0f}"},
                                 {"tool", "tool", "{:.0f}"},
                                 {"X mm", "at_mm.1", "{:.2f}"},
                                 {"Y mm", "at_mm.2", "{:.2f}"},
                                 {"Z mm", "at_mm.3", "{:.2f}"}});
  if (!rows.empty()) summary.add_table(rows, columns);
}

void add_collisions(const Json& collisions, Summary& summary) {
  constexpr size_t kMostListed = 20;
  if (collisions.empty()) {
    summary.add(Summary::Finding{"No collision was found.", true});
    return;
  }
  summary.add(
      Summary::Finding{fmt::format("COLLISIONS: {}.{}", collisions.size(),
                                   collisions.size() > kMostListed ? " The report lists them all." : ""),
                       false});
  add_places(summary, collisions, {{"what hits", "kind"}}, kMostListed);
}

void add_design(const Json& design, Summary& summary) {
  summary.add(Summary::Heading{"Against the design"});
  const double tolerance = design["tolerance_mm"];
  const auto add = [&](const char* list, const char* area, const char* key, const char* some,
                       const char* none) {
    summary.add(Summary::Finding{
        design[list].empty() ? fmt::format("{} by more than {:g} mm.", none, tolerance)
                             : fmt::format("{} over {:g} mm², by up to {:g} mm.", some,
                                           design[area].get<double>(), design[list][0][key].get<double>()),
        design[list].empty()});
    add_places(summary, design[list], {{"mm", key}});
  };
  add("gouges", "gouged_area_mm2", "depth_mm", "The design is GOUGED", "The design is nowhere gouged");
  add("left", "left_area_mm2", "thickness_mm", "Material is left", "Material is nowhere left");
}

void add_finish(const Json& finish, Summary& summary) {
  summary.add(
      Summary::Heading{fmt::format("The roughest of {} sampled places", finish["samples"].get<int>())});
  if (finish.contains("limit_um")) {
    const std::string limit = fmt::format("The limit of {:g} µm", finish["limit_um"].get<double>());
    const Json& passes = finish["passes"];
    summary.add(
        passes.is_null()
            ? Summary::Finding{limit + " cannot be judged, as too much of the finish is not known.", {}}
        : passes == true ? Summary::Finding{limit + " is met at every sample.", true}
                         : Summary::Finding{fmt::format("{} FAILS over about {:g} mm².", limit,
                                                        finish["failing_area_mm2"].get<double>()),
                                            false});
  }
  if (finish["worst"].empty()) summary.add("The finish is nowhere known.");
  add_places(summary, finish["worst"],
             {{"height µm", "height_um"}, {"h_max µm", "h_max_um"}, {"cusp µm", "cusp_um"}});
}

}  // namespace

Summary::Figures part_headline(const Json& report) {
  const Json& program = report["program"];
  Summary::Figures figures{{"removed", value_text(program["removed_mm3"], "{:.1f}"), "mm³"},
                           {"workpiece", value_text(report["workpiece"]["volume_mm3"], "{:.1f}"), "mm³"},
                           {"time", value_text(program["time_s"], "{:.1f}"), "s"}};
  if (report.contains("finish"))
    figures.push_back(
        {"roughest", value_text(report["finish"]["height_um"], "{:.3g}"), "µm", "h_max and cusp"});
  if (report.contains("loads"))
    figures.push_back({"peak force", value_text(report["loads"]["peak_force_N"]), "N"});
  return figures;
}

Summary part_summary(const Json& report) {
  Summary summary;
  summary.add_table(report["program"]["tools"], {{"tool", "number", "{:.0f}"},
                                                 {"diameter mm", "diameter_mm"},
                                                 {"corner mm", "corner_radius_mm"},
                                                 {"teeth", "teeth"},
                                                 {"time s", "time_s", "{:.1f}"},
                                                 {"from", "source"},
                                                 {"description", "description"}});
  add_collisions(report["program"]["collisions"], summary);
  if (report.contains("design")) add_design(report["design"], summary);
  if (report.contains("finish")) add_finish(report["finish"], summary);
  if (report.contains("loads") && !report["loads"]["worst"].empty()) {
    summary.add(Summary::Heading{"The hardest lines"});
    add_places(summary, report["loads"]["worst"],
               {{"peak N", "peak_force_N"},
                {"engaged °", "engagement_deg"},
                {"depth mm", "depth_mm"},
                {"bends µm", "deflection_um", "{:.3g}"}});
  }
  return summary;
}

}  // namespace millscape
