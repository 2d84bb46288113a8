#pragma once

#include <toml++/toml.h>

#include <string_view>

namespace millscape {

/// Applies KEY=VALUE to a scene's tables. A value that is not TOML counts as a text, so that a shell's
/// quoting may be left out. Setting one form of the feed removes the others. Throws InputError.
void apply_override(toml::table& root, std::string_view assignment);

}  // namespace millscape
