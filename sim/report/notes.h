#pragma once

#include <string>
#include <vector>

#include "sim/files/json.h"
#include "sim/scene/scene.h"

namespace millscape {

inline constexpr const char* kGeometricNote =
    "The surface is geometric and the chips are undeformed: there is no vibration, deflection, tearing or "
    "spring-back.";

/// What a reader of a run's report must know beside its numbers.
std::vector<std::string> notes_on(const Scene& scene, const Json& report);

/// Two parts of that.
void add_material_notes(const Material& material, std::vector<std::string>& notes);
void add_probe_notes(const Filtering& filtering, const Cutter& cutter, const Json& probe,
                     std::vector<std::string>& notes);

}  // namespace millscape
