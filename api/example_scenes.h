#pragma once

#include <map>
#include <string>
#include <string_view>

namespace millscape {

/// By name, the text of each example scene that needs no other file, as it was when the program was built.
const std::map<std::string, std::string_view>& example_scenes();

}  // namespace millscape
