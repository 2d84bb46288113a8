#include <memory>

#include "cli/command.h"

namespace millscape::cli {
namespace {

struct NewArguments {
  std::string file = "scene.toml";
  std::string from = "starter";
};

}  // namespace

Command new_command() {
  const auto arguments = std::make_shared<NewArguments>();
  return {
      "new",
      "Write a commented scene to start from",
      "my-cutter.toml",
      {{"FILE", &arguments->file, "By default scene.toml. No file is ever overwritten"},
       {"--from", &arguments->from, "The example to copy; by default starter, which explains the common keys",
        false, example_names()}},
      [arguments](const Monitor&) { return write_example(arguments->from, arguments->file); }};
}

}  // namespace millscape::cli
