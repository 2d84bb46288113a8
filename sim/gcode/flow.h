#pragma once

#include <functional>

#include "sim/gcode/block.h"
#include "sim/gcode/listing.h"

namespace millscape::gcode {

/// Follows a program's calls, loops and branches, and hands over each block in the order that it is run.
/// Throws InputError, and gives one from `run_block` its line.
void follow(const Listing& listing, int most_lines, const std::function<void(const Block&)>& run_block);

}  // namespace millscape::gcode
