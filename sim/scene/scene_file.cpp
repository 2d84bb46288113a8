#include "sim/scene/scene_file.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "sim/scene/cut_reader.h"
#include "sim/scene/dynamics_reader.h"
#include "sim/scene/layout.h"
#include "sim/scene/material_reader.h"
#include "sim/scene/overrides.h"
#include "sim/scene/picture_reader.h"
#include "sim/scene/probe_reader.h"
#include "sim/scene/program_reader.h"
#include "sim/scene/stock_reader.h"
#include "sim/scene/toml_text.h"

namespace millscape {
namespace {

std::optional<Interval> read_span(SceneTable& section, std::string_view key, double least, double most) {
  const auto span = section.list(key, {least - 1e-9, most + 1e-9});
  if (!span) return std::nullopt;
  if (span->size() != 2 || span->back() - span->front() < 1e-4) {
    throw section.error(key, "must be [from, to], with from below to");
  }
  return Interval{std::max(span->front(), least), std::min(span->back(), most)};
}

void read_window(SceneTable& root, Scene& scene) {
  const int across = across_axis(scene);
  const char* key = scene.is_plane() ? "y" : "z";
  SceneTable section = root.table("window");
  const Box stock = stock_box(scene);
  const double least = scene.is_plane() ? 0 : std::max(0.0, stock.min().z());
  if (const char* other = scene.is_plane() ? "z" : "y"; section.has(other))
    throw section.error(other,
                        fmt::format("has no meaning for this operation; the keys here are x, {}", key));
  scene.window_along = read_span(section, "x", 0, scene.stock.length);
  scene.window_across = read_span(section, key, least, stock.max()[across]);
}

Filtering read_filtering(SceneTable& root) {
  SceneTable section = root.table("roughness");
  Filtering filtering{section.optional_number("cutoff"), section.optional_number("short_cutoff"),
                      section.optional_number("stylus_radius"), section.optional_integer("sections"),
                      section.choice<Standard>("standard")};
  bool has_cutoffs = true;
  for (const int direction : {0, 1}) {
    filtering.trace_cutoffs[direction] = section.optional_number(kTraceCutoffKeys[direction]);
    const auto cutoff = filtering.for_traces(direction).cutoff;
    if (filtering.short_cutoff >= std::min(cutoff.value_or(2), filtering.cutoff.value_or(2)))
      throw section.error("short_cutoff", "must be less than the cutoff");
    has_cutoffs = has_cutoffs && cutoff;
  }
  if (filtering.standard == Standard::iso_21920) {
    const auto limit = section.text("limit");
    filtering.limit = RoughnessLimit::in(limit.value_or(""));
    if (!filtering.limit && (limit || !has_cutoffs))
      throw section.error("limit",
                          fmt::format("ISO 21920 takes its setting class from this limit: {}", kLimitAdvice));
  }
  if (!section.is_overridden("standard")) section.reject_unread(R"(unless standard = "ISO 21920")");
  return filtering;
}

}  // namespace

Scene parse_scene(std::string_view text, const std::vector<std::string>& overrides,
                  const std::filesystem::path& path) {
  toml::table table = parse_toml(text, path.string());
  for (const std::string& assignment : overrides) apply_override(table, assignment);

  SceneTable root(table, path.string());
  Scene scene;
  if (root.has("program")) {
    read_program_scene(root, path.parent_path(), scene);
  } else {
    for (const char* key : {"design", "finish"}) {
      if (root.has(key)) throw root.error(key, "has no meaning without a [program]; remove it");
    }
    scene.cuts = read_cuts(root, path.parent_path());
    read_stock(root, path.parent_path(), scene);
    read_window(root, scene);
  }
  scene.probes = read_probes(root);
  scene.material = read_material(root);
  scene.dynamics = read_dynamics(root, path.parent_path(), scene);
  scene.roughness = read_filtering(root);
  scene.voxel = read_voxel(root, scene);
  scene.mesh_tolerance = root.table("mesh").optional_number("tolerance");
  scene.pictures = read_picture_style(root);
  root.reject_unread("when every cut has a cutter of its own");
  return scene;
}

}  // namespace millscape
