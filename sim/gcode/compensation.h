#pragma once

#include "sim/gcode/tool_path.h"

namespace millscape {

/// The path of the tool's centre, where G41 and G42 hold it an offset aside of the programmed one. It joins
/// and leaves that offset square to the contour, as a Fanuc or a Haas does, and rolls round outer corners.
/// Throws InputError, which names the line, where a control would stop: the tool does not fit the contour, or
/// has no room to join it.
std::vector<ProgramMove> compensated(const std::vector<ProgramMove>& moves, double offset);

}  // namespace millscape
