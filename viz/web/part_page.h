#pragma once

#include "viz/part_view.h"
#include "viz/web/page.h"

namespace millscape {

/// The report must have the map of the finish. `stills` are PNGs that stand in for the model in print.
Page part_page(const std::string& title, Part& part, const Json& report, const PartView& view,
               const std::vector<std::string>& stills = {});

/// The texture at one place, for the workbench.
Page texture_page(const Part& part, PathProbe& probe);

/// The feed moves from above, by tool.
Plot part_plan(Part& part);

}  // namespace millscape
