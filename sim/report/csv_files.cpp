#include "sim/report/csv_files.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "sim/files/csv.h"
#include "sim/report/report.h"

namespace millscape {

namespace {

/// A cell as the files list it. Where the surface repeats, each is listed once for every revolution.
struct ListedCell {
  const SurfaceCell* cell;
  double moved;  ///< Along X.
  bool whole;
};

std::vector<ListedCell> listed_cells(const SurfaceFigures& figures, double stock_length) {
  std::vector<ListedCell> listed;
  for (const SurfaceCell& cell : figures.cells) {
    if (!figures.window.periodic) {
      listed.push_back({&cell, 0, cell.whole});
      continue;
    }
    const double period = figures.window.along[1];
    for (auto turn = static_cast<int>(std::ceil(-cell.lowest.x() / period - 1e-6));
         cell.lowest.x() + turn * period < stock_length - 1e-6; ++turn) {
      const double moved = turn * period;
      listed.push_back(
          {&cell, moved, cell.whole && cell.along[0] + moved >= 0 && cell.along[1] + moved <= stock_length});
    }
  }
  return listed;
}

}  // namespace

std::string cells_csv(Simulation& simulation, const Probe& probe) {
  std::string text = fmt::format("cut,tooth,x_mm,{},lowest_height_um,length_mm,width_mm,shift_mm,whole\n",
                                 across_key(probe));
  for (const auto& [cell, moved, whole] :
       listed_cells(simulation.surface(probe), simulation.scene().stock.length)) {
    text += fmt::format("{},{},{},{},{},{},{},{},{:d}\n", cell->cut + 1, cell->tooth + 1,
                        on_surface(cell->lowest.x() + moved), on_surface(cell->lowest.y()),
                        microns(cell->lowest_height).get<double>(), on_surface(cell->length),
                        on_surface(cell->width), on_surface(cell->shift), whole);
  }
  return text;
}

std::string summits_csv(Simulation& simulation, const Probe& probe) {
  const double length = simulation.scene().stock.length;
  std::string text = fmt::format("cell,cut,tooth,x_mm,{},height_um,above_lowest_um\n", across_key(probe));
  size_t number = 0;
  for (const auto& [cell, moved, whole] : listed_cells(simulation.surface(probe, Summits::found), length)) {
    ++number;
    for (const auto& [place, height] : cell->summits) {
      if (const double x = on_surface(place.x() + moved); probe.bend || (x >= 0 && x <= length))
        text += fmt::format("{},{},{},{},{},{},{}\n", number, cell->cut + 1, cell->tooth + 1, x,
                            on_surface(place.y()), microns(height).get<double>(),
                            microns(height - cell->lowest_height).get<double>());
    }
  }
  return text;
}

std::string forces_csv(Simulation& simulation) {
  const Cut& cut = simulation.scene().last_cut();
  const CuttingForces forces = simulation.forces(simulation.scene().last_index()).hardest_revolution();
  std::vector<Json> cells{"angle_deg", "x_N", "y_N", "z_N", "torque_Nm", "power_W"};
  for (size_t tooth = 1; tooth <= forces.teeth.size(); ++tooth) {
    for (const char* name : {"x_N", "y_N", "z_N", "torque_Nm", "power_W"})
      cells.emplace_back(fmt::format("tooth_{}_{}", tooth, name));
  }
  std::string text = csv_line(cells);
  for (Eigen::Index step = 0; step < forces.total.torque.size(); ++step) {
    cells = {rounded(forces.total.angle_deg(step), 8)};
    const auto add = [&](const Loads& loads) {
      for (const double value : {loads.force(0, step), loads.force(1, step), loads.force(2, step),
                                 loads.torque[step], loads.torque[step] * cut.spin_rad_per_s()})
        cells.push_back(figure(value, 5));
    };
    add(forces.total);
    std::ranges::for_each(forces.teeth, add);
    text += csv_line(cells);
  }
  return text;
}

}  // namespace millscape
