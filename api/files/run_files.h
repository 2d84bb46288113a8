#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "api/files/result_folder.h"
#include "cli/command.h"
#include "viz/relief_view.h"

namespace millscape::cli {

/// What the writers of a run's files share.
struct RunOutput {
  Simulation& simulation;
  Results& results;
  std::string title;
  std::optional<ReliefView> view{};
  bool can_draw = true;
  Status status = Status::done;  ///< A file that cannot be made does not hold up the others.
};

/// A word of --write, and what writes its files.
struct OutputKind {
  std::string word;
  std::function<void(RunOutput&)> write;
  bool in_all = true;
};

inline constexpr const char* kDefaultOutputs = "png,stl,vtp,chips,html";

/// Calls `write` for the reported surface with a file's name, and for each probe with its own name and a
/// suffix.
void for_each_probe(Simulation& simulation, const std::string& name, const std::string& suffix,
                    const std::function<void(const Probe&, const std::string&)>& write);

/// Every word, for a help text.
std::string output_words();

/// The kinds in a list, in the order in which they must be written. Throws InputError.
std::vector<OutputKind> outputs_in(const std::string& list);

}  // namespace millscape::cli
