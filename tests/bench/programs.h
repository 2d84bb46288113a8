#pragma once

#include <filesystem>

namespace millscape::bench {

/// Times programs, in units of some CPU seconds. The samples' folder holds the public ones, and may be empty.
void time_programs(const std::filesystem::path& folder, const std::filesystem::path& samples, double unit);

}  // namespace millscape::bench
