#include "viz/render/pictures.h"

#include <cstdlib>
#include <functional>

#include "sim/base/text.h"
#include "sim/files/output.h"
#include "viz/render/chips_picture.h"
#include "viz/render/cutter_picture.h"
#include "viz/render/display.h"
#include "viz/render/metal_picture.h"
#include "viz/render/part_picture.h"
#include "viz/render/relief_picture.h"

namespace millscape {
namespace {

/// All that it shows has been worked out, since the process that draws it has no threads to work with.
struct Picture {
  std::string name;
  bool as_png;
  std::function<void(Canvas&)> draw;
};

template <class View>
Picture relief_picture(Simulation& simulation, const std::string& name, bool as_png, const Probe& probe,
                       const View& view, Colouring colouring) {
  return {name, as_png,
          [&scene = simulation.scene(), &figures = simulation.surface(probe), view,
           colouring](Canvas& canvas) { draw_relief(canvas, scene, figures, view, colouring); }};
}

void add_probe_pictures(Simulation& simulation, bool as_png, std::vector<Picture>& pictures) {
  for (const PlacedProbe& placed : simulation.job().probes) {
    if (const Probe* probe = simulation.shown_part_of(placed))
      pictures.push_back(relief_picture(simulation, "probes/" + file_name_for(placed.name), as_png, *probe,
                                        pictured_view(simulation, *probe), Colouring::height));
  }
}

std::vector<Picture> first_pictures(Simulation& simulation, const ReliefView& view, bool as_png) {
  const Scene& scene = simulation.scene();
  const Probe& surface = simulation.job().surface;
  std::vector pictures{
      relief_picture(simulation, "surface", as_png, surface, std::cref(view), Colouring::height),
      relief_picture(simulation, "teeth", as_png, surface, std::cref(view), Colouring::tooth)};
  pictures.push_back({"chips", as_png,
                      [&, &chips = simulation.chips(scene.last_index()), &solids = simulation.chip_solids()](
                          Canvas& canvas) { draw_chips(canvas, scene, chips, solids); }});
  add_probe_pictures(simulation, as_png, pictures);
  return pictures;
}

Picture metal_picture(Simulation& simulation, const ReliefView& view) {
  const Scene& scene = simulation.scene();
  std::optional<WorkpieceMeshes> workpiece;
  if (scene.pictures.view == PictureView::both || scene.pictures.view == PictureView::oblique)
    workpiece.emplace(simulation.solid(), simulation.relief(), simulation.solid_tolerance());
  return {"metal", true, [&, workpiece](Canvas& canvas) { draw_metal(canvas, scene, view, workpiece); }};
}

void draw_all(const std::vector<Picture>& pictures, const PictureStyle& style,
              const std::filesystem::path& folder, bool as_svg) {
  render_off_screen([&] {
    setenv("VTK_SMP_BACKEND_IN_USE", "Sequential", 1);  // A forked process has lost its worker threads.
    Canvas canvas(style);
    for (const auto& [name, as_png, draw] : pictures) {
      std::filesystem::create_directories((folder / name).parent_path());
      draw(canvas);
      if (as_png) write_file(folder / (name + ".png"), canvas.png());
      if (as_svg) write_file(folder / (name + ".svg"), canvas.svg());
    }
  });
}

}  // namespace

void write_pictures(Simulation& simulation, const ReliefView& view, const std::filesystem::path& folder,
                    const PictureOrder& order) {
  const Scene& scene = simulation.scene();
  std::vector<Picture> pictures;
  if (order.first_as_png || order.all_as_svg) pictures = first_pictures(simulation, view, order.first_as_png);
  if (order.metal) pictures.push_back(metal_picture(simulation, view));
  if (order.cutter)
    pictures.push_back({"tool", true, [&](Canvas& canvas) { draw_cutter(canvas, scene.last_cut()); }});
  draw_all(pictures, scene.pictures, folder, order.all_as_svg);
}

void write_part_pictures(Part& part, const PartView& view, const std::filesystem::path& folder,
                         const PictureOrder& order) {
  const Scene& scene = part.scene();
  std::vector<Picture> pictures;
  pictures.reserve(view.colourings.size());
  for (const PartColouring& colouring : view.colourings)
    pictures.push_back({colouring.file, order.first_as_png,
                        [&](Canvas& canvas) { draw_part(canvas, scene, view, colouring); }});
  for (size_t index = 0; index < scene.probes.size(); ++index) {
    if (auto& simulation = part.probe(index).simulation)
      add_probe_pictures(*simulation, order.first_as_png, pictures);
  }
  draw_all(pictures, scene.pictures, folder, order.all_as_svg);
}

}  // namespace millscape
