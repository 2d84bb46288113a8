#pragma once

#include <atomic>
#include <functional>
#include <map>
#include <string>
#include <vector>

#include "sim/files/json.h"
#include "sim/scene/source.h"
#include "sim/study/held_cutoffs.h"

namespace millscape {

struct StudyCase {
  Json inputs;  ///< From each varied key to its value.
  std::vector<std::string> settings;

  /// With another key varied too.
  void add(const StudyCase& other) {
    inputs.update(other.inputs);
    settings.insert(settings.end(), other.settings.begin(), other.settings.end());
  }

  /// Those of its settings.
  [[nodiscard]] std::vector<std::string> keys() const {
    std::vector<std::string> all = settings;
    for (std::string& setting : all) setting.erase(setting.find('='));
    return all;
  }
};

inline constexpr size_t kMostCases = 1'000'000;

/// Many scenes that differ in a few keys, and the figures that are wanted of each.
struct Study {
  size_t count = 0;
  /// Any thread may call it, and it gives the same on any machine.
  std::function<StudyCase(size_t index)> case_at;
  std::vector<std::string> figures;  ///< Flat keys of a run's report.
  /// Cases at the ends of its ranges, which are likeliest to ask for the longest cut-off.
  std::vector<size_t> extreme_cases{};
};

/// From its extreme cases and a few dozen spread over it, so that every shard finds the same.
HeldCutoffs held_cutoffs(const SceneSource& source, const Study& study);

/// Why a case is impossible, without the flag by which its keys were set.
std::string reason_of(const std::runtime_error& error);

/// The inputs, then the figures, and for an impossible case its `error`.
Json row_of(const SceneSource& source, const StudyCase& one, const std::vector<std::string>& figures,
            const HeldCutoffs& held = {});

/// Of the cases, the Kth and every Nth after it.
struct Shard {
  size_t number = 1;
  size_t count = 1;
};

/// By the index of their case.
using StudyRows = std::map<size_t, Json>;

/// Adds the shard's cases that `rows` lacks, until `stop` is set. `finished` is called for each, one at a
/// time.
void run_study(const SceneSource& source, const Study& study, const HeldCutoffs& held, const Shard& shard,
               const std::atomic<bool>& stop, StudyRows& rows,
               const std::function<void(size_t index, size_t done, size_t total)>& finished);

}  // namespace millscape
