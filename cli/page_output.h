#pragma once

#include "cli/command.h"

namespace millscape::cli {

/// The arguments of a command whose files are a page and little else.
struct PageOutput {
  std::string out;
  std::string write = "html";

  /// These after a command's own. `fallback` describes the default folder.
  std::vector<Option> options(const std::string& fallback, std::vector<Option> own) {
    own.push_back({"--out", &out, "The folder to write to; by default " + fallback});
    own.push_back({.name = "--write",
                   .value = &write,
                   .help = "html, the default, or none for no files",
                   .choices = {"html", "all", "none"}});
    return own;
  }

  [[nodiscard]] bool writes() const { return write != "none"; }

  [[nodiscard]] Report deliver(const Report& report, const std::filesystem::path& input,
                               const std::string& suffix) const {
    return writes() ? report.written_to(folder_for(out, input, suffix)) : report;
  }
};

}  // namespace millscape::cli
