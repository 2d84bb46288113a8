#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace millscape::bench {

using Words = std::vector<std::string>;

struct Usage {
  double seconds = 0;
  double cpu_seconds = 0;
  double peak_gb = 0;  ///< Never less than the caller's own.
  double files_mb = 0;
  double page_mb = 0;
  bool was_stopped = false;
  bool failed = false;  ///< Of its own accord.

  [[nodiscard]] bool is_unfinished() const { return failed || was_stopped; }
};

/// Runs a build of the program as a user would, into a folder that is then removed. Any thread may call it.
Usage run_program(const std::filesystem::path& program, Words arguments, int most_cpu_seconds = 3600);

}  // namespace millscape::bench
