#pragma once

#include "sim/gcode/listing.h"
#include "sim/gcode/tool_path.h"

/// What CAM systems write of their tools in comments.
namespace millscape::gcode {

/// By their numbers, from comments such as Fusion's "T3 D=6. CR=0. - flat end mill" and Mastercam's
/// "T2| 1/2 BULL ENDMILL 0.125 RAD|H2". A size whose unit is in doubt is only a `likely_diameter`.
std::map<int, ProgramTool> tools_in_comments(const Listing& listing, double mm_per_unit);

/// From a comment such as "M6 T2", which is written for a machine that has no tool changer.
std::optional<int> tool_changed_in(std::string_view comment);

/// The likely diameter in a description that a person wrote, such as "MILL D10".
std::optional<double> diameter_in(std::string_view description, double mm_per_unit);

}  // namespace millscape::gcode
