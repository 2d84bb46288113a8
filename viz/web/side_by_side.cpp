#include <fmt/core.h>

#include "sim/scene/scene_json.h"
#include "sim/study/figures.h"
#include "viz/web/key_labels.h"
#include "viz/web/load_plots.h"
#include "viz/web/run_page.h"
#include "viz/web/study_plots.h"

namespace millscape {
namespace {

constexpr std::array kSides{"pinned", "present"};
using Both = std::array<Simulation*, 2>;

Summary::Rows figure_rows(const Both& both) {
  const std::vector<std::string> keys{"surface.h_max_um",
                                      "surface.Sa_um",
                                      "roughness.Ra_um",
                                      "roughness.Rz_um",
                                      "roughness.along_feed.cutoff_mm",
                                      "roughness.across_feed.cutoff_mm",
                                      "forces.peak_force_N",
                                      "forces.peak_torque_Nm",
                                      "form.greatest_um",
                                      "dynamics.multiplier"};
  const Json before = figures_of(*both[0], keys);
  const Json after = figures_of(*both[1], keys);
  Summary::Rows rows{{"", kSides[0], kSides[1], "change"}};
  for (const std::string& key : keys) {
    // A cut-off is listed only where it makes the two Ra or Rz unlike.
    if (before[key] == after[key] && (before[key].is_null() || key.ends_with("cutoff_mm"))) continue;
    const bool has_change = before[key].is_number() && after[key].is_number() && before[key] != 0;
    rows.push_back({KeyLabel::of_figure(key).axis(), value_text(before[key]), value_text(after[key]),
                    has_change ? fmt::format("{:+.1f}%",
                                             100 * (after[key].get<double>() / before[key].get<double>() - 1))
                               : "-"});
  }
  return rows;
}

Summary::Rows key_rows(const Both& both) {
  constexpr size_t kMostRows = 16;
  const Json before = flattened(scene_json(both[0]->scene()));
  const Json after = flattened(scene_json(both[1]->scene()));
  Json all = before;
  all.update(after);
  Summary::Rows rows{{"keys that differ", kSides[0], kSides[1]}};
  for (const auto& [key, value] : all.items()) {
    if (before.value(key, Json()) != after.value(key, Json()))
      rows.push_back({key, value_text(before.value(key, Json())), value_text(after.value(key, Json()))});
  }
  if (const size_t count = rows.size(); count > kMostRows + 1) {
    rows.resize(kMostRows);
    rows.push_back({fmt::format("and {} more", count - kMostRows), "", ""});
  }
  return rows;
}

}  // namespace

Page side_by_side_page(Simulation& pinned, Simulation& present) {
  const Both both{&pinned, &present};
  std::vector<std::pair<std::string, Scene>> surfaces;
  Plot force{"Resultant force", {"Spindle angle (°)"}, {"Force (N)"}};
  std::string remarks =
      "Each surface is shown from its lowest point, over the same window and in the same colours.";
  for (size_t side = 0; side < both.size(); ++side) {
    if (figures_of(*both[side], {"dynamics.stable"})["dynamics.stable"] == 0)
      remarks = fmt::format("The {} cut CHATTERS. {}", kSides[side], remarks);
    if (runs_away(both[side]->motions())) continue;
    surfaces.emplace_back(kSides[side], both[side]->scene());
    if (both[side]->scene().material) force.add(kSides[side], resultant_over_a_turn(*both[side]));
  }
  Page page("Side by side", remarks);
  page.plots(contact_sheet(surfaces))
      .markup(R"(<div class="beside">)")
      .add(Summary().add(figure_rows(both)).add(key_rows(both)))
      .markup("</div>");
  if (!force.series.empty()) page.plots({force});
  return page;
}

}  // namespace millscape
