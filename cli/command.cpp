#include "cli/command.h"

#include <fmt/core.h>

#include <cstdio>

#include "sim/base/number.h"
#include "sim/base/text.h"

namespace millscape::cli {

void tell(const char* message) noexcept { std::fprintf(stderr, "millscape: %s\n", message); }

double length_in(const std::string& flag, std::string_view text) {
  const double mm = parse_number_or_length(text).value_or(-1);
  if (mm < 0)
    throw InputError(
        fmt::format("{}: '{}' is not a length: give mm as a number, or a unit as in 25um", flag, text));
  return mm;
}

std::vector<std::string> items_of(const std::vector<std::string>& lists) {
  std::vector<std::string> items;
  for (const std::string& list : lists) {
    for (const std::string_view item : split(list, ',')) items.emplace_back(trimmed(item));
  }
  return items;
}

std::filesystem::path folder_for(const std::string& out, const std::filesystem::path& input,
                                 const std::string& suffix) {
  return out.empty() ? std::filesystem::path("out") / (input.stem().string() + suffix)
                     : std::filesystem::path(out);
}

}  // namespace millscape::cli
