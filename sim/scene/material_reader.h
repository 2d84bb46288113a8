#pragma once

#include <optional>

#include "sim/scene/material.h"
#include "sim/scene/section.h"

namespace millscape {

std::optional<Material> read_material(Section& root);

}  // namespace millscape
