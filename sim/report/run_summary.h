#pragma once

#include "sim/report/texture.h"

namespace millscape {

DirectionNames direction_names(const Json& report);

/// The answer that a run's report holds: h_max, roughness, cells and chips, and any loads.
Summary run_summary(const Json& report);

}  // namespace millscape
