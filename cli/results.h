#pragma once

#include <filesystem>
#include <string>

#include "sim/io/output.h"
#include "sim/report/summary.h"

namespace millscape::cli {

/// Tells the user at once, and keeps the message among the document's `warnings`.
void warn(Json& document, const std::string& message);

/// A command's document, and the files that go into one folder with it.
struct Results {
  /// Throws InputError if the folder cannot be written to.
  explicit Results(const std::filesystem::path& path) : folder(path) {}

  /// Lists the files in the document, writes it as report.json, and puts them all in place.
  /// Returns a sentence that says so.
  std::string commit();

  OutputFolder folder;
  Json document;
};

}  // namespace millscape::cli
