#include "cli/results.h"

#include <fmt/format.h>

#include <algorithm>
#include <fstream>

namespace millscape::cli {
namespace {

/// The files that an earlier run's report lists in the folder, and that this run does not replace.
std::vector<std::string> earlier_files(const OutputFolder& folder) {
  std::ifstream file(folder.folder() / "report.json");
  const Json earlier = Json::parse(file, nullptr, false);
  const std::vector<std::string> written = folder.names();
  std::vector<std::string> left;
  for (const char* key : {"files", "earlier_files"}) {
    if (!earlier.is_object() || !earlier.contains(key)) continue;
    for (const Json& item : earlier[key]) {
      const std::string name = item.is_string() ? item.get<std::string>() : "report.json";
      if (name != "report.json" && !std::ranges::binary_search(written, name) &&
          std::filesystem::exists(folder.folder() / name)) {
        left.push_back(name);
      }
    }
  }
  return left;
}

}  // namespace

void warn(Json& document, const std::string& message) {
  fmt::print(stderr, "millscape: warning: {}\n", message);
  document["warnings"].push_back(message);
}

std::vector<Option> PageOutput::options(const std::string& fallback, std::vector<Option> own) {
  own.push_back({"--out", &out, "The folder to write to; by default " + fallback});
  own.push_back({.name = "--write",
                 .value = &write,
                 .help = "html, the default, or none for no files",
                 .choices = {"html", "all", "none"}});
  return own;
}

Outcome PageOutput::deliver(Outcome outcome, const std::filesystem::path& input, const std::string& suffix,
                            const std::function<Files()>& files) const {
  if (write == "none") return outcome;
  const Files made = files();
  Results results(folder_for(out, input, suffix));
  results.document = outcome.document;
  for (const auto& [name, bytes] : made) results.folder.write(name, bytes);
  outcome.summary.add(results.commit());
  outcome.document = results.document;
  return outcome;
}

std::string Results::commit() {
  document["files"] = folder.names();
  document["files"].push_back("report.json");
  if (const std::vector<std::string> earlier = earlier_files(folder); !earlier.empty()) {
    document["earlier_files"] = earlier;
    const auto named = std::span(earlier).first(std::min<size_t>(earlier.size(), 12));
    warn(document, fmt::format("these files in the folder are from an earlier run: {}{}",
                               fmt::join(named, ", "), named.size() < earlier.size() ? ", and more" : ""));
  }
  folder.write("report.json", json_text(document));
  folder.commit();
  return fmt::format("Wrote {} files to {}", document["files"].size(), folder.folder().string());
}

}  // namespace millscape::cli
