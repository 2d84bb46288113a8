#pragma once

#include <string>
#include <vector>

#include "cli/command.h"

namespace millscape::cli {

/// The arguments of every command that reads a measurement.
struct MeasuredFile {
  std::string path;
  std::string unit;
  std::string spacing;
  std::optional<double> missing;
  std::string columns;
  std::string channel;

  /// These, and then a command's own.
  std::vector<Option> options(const std::string& help, bool required, std::vector<Option> own);

  [[nodiscard]] MeasuredFileHints hints() const;
};

}  // namespace millscape::cli
