#pragma once

#include <string>

#include "sim/job/probe.h"
#include "sim/scene/scene.h"

namespace millscape {

std::string capitalised(std::string words);

/// A length as a number of µm, to four digits.
std::string microns_text(double mm);

/// Cuts and teeth count from 1; tooth 0 is no mark.
std::string tooth_label(const Scene& scene, int cut, int tooth);

/// The name of the axis that runs across the feed, with its unit.
std::string across_label(const Probe& probe);

/// One line that says what was cut, and how.
std::string describe(const Scene& scene);
/// The same for the whole of a program's part.
std::string describe_program(const Scene& scene);
std::string describe_cutter(const Cut& cut);

/// A sentence that says if a crest radius is assumed; otherwise empty.
std::string assumptions(const Cut& cut);
std::string assumptions(const Scene& scene);

}  // namespace millscape
