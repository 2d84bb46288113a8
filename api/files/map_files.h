#pragma once

#include <array>
#include <string>

#include "api/files/run_output.h"

/// A run's files of which the reported surface and each probe have one.
namespace millscape {

inline constexpr std::array kMapWords{"npy", "tiff", "x3p", "sdf", "vti"};

/// Of one of those kinds. It also adds their steps and origins to the report.
void write_height_maps(RunOutput& run, const std::string& extension);
/// The cells and their summits.
void write_cell_tables(RunOutput& run);

}  // namespace millscape
