#include "sim/scene/keys.h"

#include <fmt/format.h>

#include "api/internals.h"
#include "sim/base/error.h"
#include "sim/version.h"

namespace millscape {
namespace {

/// Such as "number in mm, from 0 to 1; default: 0".
std::string terms_of(const Json& key) {
  const auto text = [&](const char* field) {
    return key[field].is_number() ? fmt::format("{:g}", key[field].get<double>()) : value_text(key[field]);
  };
  const auto part = [&](const char* lead, const char* field) {
    return key[field].is_null() ? "" : lead + text(field);
  };
  const std::string kind =
      key["words"].is_null()
          ? text("kind")
          : fmt::format("one of {}", fmt::join(key["words"].get<std::vector<std::string>>(), ", "));
  const bool is_required = text("default_rule").find("required") != std::string::npos;
  return kind + part(" in ", "unit") + part(", from ", "least") + part(" to ", "most") +
         part(", with the keys of ", "shares") + part("; default: ", "default") +
         part(is_required ? "; " : "; default: ", "default_rule");
}

}  // namespace

Report list_keys(const std::string& prefix) {
  const Json keys = keys_json(prefix);
  if (keys.empty()) {
    std::vector<std::string> names;
    for (const SceneKey& key : scene_keys()) names.emplace_back(key.name);
    const auto meant = closest_word(prefix, names);
    throw InputError(
        fmt::format("no key starts with '{}'; {}", shortened(prefix, kMostQuoted),
                    meant ? fmt::format("did you mean '{}'?", *meant) : "leave it out to list them all"),
        {prefix, "", 0});
  }
  Summary::Notes lines;
  for (const Json& key : keys)
    lines.push_back(
        fmt::format("{} ({}). {}", value_text(key["name"]), terms_of(key), value_text(key["help"])));
  return Internals::report_of({new_report({{"keys", keys}}), Summary().add(lines)}, {});
}

}  // namespace millscape
