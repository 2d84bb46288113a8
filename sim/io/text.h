#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace millscape {

/// Without the spaces at either end, no-break spaces included.
std::string_view trimmed(std::string_view text);
/// Changes ASCII letters only, so it does not depend on the locale.
std::string lower_case(std::string_view text);
std::vector<std::string_view> split(std::string_view text, char separator);
/// What spaces, tabs and line ends part.
std::vector<std::string_view> words_of(std::string_view text);

/// The choice that `word` is most likely a misspelling of, if any is close.
std::optional<std::string> closest_word(std::string_view word, const std::vector<std::string>& choices);

}  // namespace millscape
