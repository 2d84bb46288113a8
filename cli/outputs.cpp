#include "cli/outputs.h"

#include <fmt/format.h>

#include <algorithm>
#include <fstream>
#include <set>

#include "sim/io/error.h"
#include "sim/io/text.h"
#include "viz/export/mesh_files.h"
#include "viz/render/pictures.h"

namespace millscape::cli {
namespace {

void write_chips(Simulation& simulation, const Json& /*report*/, OutputFolder& folder) {
  int tooth = 0;
  for (const Mesh& chip : simulation.chip_solids()) {
    ++tooth;
    if (!chip.triangles.empty()) write_stl(chip, folder.aside(fmt::format("chips/tooth-{}.stl", tooth)));
  }
}

std::vector<OutputKind> all_kinds() {
  return {
      {"png", [](Simulation& run, const Json&, OutputFolder& out) { write_pictures(run, out.aside()); }},
      {"stl", [](Simulation& run, const Json&,
                 OutputFolder& out) { write_stl(run.solid(), out.aside("workpiece.stl")); }},
      {"vtp", [](Simulation& run, const Json&,
                 OutputFolder& out) { write_vtp(run.relief(), out.aside("surface.vtp")); }},
      {"chips", write_chips},
      {"vdb", [](Simulation& run, const Json&,
                 OutputFolder& out) { run.workpiece().level_set().write(out.aside("workpiece.vdb")); }},
  };
}

}  // namespace

std::string output_words() {
  std::string words;
  for (const OutputKind& kind : all_kinds()) words += kind.word + ", ";
  return words + "or all or none";
}

std::vector<OutputKind> outputs_in(const std::string& list) {
  std::vector<OutputKind> kinds = all_kinds();
  std::set<std::string> words;
  for (const std::string_view word : split(list, ',')) words.insert(lower_case(trimmed(word)));
  if (words == std::set<std::string>{"none"}) return {};
  for (const std::string& word : words) {
    if (word != "all" && std::ranges::find(kinds, word, &OutputKind::word) == kinds.end()) {
      throw InputError(
          fmt::format("--write: '{}' cannot be in the list; give any of {}", word, output_words()));
    }
  }
  std::erase_if(kinds,
                [&](const OutputKind& kind) { return !words.contains(kind.word) && !words.contains("all"); });
  return kinds;
}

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

}  // namespace millscape::cli
