#pragma once

#include <string_view>

namespace millscape {

/// What this process can still allocate, in bytes: the least that the system, its control group and its
/// own limit allow.
double available_memory();

/// Throws InputError if a file cannot be worked on for want of this many bytes.
void check_file_fits(std::string_view name, double bytes);

}  // namespace millscape
