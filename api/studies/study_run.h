#pragma once

#include <functional>
#include <string>
#include <vector>

#include "api/files/result_folder.h"
#include "sim/study/study.h"

namespace millscape::cli {

/// The arguments and the course that sweep and tolerance share.
struct StudyRun {
  PageOutput output;
  std::vector<std::string> figures;
  std::string shard;
  bool merge = false;

  /// These after a command's own.
  std::vector<Option> options(const std::string& command, std::vector<Option> own);

  /// The figures that were asked for and then `needed`; with none of either, the surface's.
  [[nodiscard]] std::vector<std::string> figure_keys(const Scene& scene,
                                                     const std::vector<std::string>& needed = {}) const;

  /// What a command makes of its rows.
  struct Presenter {
    std::string command;
    /// Adds to a document that holds `rows`.
    std::function<Summary(Json& document)> summarise;
    std::function<std::vector<Plot>(const StudyRows&)> plots;
    std::function<void(Page&, const Summary&, const std::vector<Plot>&, const StudyRows&)> lay_out;
  };

  [[nodiscard]] Outcome run(const SceneSource& source, const Scene& typical, const Study& study,
                            const Presenter& presenter) const;
};

/// Every column of some rows, for the terminal or a page; of many rows, the first.
Summary rows_summary(const Json& rows, size_t most);

}  // namespace millscape::cli
