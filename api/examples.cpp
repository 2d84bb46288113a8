#include <fmt/format.h>

#include "api/example_scenes.h"
#include "api/internals.h"
#include "sim/files/input.h"
#include "sim/files/output.h"
#include "sim/gcode/program.h"
#include "sim/scene/program_draft.h"
#include "sim/version.h"

namespace millscape {
namespace {

Report write_new_scene(const std::string& toml, const std::filesystem::path& file,
                       const std::vector<std::string>& notes) {
  std::error_code ignored;
  if (std::filesystem::exists(std::filesystem::symlink_status(file, ignored)))
    throw InputError(fmt::format("{}: this file already exists; give another name", file.string()));
  if (!file.has_filename()) throw InputError("FILE: give a file's name, such as scene.toml");
  OutputFolder folder(file.parent_path());
  folder.write(file.filename(), toml);
  folder.commit();
  Json document = new_report({{"files", {file.string()}}});
  if (!notes.empty()) document["notes"] = notes;
  return Internals::report_of(
      {document, Summary().add_notes(document).add(
                     fmt::format("Wrote {0}. Edit it, and then: millscape run {0}", file.string()))},
      {});
}

}  // namespace

std::vector<std::string> example_names() {
  std::vector<std::string> names;
  for (const auto& [name, text] : example_scenes()) names.push_back(name);
  return names;
}

SceneData example_scene(const std::string& name) {
  const auto example = example_scenes().find(name);
  if (example == example_scenes().end())
    throw InputError(fmt::format("there is no example '{}'; the examples are {}",
                                 shortened(name, kMostQuoted), fmt::join(example_names(), ", ")));
  return SceneData::from_toml(std::string(example->second), name + ".toml");
}

Report write_example(const std::string& name, const std::filesystem::path& file) {
  return write_new_scene(example_scene(name).toml(), file, {});
}

Report write_program_scene(const std::filesystem::path& program, const std::filesystem::path& file,
                           const ProgramSceneOptions& options) {
  const ToolPath path = read_program(program, setup_with_units(options.units));
  const std::filesystem::path folder = std::filesystem::absolute(file).parent_path();
  const ProgramDraft draft =
      draft_scene(path, as_utf8(std::filesystem::proximate(program, folder).string()), options.units,
                  options.tools.empty() ? std::vector<DescribedTool>() : read_tool_library(options.tools));
  return write_new_scene(draft.toml, file, draft.to_check);
}

}  // namespace millscape
