#pragma once

#include <nlohmann/json.hpp>
#include <string>

namespace millscape {

/// Keeps its keys in the order in which they were written.
using Json = nlohmann::ordered_json;

/// A figure without the digits that are only rounding. Six is more than any figure is good to.
double rounded(double value, int digits = 6);

/// The same, but null for a figure that is undefined.
Json figure(double value, int digits = 6);

/// The same for a length in mm, as µm.
Json microns(double mm);

/// A place or size along the surface, rounded to a nanometre. It is good to about a micrometre.
double on_surface(double mm);

/// Every value that holds no others, under keys such as "cells.2.width_mm". Items count from 1.
Json flattened(const Json& document);

/// The text of a document. Bytes that are not UTF-8, as a file's name may hold, are replaced.
std::string json_text(const Json& document);
/// The same on one line, with no end.
std::string json_line(const Json& document);

/// Leaves out what is nested too deep to be meant. It is discarded if the text is not JSON.
Json shallow_json(const std::string& text);

}  // namespace millscape
