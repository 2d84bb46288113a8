#include "sim/io/memory.h"

#include <fmt/core.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>
#include <limits>
#include <string>

#include "sim/io/error.h"

namespace millscape {
namespace {

/// The number that follows `label` in a file, or the file's first.
double number_in_file(const char* path, const std::string& label = "") {
  std::ifstream file(path);
  for (std::string word; !label.empty() && file >> word && word != label;) {
  }
  double value = 0;
  if (file >> value) return value;
  return std::numeric_limits<double>::infinity();
}

}  // namespace

double available_memory() {
  double bytes = std::min({1024 * number_in_file("/proc/meminfo", "MemAvailable:"),
                           number_in_file("/sys/fs/cgroup/memory.max"),
                           number_in_file("/sys/fs/cgroup/memory/memory.limit_in_bytes")});
  if (rlimit limit{}; getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY) {
    const double mapped = number_in_file("/proc/self/statm") * static_cast<double>(sysconf(_SC_PAGESIZE));
    bytes = std::min(bytes, static_cast<double>(limit.rlim_cur) - mapped);
  }
  return bytes;
}

void check_file_fits(std::string_view name, double bytes) {
  constexpr double kAlwaysFits = 1e7;
  if (bytes < kAlwaysFits || bytes <= available_memory()) return;
  throw InputError(fmt::format(
      "{}: working on it needs about {:.3g} GB, but {:.3g} GB are free; crop it, or thin its points", name,
      bytes / 1e9, available_memory() / 1e9));
}

}  // namespace millscape
