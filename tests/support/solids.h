#pragma once

#include <gtest/gtest.h>

#include <filesystem>

#include "sim/mesh/mesh.h"
#include "sim/simulation.h"

namespace millscape::test {

/// Joins the corners that are equal, as other programs do.
Mesh read_stl(const std::filesystem::path& path);

/// Closed, with every edge between exactly two triangles that agree, facing outwards, and with no triangle
/// that has no area. Just as many cross others as the program has warned of. Points that are equal count as
/// one.
testing::AssertionResult is_sound_solid(const Mesh& mesh, size_t crossed_triangles = 0);

int shell_count(const Mesh& mesh);

/// The volume that a revolution of the last cut takes.
inline double chip_sum(Simulation& simulation) {
  double sum = 0;
  for (const Chip& chip : simulation.chips(simulation.scene().last_index())) sum += chip.volume;
  return sum;
}

}  // namespace millscape::test
