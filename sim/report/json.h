#pragma once

#include <nlohmann/json.hpp>
#include <string>

namespace millscape {

/// Keeps its keys in the order in which they were written.
using Json = nlohmann::ordered_json;

/// A figure without the digits that are only rounding. Six is more than any figure is good to.
double rounded(double value, int digits = 6);

/// The text of a document. Bytes that are not UTF-8, as a file's name may hold, are replaced.
std::string json_text(const Json& document);

}  // namespace millscape
