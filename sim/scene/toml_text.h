#pragma once

#include <toml++/toml.h>

#include <string>
#include <string_view>

namespace millscape {

/// Throws InputError, which quotes the line and says what people most often have wrong in such a one.
toml::table parse_toml(std::string_view text, const std::string& file);

}  // namespace millscape
