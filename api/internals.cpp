#include "api/internals.h"

#include <fmt/core.h>

namespace millscape {

void warn(Json& document, const std::string& message) {
  Watcher::current().warn(message);
  document["warnings"].push_back(message);
}

double within(const char* option, std::optional<double> value, double least, double most) {
  const double given = value.value_or(least);
  if (!(given >= least && given <= most * (1 + 1e-12) + 1e-12))
    throw InputError(fmt::format("{}: is {:g}, but must be from {:g} to {:g}", option, given, least, most));
  return given;
}

Heights heights_of(const HeightMap& map) {
  return {static_cast<int>(map.nx()),
          static_cast<int>(map.ny()),
          map.step.x(),
          map.step.y(),
          {map.heights.data(), map.heights.data() + map.heights.size()}};
}

}  // namespace millscape
