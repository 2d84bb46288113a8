#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "sim/report/summary.h"

namespace millscape::cli {

enum class Status { done = 0, failed = 1, bad_input = 2, not_met = 3 };

/// A flag such as "--out", or a positional argument such as "SCENE". Commands list theirs as plain data,
/// so that only main.cpp compiles the parser.
struct Option {
  std::string name;
  std::variant<bool*, std::string*, std::vector<std::string>*, double*, std::optional<double>*, int*> value;
  std::string help;
  bool required = false;
};

struct Outcome {
  Json document;    ///< What --json prints.
  Summary summary;  ///< What people get instead.
  Status status = Status::done;
};

struct Command {
  std::string name;
  std::string summary;
  std::string example;
  std::vector<Option> options;
  std::function<Outcome()> run;
};

/// The arguments of every command that reads a scene.
struct SceneArguments {
  std::string path;
  std::vector<std::string> overrides;

  /// These, and then a command's own.
  std::vector<Option> options(std::vector<Option> own) {
    own.insert(own.begin(),
               {{"SCENE", &path, "The scene file", true},
                {"--set", &overrides, "KEY=VALUE: overrides a key of the scene; may be repeated"}});
    return own;
  }

  /// The folder that was asked for, or out/ and the scene's name.
  [[nodiscard]] std::filesystem::path folder_or_default(const std::string& out) const {
    return out.empty() ? "out" / std::filesystem::path(path).stem() : std::filesystem::path(out);
  }
};

Command run_command();
Command view_command();
Command compare_command();

}  // namespace millscape::cli
