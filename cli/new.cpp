#include <fmt/format.h>

#include <algorithm>
#include <memory>

#include "cli/command.h"
#include "sim/base/text.h"

namespace millscape::cli {
namespace {

struct NewArguments {
  std::string file = "scene.toml";
  std::string from = "starter";
  std::string units;
  std::string tools;
};

Report write_scene(const NewArguments& arguments) {
  const std::vector<std::string> examples = example_names();
  if (std::ranges::find(examples, arguments.from) == examples.end()) {
    if (std::error_code unusable; std::filesystem::exists(arguments.from, unusable))
      return write_program_scene(arguments.from, arguments.file, {arguments.units, arguments.tools});
    throw InputError(fmt::format("--from: '{}' is neither a file nor one of the examples: {}",
                                 shortened(arguments.from, kMostQuoted), fmt::join(examples, ", ")));
  }
  if (!arguments.units.empty() || !arguments.tools.empty())
    throw InputError("--units and --tools are for a G-code program in --from");
  return write_example(arguments.from, arguments.file);
}

}  // namespace

Command new_command() {
  const auto arguments = std::make_shared<NewArguments>();
  return {"new",
          "Write a commented scene to start from",
          "my-cutter.toml",
          {{"FILE", &arguments->file, "By default scene.toml. No file is ever overwritten"},
           {"--from", &arguments->from,
            fmt::format("A G-code program to write a scene for, or the example to copy: {}. By default it is "
                        "starter, which explains the common keys",
                        fmt::join(example_names(), ", "))},
           {"--units", &arguments->units, "The unit of a program that states none", false, {"mm", "inch"}},
           {"--tools", &arguments->tools,
            "A tool library of Fusion or FreeCAD, from which the program's tools are taken"}},
          [arguments](const Monitor&) { return write_scene(*arguments); }};
}

}  // namespace millscape::cli
