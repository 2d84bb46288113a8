#include "sim/scene/probe_reader.h"

#include <fmt/core.h>

#include <algorithm>

namespace millscape {

std::vector<ProbeRequest> read_probes(SceneTable& root) {
  constexpr size_t kLongestName = 60;
  std::vector<ProbeRequest> probes;
  for (SceneTable& table : root.tables("probe")) {
    const std::string name = table.text("name").value_or("");
    if (trimmed(name).empty()) throw table.missing("name");
    const auto is_control = [](unsigned char letter) { return letter < ' '; };
    if (name.size() > kLongestName || std::ranges::any_of(name, is_control))
      throw table.error("name", fmt::format("must be one line of at most {} letters", kLongestName));
    for (const ProbeRequest& other : probes) {
      if (lower_case(file_name_for(other.name)) == lower_case(file_name_for(name)))
        throw table.error(
            "name", fmt::format("would give its files the same name as those of the probe '{}'", other.name));
    }
    const Vec3 at = table.point("at");
    const auto size = table.list("size");
    if (!size) throw table.missing("size");
    if (size->size() != 2) throw table.error("size", "must be [along the feed, across it]");
    probes.push_back({name, at, Vec2(size->data())});
  }
  return probes;
}

}  // namespace millscape
