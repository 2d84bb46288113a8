#pragma once

#include "sim/part/part.h"
#include "tests/support/files.h"

namespace millscape::test {

/// The scene's text must leave out program.file, and is changed by settings.
Scene program_scene(const std::string& gcode, const std::string& scene,
                    std::vector<std::string> settings = {});

/// Of a run that writes no files.
Json program_report(const std::string& gcode, const std::string& scene,
                    const std::vector<std::string>& settings = {});

}  // namespace millscape::test
