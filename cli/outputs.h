#pragma once

#include <functional>
#include <string>
#include <vector>

#include "sim/io/output.h"
#include "sim/report/json.h"
#include "sim/simulation.h"

namespace millscape::cli {

/// A word of --write, and what writes its files.
struct OutputKind {
  std::string word;
  std::function<void(Simulation&, const Json& report, OutputFolder&)> write;
};

inline constexpr const char* kDefaultOutputs = "png,stl,vtp,chips";

/// Every word, for a help text.
std::string output_words();
/// The kinds in a list, in the order in which they must be written. Throws InputError.
std::vector<OutputKind> outputs_in(const std::string& list);

/// The files that an earlier run's report lists in the folder, and that this run does not replace.
std::vector<std::string> earlier_files(const OutputFolder& folder);

}  // namespace millscape::cli
