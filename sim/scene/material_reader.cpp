#include "sim/scene/material_reader.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "sim/base/text.h"
#include "sim/forces/catalogue.h"

namespace millscape {
namespace {

std::vector<std::string_view> constants_of(Law law) {
  if (law == Law::kienzle) return {"kc11", "mc", "Kf", "radial_ratio", "axial_ratio"};
  if (law == Law::edge_wear) return {"shear_stress", "km"};
  std::vector<std::string_view> keys{"Ktc", "Krc", "Kac"};
  if (law == Law::linear_edge || law == Law::power_edge) keys.insert(keys.end(), {"Kte", "Kre", "Kae"});
  if (law == Law::power || law == Law::power_edge) keys.emplace_back("exponent");
  return keys;
}

const MaterialGroup& group_named(const std::string& given, const SceneTable& section) {
  if (const MaterialGroup* group = find_group(given)) {
    if (group->kc11 == 0 && !(section.has("kc11") && section.has("mc")))
      throw section.error("name",
                          fmt::format("the catalogue has no constants for {}, since its sources give none; "
                                      "give kc11 and mc",
                                      group->name));
    return *group;
  }
  std::vector<std::string> names;
  for (const MaterialGroup& group : material_groups()) names.emplace_back(group.name);
  const std::string groups = fmt::format("{}", fmt::join(names, ", "));
  for (const Grade& grade : grades()) {
    for (const std::string_view name : split(grade.names, ',')) names.emplace_back(trimmed(name));
  }
  const auto meant = closest_word(given, names);
  throw section.error(
      "name",
      fmt::format(
          R"("{}" is not in the catalogue{})", shortened(given, kMostQuoted),
          meant
              ? fmt::format(R"(; did you mean "{}"? The manual's page on materials lists every name)", *meant)
              : ". It has common grades, such as 42CrMo4, 1.4301, 6061 and Ti-6Al-4V, and the VDI 3323 "
                "groups, by "
                "their numbers from 1 to 41 or as: " +
                    groups));
}

}  // namespace

std::optional<Material> read_material(SceneTable& root) {
  if (!root.has("material")) return std::nullopt;
  SceneTable section = root.table("material");
  if (!section.has("law") && !section.has("name"))
    throw section.error("law", fmt::format("is missing: give one of {}, or a name from the catalogue",
                                           fmt::join(kLawWords, ", ")));
  Material material{section.has("law") ? section.choice<Law>("law") : Law::kienzle, "", {}};
  std::map<std::string_view, double> listed;
  if (const auto name = section.text("name")) {
    if (material.law != Law::kienzle)
      throw section.error(
          "name", "takes Kienzle's law from the catalogue, so it cannot be given together with another law");
    const MaterialGroup& group = group_named(*name, section);
    const Grade* grade = find_grade(*name);
    material.name = grade != nullptr ? grade->name() : group.name;
    listed = {{"kc11", group.kc11}, {"mc", group.mc}};
  }
  for (const std::string_view key : constants_of(material.law))
    material.constants.emplace_back(
        key, listed.contains(key) && !section.has(key) ? listed[key] : section.number(key));
  if (!section.is_overridden("law"))
    section.reject_unread(fmt::format("for the law {}", kLawWords[static_cast<size_t>(material.law)]));
  return material;
}

}  // namespace millscape
