#include "sim/scene/profile_reader.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "sim/base/number.h"
#include "sim/files/input.h"
#include "sim/scene/drawn_shapes.h"
#include "sim/scene/scene.h"

namespace millscape {
namespace {

// Only an edge of points may be flat.
constexpr double kLeastSerrationDepth = 1e-5;

std::vector<ProfilePoint> points_in_file(SceneTable& section, const std::filesystem::path& path) {
  const auto layer = is_dxf(path) ? section.text("layer") : std::nullopt;
  const auto unit = is_dxf(path) ? section.text("unit") : std::nullopt;
  if (unit && !mm_per_unit(*unit))
    throw section.error("unit", R"(must be a unit of length, such as "mm" or "in")");
  try {
    if (!is_dxf(path)) return edge_points_in(Table(path));
    const DrawnLine line = read_dxf(path, layer);
    if (const auto scale = unit ? mm_per_unit(*unit) : line.mm_per_unit) return edge_points_in(line, *scale);
  } catch (const InputError& error) {
    throw section.error("file", error.what());
  }
  throw section.error("unit", R"(is missing: the drawing states no unit, so give it, such as "mm" or "in")");
}

std::vector<ProfilePoint> points_in_scene(SceneTable& section, const std::vector<double>& pairs) {
  std::vector<Vertex> vertices;
  for (size_t i = 0; i < pairs.size(); i += 2) vertices.push_back({{-pairs[i + 1], pairs[i]}});
  if (section.has("bulges")) {
    const std::vector<double> bulges = section.numbers("bulges", vertices.size(), "point");
    if (!vertices.empty() && vertices.front().place.y() > vertices.back().place.y())
      throw section.error("points", "the axial positions must ascend");
    for (size_t i = 0; i < vertices.size(); ++i) vertices[i].bulge = bulges[i];
    // This puts a point on each crest and root.
    vertices = vertices_of(chain_through(vertices));
  }
  std::vector<ProfilePoint> points;
  points.reserve(vertices.size());
  for (const auto& [place, bulge] : vertices) points.push_back({place.y(), -place.x(), bulge});
  return points;
}

void read_points(SceneTable& section, const std::filesystem::path& folder, const Cutter& cutter,
                 Profile& profile) {
  const auto file = section.text("file");
  const auto pairs = section.pairs("points");
  const char* key = pairs ? "points" : "file";
  if (file.has_value() == pairs.has_value()) {
    throw section.error(key, "give either file or points: one pitch of the edge, as axial position and drop");
  }
  auto& points = profile.points;
  if (file) points = points_in_file(section, named_in(folder, *file));
  if (pairs) points = points_in_scene(section, *pairs);
  if (points.size() < 2) throw section.error(key, "needs at least two points");
  if (points.front().position > points.back().position) std::ranges::reverse(points);
  const auto [crest, root] = std::ranges::minmax(points, {}, &ProfilePoint::drop);
  if (root.drop > cutter.radius() / 2) {
    throw section.error(
        key, fmt::format("a drop of {:g} mm is over half the cutter's radius; {}", root.drop,
                         file && is_dxf(named_in(folder, *file))
                             ? R"(if the drawing states the wrong unit, give its true one, as in unit = "mm")"
                             : "drops count inwards from the crests, and are not radii. If the values are "
                               "not in mm, state "
                               "their unit in the header, as in 'drop (um)'"));
  }
  if (crest.drop < -0.1 * (root.drop - crest.drop)) {
    throw section.error(
        key,
        fmt::format(
            "has a drop of {:g} mm, but drops count inwards from the crests, so they must not be negative",
            crest.drop));
  }
  profile.depth = root.drop - crest.drop;
  if (std::abs(section.optional_number("depth").value_or(profile.depth) - profile.depth) >
      profile.depth / 20) {
    throw section.error(
        "depth", fmt::format("disagrees with the points, which are {:g} mm deep; remove it", profile.depth));
  }
  // Only a table that ends where it began says how long its pitch is.
  if (!section.has("pitch") && std::abs(points.back().drop - points.front().drop) <= 1e-6) {
    profile.pitch = points.back().position - points.front().position;
    if (profile.pitch >= section.row("pitch").range.least) return;
  }
  if (!section.has("pitch"))
    throw section.error("pitch", "is missing: give the length after which the points repeat");
  profile.pitch = section.number("pitch");
}

void stretch_points(SceneTable& section, const Cutter& cutter, Profile& profile) {
  profile.pitch_scale = section.number("pitch_scale");
  profile.depth_scale =
      section.number("depth_scale", {.most = cutter.radius() / 2 / std::max(profile.depth, 1e-9)});
  profile.pitch *= profile.pitch_scale;
  profile.depth *= profile.depth_scale;
}

void read_trapezoid(SceneTable& section, Profile& profile) {
  const auto angles = section.numbers("flank_angle", 2, "flank");
  const auto crests = section.numbers("crest_radius", 2, "flank", 0);
  const auto roots = section.numbers("root_radius", 2, "flank");
  for (const size_t side : {0, 1}) profile.flanks[side] = {angles[side], crests[side], roots[side]};
}

/// Lengths that were taken along a helical flute are longer than along the axis.
void project_onto_axis(double helix_deg, Profile& profile) {
  const double scale = std::cos(radians(helix_deg));
  for (double* length : {&profile.pitch, &profile.shift, &profile.land, &profile.groove_width})
    *length *= scale;
  if (std::ranges::any_of(profile.points, [](const ProfilePoint& point) { return point.bulge != 0; })) {
    profile.pitch_scale *= scale;
  } else {
    for (ProfilePoint& point : profile.points) point.position *= scale;
  }
  profile.crest_radius *= scale * scale;
}

/// `helix_deg` is that of the teeth that have this profile, if they agree.
void read_serration(SceneTable& section, const std::filesystem::path& folder, const Cutter& cutter,
                    std::optional<double> helix_deg, Profile& profile) {
  using enum ProfileType;
  if (profile.type == points) {
    read_points(section, folder, cutter, profile);
    stretch_points(section, cutter, profile);
  } else {
    profile.pitch = section.number("pitch");
    profile.depth = section.number("depth", {kLeastSerrationDepth, cutter.radius() / 2});
  }
  profile.shift = section.optional_number("shift", {-100 * profile.pitch, 100 * profile.pitch})
                      .value_or(profile.pitch / cutter.teeth);
  if (profile.type == nf || profile.type == trapezoid) profile.land = section.number("land");
  if (profile.type == chipbreaker) profile.groove_width = section.number("groove_width");
  if (profile.type == trapezoid) read_trapezoid(section, profile);
  if (profile.type == nr || profile.type == nf) {
    profile.crest_radius_assumed = !section.has("crest_radius");
    profile.crest_radius = section.optional_number("crest_radius", {.least = 1e-3}).value_or(0);
  }
  if (section.word("measured_along") == 1) {
    if (!helix_deg || profile.type == trapezoid)
      throw section.error("measured_along",
                          helix_deg
                              ? R"(must be "axis" for a trapezoid, whose angles lie in a plane through it)"
                              : R"(must be "axis" for teeth whose helix angles differ)");
    project_onto_axis(*helix_deg, profile);
  }
  if (profile.crest_radius_assumed) profile.crest_radius = radius_sum(profile) / 2;

  try {
    one_pitch(profile);
  } catch (const ShapeError& error) {
    const bool is_in_file = (error.key() == "points" || error.key() == "bulges") && section.has("file");
    throw section.error(is_in_file ? "file" : error.key(), error.what());
  }
}

Profile read_profile(SceneTable& section, const std::filesystem::path& folder, const Cutter& cutter,
                     std::optional<double> helix_deg) {
  if (!section.has("type") && (section.has("file") || section.has("points")))
    throw section.error("type", R"(is missing: give type = "points" for an edge from points or a file)");
  const std::vector<std::string_view>& words = section.row("type").words;
  const size_t word = section.word("type");
  const ProfileType alias = words[word] == "HF" ? ProfileType::nf : ProfileType::nr;
  Profile profile;
  profile.type = word < kProfileWords.size() ? static_cast<ProfileType>(word) : alias;
  if (profile.is_serrated()) {
    if (cutter.barrel_radius > 0 || !cutter.outline.empty())
      throw section.error("type",
                          "must be smooth on a barrel or an outline: only a straight flank can be serrated");
    read_serration(section, folder, cutter, helix_deg, profile);
  }
  // Trying another type from the command line cannot remove the keys of the file's type.
  if (!section.is_overridden("type"))
    section.reject_unread(section.has("type") ? fmt::format("for type {}", words[word]) : "without a type");
  return profile;
}

}  // namespace

void read_profiles(SceneTable& section, std::vector<SceneTable>& teeth, const std::filesystem::path& folder,
                   Cutter& cutter) {
  for (size_t index = 0; index < teeth.size(); ++index) {
    Tooth& tooth = cutter.each[index];
    tooth.shift = teeth[index].optional_number("shift");
    if (!teeth[index].has("profile")) continue;
    SceneTable own = teeth[index].table("profile");
    if (own.has("shift"))
      throw own.error("shift",
                      "belongs to the tooth, not to its profile: put it straight under [[cutter.tooth]]");
    tooth.profile = read_profile(own, folder, cutter, tooth.helix_deg);
  }
  // A cutter that is smooth but for some teeth can still give the shift from each to the next.
  SceneTable common = section.table("profile");
  const double pitch = cutter.pitch();
  const auto shift = pitch > 0 ? common.optional_number("shift", {-100 * pitch, 100 * pitch}) : std::nullopt;
  cutter.profile = read_profile(common, folder, cutter, cutter.common_helix_deg());
  if (!cutter.profile.is_serrated()) cutter.profile.shift = shift.value_or(pitch / cutter.teeth);
}

}  // namespace millscape
