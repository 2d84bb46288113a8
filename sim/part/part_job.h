#pragma once

#include <memory>
#include <string>
#include <vector>

#include "sim/base/progress.h"
#include "sim/blanks/blank.h"
#include "sim/part/envelope.h"
#include "sim/passes/track.h"
#include "sim/scene/scene.h"

namespace millscape {

/// A move that a known tool makes.
struct Stroke : ProgramMove {
  int tool = 0;         ///< Index into the scene's cuts.
  double distance = 0;  ///< Of all feed moves before it.
  /// Zero if its teeth cannot be followed, and only its envelope cuts.
  double feed_per_rev = 0;
  /// Strokes that follow each other with their teeth known make a run, and share its number.
  int run = 0;
  double start_turn = 0;  ///< How far tooth 1 has turned from +X by its start.

  [[nodiscard]] bool has_marks() const { return feed_per_rev > 0; }
  [[nodiscard]] double turns_rad() const { return 2 * std::numbers::pi * length() / feed_per_rev; }
};

/// All that the geometry knows of a program's scene.
struct PartJob {
  struct Tool {
    Envelope envelope;
    std::shared_ptr<const MountedCutter> cutter;
    double reach = 0;  ///< The furthest that its tip goes below the stock's top.
  };

  Blank blank;
  std::vector<Tool> tools;
  std::vector<Stroke> strokes;
  std::vector<std::string> notes;
  Watcher watcher;
};

PartJob plan_part(const Scene& scene);

}  // namespace millscape
