#pragma once

#include "sim/study/search.h"
#include "sim/study/study.h"

namespace millscape {

/// The values that an optimisation may give to each of its keys.
class DesignSpace {
 public:
  /// Each is KEY=FROM:TO, or a list as a sweep takes it. Throws InputError.
  DesignSpace(const SceneSource& source, const std::vector<std::string>& variations);

  [[nodiscard]] std::vector<Dimension> dimensions() const;
  [[nodiscard]] std::vector<std::string> names() const;
  [[nodiscard]] StudyCase case_at(const Design& design) const;
  /// The scene's own values; null for a key that it lacks.
  [[nodiscard]] Json given() const;
  /// In each dimension, the first level that is not below the scene's number, or is its word; or else the
  /// last.
  [[nodiscard]] Design nearest_to_given() const;

 private:
  struct Axis {
    std::string name;
    Json given;
    Dimension dimension;
    std::function<StudyCase(int level)> case_at;
  };

  static Axis axis_for(const SceneSource& source, const std::string& variation);

  std::vector<Axis> axes_;
};

}  // namespace millscape
