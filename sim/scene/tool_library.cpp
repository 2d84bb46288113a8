#include "sim/scene/tool_library.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "sim/base/error.h"
#include "sim/base/number.h"
#include "sim/files/input.h"
#include "sim/metrology/scan/archive.h"

namespace millscape {
namespace {

constexpr size_t kMostLibraryMebibytes = 64;

double tidy_size(double mm) { return rounded(mm, 9); }

bool has_any_word(const std::string& words, std::initializer_list<const char*> wanted) {
  return std::ranges::any_of(wanted, [&](const char* word) { return words.find(word) != std::string::npos; });
}

/// A cone from a flat of some diameter up to the full one. `point_deg` is the angle between its two sides.
void give_point(DescribedTool& tool, double point_deg, double tip_diameter = 0) {
  const double width = (tool.cutter["diameter"].get<double>() - tip_diameter) / 2;
  if (point_deg >= 178 || width <= 0) return;
  tool.cutter.update(
      {{"corner_chamfer", tidy_size(width)}, {"chamfer_angle", tidy_size(90 - point_deg / 2)}});
}

void refuse_shape(DescribedTool& tool, const std::string& kind) {
  tool.cutter = nullptr;
  tool.refusal = fmt::format("its shape, '{}', is not one that can be read", shortened(kind, kMostQuoted));
}

/// Null unless it is there.
const Json& member(const Json& object, const char* key) {
  static const Json none;
  return object.is_object() && object.contains(key) ? object[key] : none;
}
std::string text_at(const Json& object, const char* key) {
  return member(object, key).is_string() ? object[key].get<std::string>() : "";
}
double number_at(const Json& object, const char* key) {
  return member(object, key).is_number() ? object[key].get<double>() : 0;
}
std::optional<int> tool_number(const Json& number) {
  const double value = number.is_number() ? number.get<double>() : -1;
  return value >= 0 && value < 1e9 && value == std::floor(value) ? std::optional(static_cast<int>(value))
                                                                 : std::nullopt;
}
void set_if_positive(Json& table, const char* key, double value) {
  if (value > 0) table[key] = tidy_size(value);
}
void set_teeth(Json& cutter, double teeth) {
  if (teeth >= 1 && teeth < 1e6) cutter["teeth"] = std::lround(teeth);
}

DescribedTool fusion_tool(const Json& entry) {
  DescribedTool tool{tool_number(member(member(entry, "post-process"), "number")),
                     text_at(entry, "description")};
  const std::string kind = text_at(entry, "type");
  const std::string unit = text_at(entry, "unit");
  const Json& geometry = member(entry, "geometry");
  const auto size = [&](const char* key) { return number_at(geometry, key) * (unit == "inches" ? 25.4 : 1); };
  if ((unit != "inches" && unit != "millimeters") || size("DC") <= 0) {
    tool.refusal = "it has no diameter, or no unit";
    return tool;
  }
  tool.cutter = {{"diameter", tidy_size(size("DC"))}};
  set_teeth(tool.cutter, number_at(geometry, "NOF"));
  set_if_positive(tool.cutter, "flute_length", size("LCF"));
  if (size("LB") >= size("LCF")) set_if_positive(tool.cutter, "overhang", size("LB"));
  set_if_positive(tool.mounting, "shank_diameter", size("SFDM"));
  set_if_positive(tool.mounting, "shoulder_length", std::max(size("shoulder-length"), size("LCF")));
  const Json& holder = member(entry, "holder");
  if (const Json& segments = member(holder, "segments");
      segments.is_array() && !segments.empty() && tool.cutter.contains("overhang"))
    set_if_positive(
        tool.mounting, "holder_diameter",
        number_at(segments[0], "lower-diameter") * (text_at(holder, "unit") == "inches" ? 25.4 : 1));

  if (kind == "ball end mill") {
    tool.cutter["corner_radius"] = tool.cutter["diameter"].get<double>() / 2;
  } else if (kind == "flat end mill" || kind == "bull nose end mill" || kind == "reamer" ||
             kind == "counter bore" || (kind == "face mill" && number_at(geometry, "TA") == 0)) {
    set_if_positive(tool.cutter, "corner_radius", size("RE"));
  } else if (kind == "face mill" || (kind == "tapered mill" && size("RE") < size("DC") / 2)) {
    set_if_positive(tool.cutter, "corner_radius", size("RE"));
    tool.cutter["taper"] = number_at(geometry, "TA");
  } else if (kind == "drill" || kind == "spot drill" || kind == "counter sink") {
    give_point(tool, number_at(geometry, "SIG"), kind == "drill" ? 0 : size("tip-diameter"));
  } else if (kind == "chamfer mill") {
    give_point(tool, 2 * number_at(geometry, "TA"), size("tip-diameter"));
  } else {
    refuse_shape(tool, kind);
  }
  return tool;
}

/// FreeCAD writes numbers as its user's language does, and never sets thousands apart.
double freecad_number(const Json& parameters, const char* key, bool is_length) {
  if (!member(parameters, key).is_string()) return number_at(parameters, key);
  const std::string text = text_at(parameters, key);
  const Quantity quantity(text);
  const auto number = parse_decimal(quantity.number);
  const auto scale = !is_length                       ? 1
                     : trimmed(quantity.unit) == "\"" ? 25.4
                                                      : mm_per_unit(trimmed(quantity.unit));
  if (!number || !scale)
    throw InputError(fmt::format("its {}, '{}', is not a {}", key, shortened(text, kMostQuoted),
                                 is_length ? "length with a unit" : "number"));
  return in_mm(*number, *scale);
}

void describe_bit(const Json& bit, DescribedTool& tool) {
  const Json& parameters = member(bit, "parameter");
  const auto size = [&](const char* key) { return freecad_number(parameters, key, true); };
  const auto plain = [&](const char* key) { return freecad_number(parameters, key, false); };
  const std::string shape = text_at(bit, "shape");
  const std::string kind = bare_name(std::filesystem::path(shape).stem().string());
  const double diameter = tidy_size(size("Diameter"));
  if (diameter <= 0) throw InputError("it has no diameter");
  tool.name = text_at(bit, "name");
  tool.cutter = {{"diameter", diameter}};
  set_teeth(tool.cutter, plain("Flutes"));
  const bool is_cone = (kind == "vbit" || kind == "chamfer") && plain("CuttingEdgeAngle") > 0;
  // A cone's cutting edge height counts from its top.
  if (!is_cone) set_if_positive(tool.cutter, "flute_length", size("CuttingEdgeHeight"));
  if (tool.cutter.contains("flute_length"))
    set_if_positive(tool.mounting, "shank_diameter", size("ShankDiameter"));

  if (kind == "ballend") {
    tool.cutter["corner_radius"] = diameter / 2;
  } else if (kind == "bullnose" || kind == "torus") {
    set_if_positive(tool.cutter, "corner_radius",
                    member(parameters, "FlatRadius").is_null()
                        ? std::max(size("TorusRadius"), size("CornerRadius"))
                        : diameter / 2 - size("FlatRadius"));
  } else if (is_cone) {
    give_point(tool, plain("CuttingEdgeAngle"), size("TipDiameter"));
  } else if (kind == "drill") {
    give_point(tool, plain("TipAngle"));
  } else if (kind != "endmill" && kind != "reamer") {
    refuse_shape(tool, shape);
  }
}

DescribedTool freecad_tool(const Json& entry, const std::filesystem::path& folder) {
  DescribedTool tool{tool_number(member(entry, "nr"))};
  std::string name = text_at(entry, "path");
  // A path from another computer may be absolute.
  name.erase(0, name.find_last_of("/\\") + 1);
  try {
    std::error_code unusable;
    const bool is_beside = std::filesystem::exists(folder / name, unusable);
    const Json bit = shallow_json(read_text(named_in(folder, is_beside ? name : "../Bit/" + name)));
    describe_bit(bit, tool);
  } catch (const InputError& error) {
    tool.cutter = nullptr;
    tool.refusal = error.what();
  }
  return tool;
}

}  // namespace

std::vector<DescribedTool> parse_tool_library(const std::string& bytes, const std::filesystem::path& path) {
  const std::string name = as_utf8(path.string());
  const Json library = shallow_json(
      text_of(bytes.starts_with("PK") ? Archive(bytes).read("tools.json").value_or("") : bytes, name));
  if (library.is_discarded()) throw InputError(name + ": this holds no valid JSON, as a tool library does");
  const bool is_fusion = member(library, "data").is_array();
  if (!is_fusion && !member(library, "tools").is_array())
    throw InputError(name +
                     ": this is neither Fusion's tool library (.tools or .json) nor FreeCAD's (.fctl)");
  std::vector<DescribedTool> tools;
  for (const Json& entry : library[is_fusion ? "data" : "tools"]) {
    if (text_at(entry, "type") != "holder")
      tools.push_back(is_fusion ? fusion_tool(entry) : freecad_tool(entry, path.parent_path()));
  }
  return tools;
}

std::vector<DescribedTool> read_tool_library(const std::filesystem::path& path) {
  return parse_tool_library(read_bytes(path, kMostLibraryMebibytes), path);
}

DescribedTool described_by_comment(const ProgramTool& tool) {
  DescribedTool described{tool.number, tool.description};
  if (!tool.diameter) return described;
  described.cutter = {{"diameter", tidy_size(*tool.diameter)}};
  const std::string words = bare_name(tool.description);
  const bool is_spot = has_any_word(words, {"spot", "center", "centre", "sink"});
  if (has_any_word(words, {"lollipop", "dovetail", "slotmill", "thread", "radiusmill", "formmill", "taper",
                           "probe"})) {
    refuse_shape(described, tool.description);
  } else if (is_spot || has_any_word(words, {"drill"})) {
    const double point_deg = tool.taper_deg.value_or(is_spot ? 90 : 118);
    give_point(described, point_deg);
    if (!tool.taper_deg) described.assumed.push_back(fmt::format("a point of {:g}°", point_deg));
  } else if (has_any_word(words, {"chamfer", "engrav"})) {
    give_point(described, 2 * tool.taper_deg.value_or(45));
    described.assumed.emplace_back(tool.taper_deg ? "a sharp point" : "a sharp point of 90°");
  } else if (tool.corner_radius) {
    // Rounding can make a ball's radius more than half its diameter.
    const double half = described.cutter["diameter"].get<double>() / 2;
    if (*tool.corner_radius > 0)
      described.cutter["corner_radius"] =
          std::abs(*tool.corner_radius / half - 1) < 0.005 ? half : tidy_size(*tool.corner_radius);
  } else {
    described.assumed.emplace_back("a flat end with a sharp corner");
  }
  return described;
}

}  // namespace millscape
