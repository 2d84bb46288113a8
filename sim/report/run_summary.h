#pragma once

#include "sim/report/texture.h"

namespace millscape {

DirectionNames direction_names(const Json& report);

/// The answer that a run's report holds: h_max, roughness, cells and chips, and any loads.
Summary run_summary(const Json& report);

/// The teeth and the loads of each cut before the last, to which that summary gives one line.
Summary earlier_cuts_summary(const Json& report);

/// The few that matter most.
Summary::Figures headline_figures(const Json& report);

Summary probe_summary(const Json& probe);

}  // namespace millscape
