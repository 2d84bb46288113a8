#include "viz/render/chips_picture.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "viz/captions.h"
#include "viz/drawing/scales.h"
#include "viz/render/actors.h"

namespace millscape {
namespace {

std::string chip_caption(const Chip& chip) {
  if (chip.pieces == 0) return "cuts nothing";
  return fmt::format("{:.4g} mm³ in {} {}\nup to {:.3g} mm thick", chip.volume, chip.pieces,
                     chip.pieces == 1 ? "piece" : "pieces", chip.greatest_thickness);
}

}  // namespace

void draw_chips(Canvas& canvas, const Scene& scene, const std::vector<Chip>& chips,
                const std::vector<Mesh>& solids) {
  Rectangle room = canvas.begin({describe(scene),
                                 "Each tooth's undeformed chip in one revolution, seen from the cutter.",
                                 {"The chips are shaded, and have their true shape. " + assumptions(scene)}});
  Drawing& drawing = canvas.drawing();
  const double em = drawing.em();
  Vec3 largest = Vec3::Zero();
  double thickest = 0;
  for (const Mesh& solid : solids) {
    if (solid.points.empty()) continue;
    thickest = std::max<double>(thickest, std::ranges::max(chip_thicknesses(solid)));
    largest = largest.cwiseMax(solid.bounds().sizes());
  }
  const ColourScale scale = ColourScale::for_thicknesses(scene.pictures, 1000 * thickest);
  const Rectangle whole = room;
  room.max().x() -= colour_bar_width(drawing, scale) + em;
  room.min().y() += 1.5 * em;

  const auto count = static_cast<int>(chips.size());
  const double shape = room.sizes().x() / room.sizes().y();
  const int rows = std::max(1, static_cast<int>(std::round(std::sqrt(count / (1.5 * shape)))));
  const int columns = (count + rows - 1) / rows;
  const Vec2 tile = room.sizes().cwiseQuotient(Vec2(columns, rows));
  const double text_scale = std::min({1.0, tile.x() / (11 * em), tile.y() / (9 * em)});
  const double line = text_scale * em * Drawing::kLineHeight;
  const Vec3 from = open_side(scene);
  std::optional<CanvasView> last;
  for (int tooth = 0; tooth < count; ++tooth) {
    const Vec2 corner(room.min().x() + tile.x() * (tooth % columns),
                      room.max().y() - tile.y() * (1 + std::div(tooth, columns).quot));
    const Vec2 caption = corner + Vec2(tile.x() / 2, 3.1 * line);
    drawing.text(caption, fmt::format("Tooth {}", tooth + 1),
                 {.scale = text_scale, .anchor = {0, 1}, .bold = true});
    drawing.text(caption - Vec2(0, line), chip_caption(chips[tooth]),
                 {.scale = text_scale, .anchor = {0, 1}});
    if (solids[tooth].points.empty()) continue;
    const Vec3 centre = solids[tooth].bounds().center();
    last.emplace(canvas.add_view({corner + line * Vec2(0.3, 3.3), corner + tile - Vec2(0.3 * line, 0)},
                                 {centre - largest / 2, centre + largest / 2}, from, Vec3::UnitZ()));
    last->renderer.AddActor(chip_actor(solids[tooth], scale));
  }
  if (!last) return;
  const double arrows_height = 4.5 * em;
  draw_colour_bar(drawing, {room.max().x() + em, whole.min().y() + arrows_height},
                  whole.sizes().y() - arrows_height, scale, scale.range, "Thickness (µm)");
  draw_scale_bar(drawing, whole.min() + Vec2(0, 0.6 * em), room.sizes().x() / 4, last->pixels_per_mm());
  draw_directions(drawing, whole.corner(Rectangle::BottomRight), *last);
}

}  // namespace millscape
