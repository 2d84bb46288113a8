#pragma once

#include "sim/report/summary.h"

namespace millscape {

/// The answer that a run's report holds: h_max, roughness, cells and chips, and any loads.
Summary run_summary(const Json& report);

}  // namespace millscape
