#include <memory>

#include "cli/command.h"

namespace millscape::cli {

Command keys_command() {
  const auto prefix = std::make_shared<std::string>();
  return {"keys",
          "List the keys of a scene, with their units, ranges and defaults",
          "cutter.profile",
          {{"PREFIX", prefix.get(), "Lists only the keys whose full names start with this"}},
          [prefix](const Monitor&) { return list_keys(*prefix); }};
}

}  // namespace millscape::cli
