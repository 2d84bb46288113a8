#include "sim/scene/stock_reader.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "sim/base/number.h"
#include "sim/base/round_step.h"
#include "sim/blanks/solid_file.h"
#include "sim/files/input.h"
#include "sim/scene/layout.h"

namespace millscape {
namespace {

// What is left behind the surface, unless the scene sizes the stock.
constexpr double kDefaultBacking = 0.5;

template <class Measure>
double greatest(const Scene& scene, Measure measure) {
  return std::invoke(measure, *std::ranges::max_element(scene.cuts, {}, measure));
}

/// How deep any edge reaches, runout included.
double reach_of(const Cut& cut) {
  const double length = engaged_length(cut);
  const double widening = cut.is_plane()
                              ? cut.cutter.axial_runouts().second
                              : contour_of(cut.cutter).radii_below(length).second - cut.cutter.radius();
  return cut.depth + std::max(0.0, cut.cutter.greatest_runout(length)) + (widening > 1e-9 ? widening : 0);
}

/// The stock's sizes: its file's, or else those that the scene gives.
class StockSizes {
 public:
  StockSizes(SceneTable& table, const std::optional<SolidFile>& file) : table_(table), file_(file) {}

  double size(std::string_view key, double fallback) {
    if (!file_) return table_.optional_number(key).value_or(fallback);
    const double size = sizes()[key == "length" ? 0 : key == "thickness" ? 1 : 2];
    const Range& range = table_.row(key).range;
    if (size < range.least || size > range.most)
      throw error(key, fmt::format("must be from {:g} to {:g} mm", range.least, range.most));
    return size;
  }

  [[nodiscard]] bool gives(std::string_view key) const { return file_ || table_.has(key); }

  /// Within which a size is taken for one that the cut asks for.
  [[nodiscard]] double slack() const { return file_ ? file_->solid->blur : 1e-9; }

  [[nodiscard]] InputError error(std::string_view key, std::string_view message) const {
    if (!file_) return table_.error(key, message);
    const Vec3 all = sizes();
    return table_.error(
        "file", fmt::format(R"(its solid is {:g} × {:g} × {:g} mm along X, Y and Z, but the stock's {} {}. )"
                            R"(If the file is not in {}, set stock.unit, such as "in" or "m")",
                            all.x(), all.y(), all.z(), key, message, file_->unit.value_or("mm")));
  }

 private:
  /// Without the digits that are only the file's rounding.
  [[nodiscard]] Vec3 sizes() const {
    const double per_mm = std::pow(10, -std::ceil(std::log10(file_->solid->precision) - 1e-9));
    return (file_->solid->bounds.sizes() * per_mm).array().round() / per_mm;
  }

  SceneTable& table_;
  const std::optional<SolidFile>& file_;
};

/// The stock's size normal to the surface.
double read_backed(StockSizes& sizes, std::string_view key, Scene& scene) {
  const int walls = has_slot(scene) ? 2 : 1;
  const double depth = full_depth(scene);
  const double reach = depth + walls * (greatest(scene, reach_of) - depth);
  const double size = sizes.size(key, reach + walls * kDefaultBacking);
  if (!sizes.gives(key)) scene.stock.default_backing = kDefaultBacking;
  if (size < reach + 1e-3) {
    throw sizes.error(
        key,
        fmt::format("must be more than {:g} mm, the depth of the cut with its runout, or nothing is left",
                    reach));
  }
  return size;
}

void read_wall_stock(StockSizes& sizes, Scene& scene) {
  const double axial_depth = greatest(scene, &Cut::axial_depth);
  scene.stock.thickness = read_backed(sizes, "thickness", scene);
  scene.stock.height = sizes.size("height", axial_depth);
  if (std::abs(scene.stock.height - axial_depth) < sizes.slack()) scene.stock.height = axial_depth;
  if (scene.stock.height < axial_depth) {
    throw sizes.error("height", fmt::format("must be at least the axial depth, {:g} mm", axial_depth));
  }
  for (const Cut& cut : scene.cuts) {
    if (cut.tip_offset > 0 && cut.axial_depth < scene.stock.height) {
      throw sizes.error("height", fmt::format("must be the axial depth, {:g} mm: with a tip_offset the tip "
                                              "passes below the stock, and leaves no shoulder",
                                              cut.axial_depth));
    }
  }
}

void read_raster_stock(StockSizes& sizes, Scene& scene) {
  const double stepover = greatest(scene, &Cut::row_pitch);
  const double last_stepover = scene.last_cut().row_pitch();
  const double tracks = std::max(6.0, 2 * std::ceil(stepover / last_stepover));
  scene.stock.thickness = sizes.size("thickness", tracks * last_stepover);
  if (scene.stock.thickness < last_stepover) {
    throw sizes.error("thickness",
                      fmt::format("is the size across the feed, and must be at least the stepover, {:g} mm",
                                  last_stepover));
  }
  scene.stock.height = read_backed(sizes, "height", scene);
}

void read_face_stock(StockSizes& sizes, Scene& scene) {
  const Cutter& cutter = scene.last_cut().cutter;
  scene.stock.thickness = sizes.size("thickness", 1.5 * contour_of(cutter).foot().x());
  scene.stock.height = read_backed(sizes, "height", scene);
  if (length_of(finished_span(scene)) < 1e-3)
    throw sizes.error("thickness",
                      "is too small for this cut.offset: the cutter's lowest points miss the stock");
}

SolidFile read_stock_file(SceneTable& table, const std::filesystem::path& folder,
                          std::initializer_list<const char*> size_keys) {
  // Trying a file from the command line cannot remove the sizes of the scene's block.
  for (const char* key : size_keys) {
    if (table.has(key) && (table.is_overridden(key) || !table.is_overridden("file")))
      throw table.error(key,
                        "cannot be given together with stock.file, whose solid gives the sizes; remove it");
  }
  return read_solid_file(table, folder);
}

void refuse_keys(const SceneTable& table, std::initializer_list<const char*> keys, std::string_view reason) {
  for (const char* key : keys) {
    if (table.has(key)) throw table.error(key, fmt::format("has no meaning {}", reason));
  }
}

}  // namespace

std::filesystem::path read_path(SceneTable& table, std::string_view key,
                                const std::filesystem::path& folder) {
  const auto name = table.text(key);
  if (!name) throw table.missing(key);
  std::filesystem::path path = named_in(folder, *name);
  if (!table.is_overridden(key)) return path;
  // A path that is typed as a setting may count from the working folder, if that cannot be mistaken.
  std::error_code unusable;
  std::filesystem::path here = named_in("", *name);
  if (!std::filesystem::exists(here, unusable)) return path;
  if (std::filesystem::exists(path, unusable) && !std::filesystem::equivalent(here, path, unusable))
    throw table.error(key,
                      "matches two different files, one in the current folder and one beside the scene: "
                      "give the full path");
  return here;
}

SolidFile read_solid_file(SceneTable& table, const std::filesystem::path& folder) {
  SolidFile file{read_path(table, "file", folder), table.text("unit"), nullptr};
  const auto scale = file.unit ? mm_per_unit(*file.unit) : std::nullopt;
  if (file.unit && !scale)
    throw table.error("unit", R"(must be a unit of length, such as "mm", "in" or "m")");
  try {
    file.solid = read_solid(file.path, scale);
  } catch (const InputError& error) {
    throw table.error("file", error.what());
  }
  file.path = std::filesystem::weakly_canonical(file.path);
  return file;
}

Box read_program_stock(SceneTable& root, const std::filesystem::path& folder, Scene& scene) {
  SceneTable table = root.table("stock");
  refuse_keys(table, {"length", "thickness", "height"}, "under a program; give the corners from and to");
  Box box;
  if (table.has("file")) {
    box = scene.stock_file.emplace(read_stock_file(table, folder, {"from", "to"})).solid->bounds;
  } else {
    refuse_keys(table, {"unit"}, "without stock.file; remove it");
    for (const char* key : {"from", "to"}) box.extend(table.point(key));
  }
  const Range& sizes = table.row("length").range;
  if (box.sizes().minCoeff() < sizes.least || box.sizes().maxCoeff() > sizes.most)
    throw table.error(
        table.has("file") ? "file" : "to",
        fmt::format("makes the stock {:g} × {:g} × {:g} mm, but each size must be from {:g} to {:g} mm",
                    box.sizes().x(), box.sizes().y(), box.sizes().z(), sizes.least, sizes.most));
  scene.stock = {box.sizes().x(), box.sizes().y(), box.sizes().z()};
  return box;
}

void read_stock(SceneTable& root, const std::filesystem::path& folder, Scene& scene) {
  SceneTable table = root.table("stock");
  refuse_keys(table, {"from", "to"},
              "without a [program]; a cut's block has a length, a thickness and a height");
  if (table.has("file")) {
    scene.stock_file = read_stock_file(table, folder, {"length", "thickness", "height"});
  } else {
    refuse_keys(table, {"unit"}, "without stock.file; remove it");
  }
  StockSizes sizes(table, scene.stock_file);
  if (scene.last_cut().is_face()) {
    read_face_stock(sizes, scene);
  } else if (scene.is_plane()) {
    read_raster_stock(sizes, scene);
  } else {
    read_wall_stock(sizes, scene);
  }
  const double feed = greatest(scene, &Cut::feed_per_rev);
  // A faced floor is wide, and all its marks differ.
  const double shapely = scene.last_cut().is_face() ? 0
                         : scene.is_plane()         ? scene.stock.thickness * 4 / 3
                                                    : scene.stock.height * 2 / 3;
  const double revolutions = std::clamp(std::round(shapely / feed), 4.0, 24.0);
  scene.stock.length = sizes.size("length", std::round(revolutions * feed * 1e9) / 1e9);
  if (scene.stock_file && scene.stock.length < feed)
    throw sizes.error("length", fmt::format("must be at least a revolution's feed, {:g} mm", feed));
}

double read_voxel(SceneTable& root, const Scene& scene) {
  const std::optional<double> given = root.table("grid").optional_number("voxel");
  if (scene.stock_file && scene.stock_file->solid->voxel) {
    const double own = *scene.stock_file->solid->voxel;
    return std::min(given.value_or(own), own);
  }
  if (scene.program) {
    // Fine enough for the smallest tool, as long as the part keeps to a few million voxels.
    const double side = std::sqrt(scene.stock.area() / 2);
    const double smallest =
        std::ranges::min(scene.cuts, {}, [](const Cut& cut) { return cut.cutter.diameter; }).cutter.diameter;
    return given.value_or(
        std::min(1.0, round_step_below(std::max(std::min(side / 220, smallest / 10), side / 500))));
  }
  // 10 µm, but finer for a micro tool and coarser for a large stock, in steps of 1, 2 and 5. A file's solid
  // is meshed voxel by voxel, and so gets fewer.
  const double voxels_across = scene.stock_file ? 250 : 1500;
  return given.value_or(round_step_below(std::max(std::min(0.01, scene.last_cut().cutter.diameter / 400),
                                                  std::sqrt(scene.stock.area() / 2) / voxels_across)));
}

}  // namespace millscape
