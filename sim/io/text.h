#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace millscape {

/// Throws InputError.
std::string read_bytes(const std::filesystem::path& path, size_t most_mebibytes = 1024);

/// A text file as UTF-8 with "\n" line ends, whether it was saved as UTF-8, UTF-16 or Windows-1252.
/// Throws InputError.
std::string read_text(const std::filesystem::path& path);
std::string text_of(const std::string& bytes, std::string_view name);

/// Without the spaces at either end, no-break spaces included.
std::string_view trimmed(std::string_view text);
/// Changes ASCII letters only, so it does not depend on the locale.
std::string lower_case(std::string_view text);
std::vector<std::string_view> split(std::string_view text, char separator);
/// What spaces, tabs and line ends part.
std::vector<std::string_view> words_of(std::string_view text);

/// The finite number that is the whole of `text`, with a decimal point.
std::optional<double> parse_number(std::string_view text);
/// The same, with a decimal point or comma.
std::optional<double> parse_decimal(std::string_view text);

/// Whether this is what instruments write for a missing value: nothing, NaN, BAD and the like.
bool marks_no_reading(std::string_view text);
/// A decimal, or NaN for such a mark.
std::optional<double> parse_reading(std::string_view text);

/// How many mm a unit of length is: "mm", "um", "µm", "nm", "cm", "m", "in" and their longer names.
std::optional<double> mm_per_unit(std::string_view unit);
/// In mm, a length that states its unit, such as "98 um".
std::optional<double> parse_length(std::string_view text);

/// The choice that `word` is most likely a misspelling of, if any is close.
std::optional<std::string> closest_word(std::string_view word, const std::vector<std::string>& choices);

}  // namespace millscape
