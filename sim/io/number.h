#pragma once

#include <optional>
#include <string_view>

namespace millscape {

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

}  // namespace millscape
