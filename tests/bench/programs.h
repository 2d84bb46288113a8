#pragma once

#include <filesystem>

namespace millscape::bench {

/// Times programs, in units of some CPU seconds. The public ones are in `samples`, if that is given.
void time_programs(const std::filesystem::path& folder, const std::filesystem::path& samples, double unit);

}  // namespace millscape::bench
