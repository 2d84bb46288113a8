#pragma once

#include <string>
#include <vector>

#include "sim/simulation.h"
#include "viz/relief_view.h"
#include "viz/web/page.h"

namespace millscape {

/// The sections of a run's page that have plots. Its profiles run through a window.
void add_run_plots(Page& page, Simulation& simulation, const Json& report, const Window& shown);

struct RunPageParts {
  /// The bytes of the PNGs that stand in for the 3D view in print.
  std::vector<std::string> stills{};
  bool has_chips = true;
  double map_points = 2.5e5;
};

Page run_page(const std::string& title, Simulation& simulation, const Json& report, const ReliefView& view,
              const RunPageParts& parts);

/// For a cut whose chatter runs away. With no surface, there is only the motion to show.
Page runaway_page(const std::string& title, Simulation& simulation, const Summary& summary);

/// Two scenes' figures, surfaces, profiles and forces, on the same scales.
Page side_by_side_page(Simulation& pinned, Simulation& present);

/// Along the feed and across it, through the reported surface's highest point and through its lowest.
std::vector<Plot> profile_plots(const Job& job, const SurfaceFigures& figures, const Window& shown);
/// A probe's heights from above, with the tooth that left each.
Plot probe_plot(Simulation& simulation, const Probe& probe);

}  // namespace millscape
