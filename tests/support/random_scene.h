#pragma once

#include <random>
#include <string>

#include "sim/scene/scene.h"

namespace millscape::test {

/// Draws the same values on every platform.
class Dice {
 public:
  explicit Dice(int seed) : engine_(seed) { engine_.discard(10); }

  double between(double least, double most) { return least + (most - least) * std::ldexp(engine_(), -32); }
  int below(int count) { return static_cast<int>(engine_() % count); }
  bool one_in(int count) { return below(count) == 0; }

 private:
  std::mt19937 engine_;
};

/// Small side cuts. Successive seeds go through every kind of edge, and walls, shoulders and slots.
Scene random_wall(int seed);
/// Small rasters with flat, bull-nose and ball ends.
Scene random_raster(int seed);
/// Either, for a test that holds for both: rasters are the seeds from 1000 up.
Scene random_scene(int seed);
/// The seeds that such tests run. MILLSCAPE_SEEDS multiplies their number, for a longer search.
std::vector<int> seeds(int walls, int rasters);

}  // namespace millscape::test
