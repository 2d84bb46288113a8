#pragma once

#include <string>
#include <vector>

#include "sim/report/summary.h"
#include "sim/texture/areal.h"
#include "sim/texture/profile_roughness.h"

/// Roughness in documents and summaries, for simulated and measured surfaces alike. See docs/roughness.md.
namespace millscape {

/// Each direction's key in a document, and its name for people.
using DirectionNames = std::vector<std::pair<std::string, std::string>>;

/// The mean, least and most of each parameter, and how they were measured.
Json traces_json(const ProfileRoughness& roughness);

/// The worst Ra and Rz of all, and then each direction's figures; null for one that has none.
Json directions_json(const std::vector<std::pair<std::string, const ProfileRoughness*>>& directions);

/// `levelling` says what the heights count from.
Json areal_json(const ArealTexture& texture, const HeightMap& map, const std::string& levelling,
                const Filtering& filtering);

/// Ra and Rz in each direction.
Summary::Figures roughness_figures(const Json& roughness, const DirectionNames& names);

/// Every parameter, and how it was measured.
Summary roughness_summary(const Json& roughness, const DirectionNames& names);
Summary areal_summary(const Json& areal);

}  // namespace millscape
