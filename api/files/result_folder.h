#pragma once

#include <filesystem>
#include <string>

#include "cli/command.h"
#include "sim/files/output.h"
#include "viz/web/page.h"

namespace millscape::cli {

/// Tells the user at once, and keeps the message among the document's `warnings`.
void warn(Json& document, const std::string& message);

/// A command's document, and the files that go into one folder with it.
struct Results {
  /// Throws InputError if the folder cannot be written to, or holds a report.json that is not ours.
  explicit Results(const std::filesystem::path& path);

  /// Throws InputError if a file that has been written so far would replace one that is not ours.
  void check_way() const;

  /// Lists the files in the document, writes it as report.json, and puts them all in place.
  /// Returns a sentence that says so.
  std::string commit();

  OutputFolder folder;
  Json document;
};

/// The arguments of a command whose files are a page and little else.
struct PageOutput {
  std::string out;
  std::string write = "html";

  /// These after a command's own. `fallback` describes the default folder.
  std::vector<Option> options(const std::string& fallback, std::vector<Option> own);

  /// Unless no files are wanted: writes `files()`, as names and bytes, and the outcome's document.
  using Files = std::vector<std::pair<std::string, std::string>>;
  [[nodiscard]] Outcome deliver(Outcome outcome, const std::filesystem::path& input,
                                const std::string& suffix, const std::function<Files()>& files) const;
};

/// Each plot as a file of its own, and then the page.
PageOutput::Files page_files(const Page& page, const std::vector<Plot>& plots);

}  // namespace millscape::cli
