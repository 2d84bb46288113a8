#pragma once

#include <filesystem>
#include <string>

#include "sim/base/text.h"
#include "sim/blanks/stl_file.h"
#include "sim/files/input.h"
#include "sim/gcode/compensation.h"
#include "sim/gcode/program.h"
#include "sim/metrology/calibration/dynamometer.h"
#include "sim/metrology/compare/cell_table.h"
#include "sim/metrology/scan/archive.h"
#include "sim/metrology/scan/scan.h"
#include "sim/scene/drawn_shapes.h"
#include "sim/scene/scene_file.h"
#include "sim/scene/scene_json.h"
#include "sim/scene/tool_library.h"
#include "sim/tables/table.h"
#include "sim/tap_test/modal_fit.h"

namespace millscape::test {

/// An X3P file, from its XML and its data with a zero between. A fuzzer could not get past a zip's checksums.
inline std::string packed_as_x3p(const std::string& bytes) {
  const size_t end = std::min(bytes.find('\0'), bytes.size());
  return archive_bytes({{"main.xml", bytes.substr(0, end)}, {"data.bin", bytes.substr(end)}});
}

/// Gives bytes to every reader. Each may take them or throw InputError; anything else is a fault.
inline void read_anything(const std::string& bytes) {
  const auto try_to = [](const auto& read) {
    try {
      read();
    } catch (const InputError&) {
      return;
    }
  };
  try_to([&] {
    parse_scan(bytes.starts_with('<') ? packed_as_x3p(bytes) : bytes, "scan.tx1",
               {.mm_per_unit = 1e-3, .spacing = {}});
  });
  try_to([&] { parse_scan(bytes, "scan", {1e-3, Vec2(1, 2)}); });
  try_to([&] { parse_scan(bytes, "scan", {1e-3, {}, Vec2(1, 2), -999, {"2", "Fx"}, "2"}); });
  try_to([&] {
    StlFile file = parse_stl(bytes);
    const auto is_far = [](const Facet& facet) {
      return !(facet[0].norm() + facet[1].norm() + facet[2].norm() < 1e9);
    };
    if (std::ranges::none_of(file.facets, is_far)) mesh_solid(std::move(file.facets));
  });
  try_to([&] { edge_points_in(Table(text_of(bytes, "edge"), "edge")); });
  try_to([&] { outline_in(Table(text_of(bytes, "outline"), "outline")); });
  try_to([&] { edge_points_in(dxf_line_in(bytes, "edge"), 1); });
  try_to([&] { outline_in(dxf_line_in(bytes, "outline"), 5); });
  try_to([&] { read_force_record(Table(text_of(bytes, "forces"), "forces"), {"Fx", "-Fy", "Fz"}, 1); });
  try_to([&] {
    read_force_record(Table(text_of(bytes, "forces"), "forces"), {"2", "-Fy14-Fy23", "Fz+3"}, 1);
  });
  try_to([&] { listed_cuts(Table(text_of(bytes, "cuts"), "cuts")); });
  try_to([&] { fit_modes(parse_frf(bytes, "tap", {})); });
  try_to([&] { parse_frf(bytes, "tap", {"g/N", 2}); });
  try_to([&] { parse_frf(bytes, "tap", {"m/N", {}, "db-degrees"}); });
  try_to([&] {
    const ToolPath path =
        parse_program(text_of(bytes, "program"), "program", {1}, {.lines_run = 2000, .moves = 2000});
    for (const ToolUse& use : path.uses) {
      described_by_comment(use.tool);
      compensated(use.moves, 2);
    }
  });
  try_to([&] { parse_tool_library(bytes, "nowhere/tools"); });

  static const std::string wall =
      "cutter = {diameter = 20, teeth = 3, profile = {type = 'NR', pitch = 3, depth = 0.5}}\n"
      "cut = {feed_per_rev = 0.6, radial_depth = 1, axial_depth = 9}";
  static const Scene scene = parse_scene(wall);
  try_to([&] {
    const Table table(text_of(bytes, "cells"), "cells");
    if (holds_cells(table)) read_cell_table(table, scene, 1);
  });

  // A scene may name a file. That is looked for in a folder that is not there, unless its path starts at the
  // root.
  for (const char* root : {"\"/", "'/", "=/", "= /", "\\"}) {
    if (bytes.find(root) != std::string::npos) return;
  }
  try_to([&] {
    const std::vector<std::string_view> lines = split(bytes, '\n');
    parse_scene(wall, {lines.begin(), lines.end()}, "nowhere/scene");
  });
  try_to([&] {
    const std::string text = text_of(bytes, "scene");
    parse_scene(scene_toml(
        parse_scene(text.starts_with('{') ? toml_in_report(text, "report") : text, {}, "nowhere/scene")));
  });
}

}  // namespace millscape::test
