#include "viz/render/pictures.h"

#include <fmt/core.h>
#include <vtkImageData.h>
#include <vtkNew.h>
#include <vtkRenderWindow.h>
#include <vtkRendererCollection.h>
#include <vtkWindowToImageFilter.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>

#include "sim/base/text.h"
#include "sim/files/output.h"
#include "viz/captions.h"
#include "viz/png.h"
#include "viz/render/actors.h"
#include "viz/render/annotations.h"
#include "viz/render/display.h"

namespace millscape {
namespace {

constexpr int kWidth = 2000;
constexpr int kHeight = 1200;
constexpr double kMargin = 50;

/// A sheet of paper with 3D views on it, and an overlay.
class Canvas {
 public:
  Canvas() {
    window_->SetOffScreenRendering(1);
    window_->SetSize(kWidth, kHeight);
    window_->SetMultiSamples(4);
    window_->SetNumberOfLayers(2);
    window_->SwapBuffersOff();  // Pictures are read from the back buffer.
  }

  void begin(const std::string& title, const std::string& subtitle) {
    while (vtkRenderer* old = window_->GetRenderers()->GetFirstRenderer()) window_->RemoveRenderer(old);
    overlay.clear();
    window_->AddRenderer(lit_renderer());
    window_->AddRenderer(overlay.renderer());
    overlay.text({kMargin, kHeight - 50}, title, {.size = 34, .bold = true});
    overlay.text({kMargin, kHeight - 98}, subtitle);
    overlay.text({kWidth - kMargin, 28}, "Geometric surface; undeformed chips",
                 {.size = 18, .anchor = {1, 0}});
  }

  vtkRenderer& add_view(const Vec2& corner, const Vec2& size) {
    const auto renderer = lit_renderer();
    renderer->SetViewport(corner.x() / kWidth, corner.y() / kHeight, (corner + size).x() / kWidth,
                          (corner + size).y() / kHeight);
    window_->AddRenderer(renderer);
    return *renderer;
  }

  void write(const std::filesystem::path& path) { write_png(*window_, path); }

  Overlay overlay;

 private:
  vtkNew<vtkRenderWindow> window_;
};

/// Arrows for the feed and for what runs across it, as a camera sees them.
void draw_directions(Overlay& overlay, const Vec2& place, const Vec3& from, const Vec3& up,
                     const std::vector<std::pair<Vec3, std::string>>& directions) {
  const Vec3 right = up.cross(from).normalized();
  for (const auto& [direction, name] : directions) {
    const Vec2 seen(direction.dot(right), direction.dot(from.normalized().cross(right)));
    overlay.arrow(place, place + 80 * seen);
    const Anchor anchor =
        std::abs(seen.x()) > 0.6 ? Anchor{seen.x() > 0 ? -1 : 1, 0} : Anchor{0, seen.y() > 0 ? -1 : 1};
    overlay.text(place + 80 * seen + 8 * seen.normalized(), name, {.size = 22, .anchor = anchor});
  }
}

/// The relief seen square on, to scale, with its axes and one cell's sizes. Returns its right edge.
double draw_plan(Canvas& canvas, const Scene& scene, const ReliefView& view, Colouring colouring) {
  const Vec2 room(880, 880);
  const Vec2 extent = view.bounds.sizes().head<2>();
  const double pixels_per_mm = room.cwiseQuotient(extent).minCoeff();
  const Vec2 size = (extent * pixels_per_mm).array().round().max(1);
  const Vec2 corner(kMargin + 80, 170 + std::round((room.y() - size.y()) / 2));
  vtkRenderer& plan = canvas.add_view(corner, size);
  plan.AddActor(relief_actor(scene, view, colouring));
  plan.AddActor(cell_border_actor(view));
  aim_camera(plan, view.exaggerated_bounds(), Vec3::UnitZ(), Vec3::UnitY(), size);

  Overlay& overlay = canvas.overlay;
  const Projection pixel_at = [&](const Vec2& place) -> Vec2 {
    return corner + (place - view.bounds.min().head<2>()) * pixels_per_mm;
  };
  overlay.line({corner, corner + Vec2(size.x(), 0), corner + size, corner + Vec2(0, size.y()), corner}, 1.5);
  for (const double y : round_ticks(view.bounds.min().y(), view.bounds.max().y(),
                                    std::max(3, static_cast<int>(size.y() / 90)))) {
    const Vec2 pixel = pixel_at({view.bounds.min().x(), y});
    overlay.line({pixel, pixel - Vec2(8, 0)}, 1.5);
    overlay.text(pixel - Vec2(14, 0), fmt::format("{:g}", y), {.size = 22, .anchor = {1, 0}});
  }
  overlay.text({kMargin - 5, corner.y() + size.y() / 2}, view.across_label,
               {.size = 22, .anchor = {0, 0}, .angle_deg = 90});
  const Vec2 below = corner - Vec2(0, 36);
  overlay.scale_bar(below, std::max(size.x() / 3, 120.0), pixels_per_mm);
  const Vec2 feed = below + Vec2(std::max(size.x(), 480.0) - 60, 0);
  overlay.arrow(feed - Vec2(55 * view.feed_sign, 0), feed + Vec2(55 * view.feed_sign, 0), 4);
  overlay.text(feed - Vec2(70, 0), "feed", {.anchor = {1, 0}});
  draw_dimensions(overlay, view, pixel_at, 24);
  overlay.text(below - Vec2(0, 50), dimension_key(scene, view, "    "));
  return corner.x() + size.x();
}

void draw_relief(Canvas& canvas, const Scene& scene, const SurfaceFigures& figures, const ReliefView& view,
                 Colouring colouring) {
  canvas.begin(describe(scene),
               fmt::format("{}h_max {:.4g} µm     Sa {:.4g} µm     Heights exaggerated ×{:g}{}",
                           view.name.empty() ? "" : "Probe " + view.name + "     ", 1000 * figures.h_max(),
                           1000 * figures.sa, view.exaggeration,
                           view.is_whole_surface ? "" : "     Part of the surface"));
  const double left = std::max(draw_plan(canvas, scene, view, colouring), 620.0) + 30;
  const double key_width = colouring == Colouring::height ? 170 : scene.cuts.size() > 1 ? 330 : 250;
  const Vec2 size(kWidth - key_width - 20 - left, 800);
  const Vec3 from(0.45, -0.75, 0.75);
  vtkRenderer& oblique = canvas.add_view({left, 250}, size);
  oblique.AddActor(relief_actor(scene, view, colouring));
  oblique.AddActor(cell_border_actor(view));
  aim_camera(oblique, view.exaggerated_bounds(), from, Vec3::UnitZ(), size);
  draw_directions(
      canvas.overlay, {left + size.x() / 2, 140}, from, Vec3::UnitZ(),
      {{view.feed_sign * Vec3::UnitX(), "feed"}, {Vec3::UnitY(), std::string(1, view.across_axis)}});

  if (colouring == Colouring::height) {
    canvas.overlay.colour_bar({kWidth - key_width, 330}, {34, 620}, height_range_um(view), "Height (µm)");
  } else {
    draw_tooth_legend(canvas.overlay, {kWidth - key_width, 980}, scene, figures, 22);
  }
}

void draw_chips(Canvas& canvas, const Scene& scene, const std::vector<Chip>& chips,
                const std::vector<Mesh>& solids) {
  canvas.begin(describe(scene),
               "Each tooth's chip in one revolution, seen from the cutter. True scale, with no exaggeration");
  const auto count = static_cast<int>(chips.size());
  const int columns = count <= 4 ? count : static_cast<int>(std::ceil(std::sqrt(1.6 * count)));
  const int rows = (count + columns - 1) / columns;
  const int text_size = std::clamp(110 / columns, 8, 24);
  const Vec2 tile(std::floor((kWidth - 280.0) / columns), std::floor(900.0 / rows));
  const Vec2 size = tile - Vec2(20, 4.5 * text_size);

  std::vector<Box> bounds(chips.size());
  Vec3 largest = Vec3::Zero();
  double thickest = 1e-9;
  for (int tooth = 0; tooth < count; ++tooth) {
    bounds[tooth] = solids[tooth].bounds();
    for (const float thickness : chip_thicknesses(solids[tooth]))
      thickest = std::max<double>(thickest, thickness);
    if (!bounds[tooth].isEmpty()) largest = largest.cwiseMax(bounds[tooth].sizes());
  }
  const double side = has_slot(scene) ? 0.3 * wall_side(scene) : wall_side(scene);
  const Vec3 from = scene.is_raster() ? Vec3(-0.35, -0.6, 1) : Vec3(-0.75, -side, 0.6);

  double pixels_per_mm = 0;
  for (int tooth = 0; tooth < count; ++tooth) {
    const int row = tooth / columns;
    const Vec2 corner(kMargin + tile.x() * (tooth % columns), 1060 - tile.y() * (row + 1));
    const Chip& chip = chips[tooth];
    const Vec2 caption = corner + Vec2(tile.x() / 2, 4 * text_size);
    canvas.overlay.text(caption, fmt::format("Tooth {}", tooth + 1),
                        {.size = text_size, .anchor = {0, 1}, .bold = true});
    canvas.overlay.text(
        caption - Vec2(0, 1.4 * text_size),
        chip.pieces == 0 ? "cuts nothing"
                         : fmt::format("{:.4g} mm³ in {} {}\nup to {:.3g} mm thick", chip.volume, chip.pieces,
                                       chip.pieces == 1 ? "piece" : "pieces", chip.greatest_thickness),
        {.size = text_size, .anchor = {0, 1}});
    if (bounds[tooth].isEmpty()) continue;
    vtkRenderer& view = canvas.add_view(corner + Vec2(10, 4.5 * text_size), size);
    view.AddActor(chip_actor(solids[tooth], thickest));
    const Vec3 centre = bounds[tooth].center();
    pixels_per_mm = aim_camera(view, {centre - largest / 2, centre + largest / 2}, from, Vec3::UnitZ(), size);
  }
  if (pixels_per_mm == 0) return;
  canvas.overlay.colour_bar({kWidth - 210, 330}, {34, 620}, {0, 1000 * thickest}, "Thickness (µm)");
  canvas.overlay.scale_bar({kMargin + 20, 70}, 300, pixels_per_mm);
  draw_directions(canvas.overlay, {kWidth - 170, 130}, from, Vec3::UnitZ(),
                  {{Vec3::UnitX(), "feed"}, {Vec3::UnitZ(), "Z"}});
}

}  // namespace

void write_png(vtkRenderWindow& window, const std::filesystem::path& path) {
  vtkNew<vtkWindowToImageFilter> image;
  image->SetInput(&window);
  image->ReadFrontBufferOff();
  image->Update();
  vtkImageData& drawn = *image->GetOutput();
  write_file(path, png_bytes(drawn.GetDimensions()[0], drawn.GetDimensions()[1],
                             static_cast<const unsigned char*>(drawn.GetScalarPointer())));
}

void write_pictures(Simulation& simulation, const ReliefView& view, const std::filesystem::path& folder) {
  const Scene& scene = simulation.scene();
  const SurfaceFigures& figures = simulation.surface();
  const std::vector<Chip>& chips = simulation.chips(scene.last_index());
  const std::vector<Mesh>& solids = simulation.chip_solids();

  std::vector<std::pair<const SurfaceFigures*, ReliefView>> probes;
  for (const PlacedProbe& placed : simulation.job().probes) {
    if (simulation.cut_part_of(placed) == nullptr) continue;
    probes.emplace_back(&simulation.surface(*placed.probe), relief_view(simulation, *placed.probe));
    std::filesystem::create_directories(folder / "probes");
  }

  render_off_screen([&] {
    setenv("VTK_SMP_BACKEND_IN_USE", "Sequential", 1);  // A forked process has lost its worker threads.
    Canvas canvas;
    draw_relief(canvas, scene, figures, view, Colouring::height);
    canvas.write(folder / "surface.png");
    draw_relief(canvas, scene, figures, view, Colouring::tooth);
    canvas.write(folder / "teeth.png");
    draw_chips(canvas, scene, chips, solids);
    canvas.write(folder / "chips.png");
    for (const auto& [own_figures, own_view] : probes) {
      draw_relief(canvas, scene, *own_figures, own_view, Colouring::height);
      canvas.write(folder / "probes" / (file_name_for(own_view.name) + ".png"));
    }
  });
}

}  // namespace millscape
