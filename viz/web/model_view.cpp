#include "viz/web/model_view.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "sim/chips/chips.h"
#include "viz/captions.h"
#include "viz/web/markup.h"
#include "viz/web/packing.h"

namespace millscape {
namespace {

// Few enough to mail. Chips are made to have far fewer, unless a cutter has very many teeth.
constexpr size_t kMostChipTriangles = 400'000;
constexpr int kRampColours = 128;

template <class Corners>
std::string packed_corners(const std::vector<Corners>& items) {
  std::vector<int> indices;
  for (const Corners& corners : items) indices.insert(indices.end(), corners.begin(), corners.end());
  return packed(indices);
}

/// Each coordinate is a level between its bounds.
Json shape_json(const Mesh& mesh) {
  constexpr double kLevels = 30'000;
  const Box bounds = mesh.bounds();
  const Vec3 unit = (bounds.sizes() / kLevels).cwiseMax(1e-15);
  std::vector<int> levels;
  levels.reserve(3 * mesh.points.size());
  for (const Eigen::Vector3f& point : mesh.points) {
    for (int axis = 0; axis < 3; ++axis)
      levels.push_back(static_cast<int>(std::lround((point[axis] - bounds.min()[axis]) / unit[axis])));
  }
  const auto list = [](const Vec3& vector) { return Json{vector.x(), vector.y(), vector.z()}; };
  return {{"origin", list(bounds.min())},
          {"unit", list(unit)},
          {"points", packed(levels, 3)},
          {"triangles", packed_corners(mesh.triangles)}};
}

Json ramp_json(const std::string& name, const ColourScale& scale, const std::string& unit = "µm") {
  Json colours = Json::array();
  for (int step = 0; step < kRampColours; ++step)
    colours.push_back(css_colour(scale.at_share(step / (kRampColours - 1.0))));
  return {{"name", name}, {"unit", unit}, {"range", scale.range}, {"colours", colours}};
}

Json relief_json(const Scene& scene, const ReliefView& view) {
  const ReliefMesh& relief = view.relief;
  std::vector<int> normals;
  for (const Eigen::Vector3f& normal : relief.normals) {
    const auto scale = static_cast<float>(view.exaggeration);
    const Eigen::Vector3f steepened = normal.cwiseProduct(Eigen::Vector3f(scale, scale, 1)).normalized();
    for (const float part : steepened) normals.push_back(static_cast<int>(std::lround(127 * part)));
  }
  std::map<std::pair<int, int>, int> numbers;
  for (const auto& [cut, tooth] : relief.owners) numbers[{cut, tooth}] = 0;
  Json teeth = Json::array();
  for (auto& [owner, number] : numbers) {
    number = static_cast<int>(teeth.size());
    teeth.push_back({{"name", tooth_label(scene, owner.first, owner.second)},
                     {"colour", css_colour(tooth_colour(scene, owner.first, owner.second))}});
  }
  std::vector<int> owners(relief.mesh.points.size());
  for (size_t i = 0; i < relief.owners.size(); ++i) {
    for (const int point : relief.mesh.triangles[i])
      owners[point] = numbers[{relief.owners[i].cut, relief.owners[i].tooth}];
  }
  Json json = shape_json(relief.mesh);
  json.update({{"normals", packed(normals, 3)},
               {"borders", packed_corners(relief.cell_borders)},
               {"owners", packed(owners)},
               {"teeth", teeth},
               {"ramp", ramp_json("Height", height_scale(scene, view))},
               {"exaggeration", view.exaggeration},
               {"feedSign", view.feed_sign},
               {"across", view.across_axis},
               {"isWhole", view.is_whole_surface}});
  return json;
}

/// With the cutter's side of them towards the viewer.
Json chip_models_json(const Scene& scene, const std::vector<Mesh>& chips) {
  const bool turned = !scene.is_plane() && wall_side(scene) < 0;
  Json json{{"teeth", Json::array()}, {"leftOut", Json::array()}};
  size_t triangles = 0;
  float thickest = 1e-6F;
  for (size_t tooth = 1; tooth <= chips.size(); ++tooth) {
    Mesh chip = chips[tooth - 1];
    if (chip.points.empty()) continue;
    if (triangles > 0 && triangles + chip.triangles.size() > kMostChipTriangles) {
      json["leftOut"].push_back(tooth);
      continue;
    }
    triangles += chip.triangles.size();
    chip.move(Eigen::Isometry3d(Eigen::AngleAxisd(turned ? std::numbers::pi : 0, Vec3::UnitZ())));
    const std::vector<float> thicknesses = chip_thicknesses(chip);
    thickest = std::max(thickest, std::ranges::max(thicknesses));
    Json& own = json["teeth"].emplace_back(shape_json(chip));
    own.update(
        {{"tooth", tooth}, {"thicknesses", packed_measures({thicknesses.begin(), thicknesses.end()}, 200)}});
  }
  json["ramp"] = ramp_json("Thickness", ColourScale::for_thicknesses(scene.pictures, 1000 * thickest));
  return json;
}

Json colouring_json(const PartColouring& colouring) {
  Json json{{"name", colouring.name}, {"caption", colouring.caption}, {"kinds", packed(colouring.kinds)}};
  for (const auto& [name, colour] : colouring.swatches)
    json["swatches"].push_back({{"name", name}, {"colour", css_colour(colour)}});
  if (!colouring.scale_name.empty())
    json.update({{"ramp", ramp_json(colouring.scale_name, colouring.scale, colouring.unit)},
                 {"values", packed_measures(colouring.values, 20'000)}});
  return json;
}

std::string stills_markup(const std::vector<std::string>& pngs) {
  std::string markup;
  for (const std::string& png : pngs)
    markup += fmt::format(R"(<figure><img alt="A still picture of the simulation" src="{}"></figure>)",
                          data_address(png));
  return fmt::format(R"(<div class="stills">{}</div>)", markup);
}

}  // namespace

std::string part_model_view(const PartView& view, const std::vector<std::string>& stills) {
  // More would make a page too large to mail.
  constexpr size_t kMostPartTriangles = 1'500'000;
  const size_t triangles = view.surface.mesh.triangles.size();
  if (triangles == 0 || triangles > kMostPartTriangles) return stills_markup(stills);
  Json data = shape_json(view.surface.mesh);
  std::vector<int> lines(triangles);
  std::ranges::transform(view.surface.strokes, lines.begin(),
                         [](const Stroke* stroke) { return stroke != nullptr ? stroke->line : 0; });
  data.update({{"lines", packed(lines)}, {"marks", Json::array()}});
  for (const PartColouring& colouring : view.colourings)
    data["colourings"].push_back(colouring_json(colouring));
  for (const auto& [at, label, colouring] : view.marks)
    data["marks"].push_back({{"at", {at.x(), at.y(), at.z()}}, {"label", label}, {"colouring", colouring}});
  return fmt::format(R"(<div class="models part">{}{}</div>)", stills_markup(stills),
                     data_element(data, "data"));
}

std::string model_view(const Scene& scene, const ReliefView& view, const std::vector<Mesh>* chips,
                       const std::vector<std::string>& stills) {
  Json data{{"relief", relief_json(scene, view)}};
  if (chips != nullptr) data["chips"] = chip_models_json(scene, *chips);
  return fmt::format(R"(<div class="models">{}{}</div>)", stills_markup(stills), data_element(data, "data"));
}

}  // namespace millscape
