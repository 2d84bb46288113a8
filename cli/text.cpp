#include "cli/text.h"

#include <fmt/format.h>

#include <algorithm>

#include "sim/io/text.h"

namespace millscape::cli {
namespace {

constexpr size_t kLineWidth = 100;

size_t width_of(std::string_view text) {
  return std::ranges::count_if(text, [](unsigned char byte) { return (byte & 0xC0U) != 0x80U; });
}

std::string cell_text(const Json& value, const std::string& format) {
  if (value.is_number_float()) return fmt::format(fmt::runtime(format), value.get<double>());
  if (value.is_string()) return value.get<std::string>();
  return value.is_null() ? "-" : value.dump();
}

std::string teeth_text(const Json& cut) {
  Json rows = cut["cells"];
  for (size_t tooth = 0; tooth < rows.size(); ++tooth) {
    rows[tooth].update(cut["chips"][tooth]);
    rows[tooth]["area_share"] = 100 * rows[tooth]["area_share"].get<double>();
  }
  return table_text(rows, {{"tooth", "tooth"},
                           {"share %", "area_share", "{:.1f}"},
                           {"A mm", "length_mm", "{:.3f}"},
                           {"B mm", "width_mm", "{:.3f}"},
                           {"E mm", "shift_mm", "{:.3f}"},
                           {"chip mm³", "volume_mm3"},
                           {"pieces", "pieces"},
                           {"thickest mm", "max_thickness_mm", "{:.3g}"}});
}

std::string surface_text(const Json& surface) {
  const auto line = [&](const char* name, const char* key, const std::string& remark) {
    return fmt::format("{:<12}{:>10.4g} µm{}{}\n", name, surface[key].get<double>(),
                       remark.empty() ? "" : "   ", remark);
  };
  const Json& highest = surface["highest"];
  const bool on_wall = highest.contains("z_mm");
  std::string text = line("h_max", "h_max_um",
                          fmt::format("highest at X = {:.3f}, {} = {:.3f} mm", highest["x_mm"].get<double>(),
                                      on_wall ? 'Z' : 'Y', highest[on_wall ? "z_mm" : "y_mm"].get<double>()));
  if (surface.contains("h_max_range_um")) {
    text += fmt::format("  range     {:>10} µm   as the crest radius is assumed\n",
                        fmt::format("{:.3g}-{:.3g}", surface["h_max_range_um"][0].get<double>(),
                                    surface["h_max_range_um"][1].get<double>()));
  }
  if (!surface["h_max_formula_um"].is_null())
    text += line("  formula", "h_max_formula_um", surface["h_max_formula"]);
  return text + line("Sa", "Sa_um", "") + line("Sq", "Sq_um", "") +
         line("mean height", "mean_height_um", "above the nominal surface; negative is overcut");
}

}  // namespace

std::string table_text(const Json& rows, const std::vector<TextColumn>& columns) {
  std::vector<std::string> lines(rows.size() + 1);
  for (const TextColumn& column : columns) {
    std::vector<std::string> cells{column.heading};
    for (const Json& row : rows) cells.push_back(cell_text(row.value(column.key, Json()), column.format));
    const size_t width =
        width_of(std::ranges::max(cells, {}, width_of)) + (&column == columns.data() ? 0 : 3);
    for (size_t line = 0; line < lines.size(); ++line)
      lines[line] += std::string(width - width_of(cells[line]), ' ') + cells[line];
  }
  return fmt::format("{}\n", fmt::join(lines, "\n"));
}

std::string notes_text(const Json& document) {
  std::string text = "\n";
  for (const std::string note : document["notes"]) {
    std::string line = "-";
    for (const std::string_view word : split(note, ' ')) {
      if (width_of(line) + width_of(word) >= kLineWidth) text += std::exchange(line, " ") + '\n';
      line += fmt::format(" {}", word);
    }
    text += line + '\n';
  }
  return text;
}

std::string report_text(const Json& report) {
  std::string text = surface_text(report["surface"]);
  if (report.contains("workpiece")) {
    text +=
        fmt::format("{:<12}{:>10.4g} mm³\n", "workpiece", report["workpiece"]["volume_mm3"].get<double>());
  }
  if (report.contains("cuts")) {
    for (const Json& cut : report["cuts"])
      text += fmt::format("\nCut {}\n{}", cut["cut"].get<int>(), teeth_text(cut));
    const Json& finishing = report["finishing"];
    text += fmt::format(
        "\nEarlier cuts leave {:.1f}% of the surface. The last cut's allowance is {:.4f} mm; {:.4f} mm "
        "clears them.\n",
        100 * finishing["surviving_share"].get<double>(), finishing["allowance_mm"].get<double>(),
        finishing["least_allowance_mm"].get<double>());
  } else {
    text += '\n' + teeth_text(report);
  }
  text += notes_text(report);
  if (report.contains("timing_s")) {
    text += '\n';
    for (const auto& [stage, seconds] : report["timing_s"].items())
      text += fmt::format("{:<14}{:>8.3f} s\n", stage, seconds.get<double>());
  }
  return text;
}

}  // namespace millscape::cli
