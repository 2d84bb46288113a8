#include "viz/web/packing.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "viz/web/markup.h"

namespace millscape {

std::string packed(const std::vector<int>& numbers, size_t stride) {
  std::string bytes;
  bytes.reserve(2 * numbers.size());
  for (size_t i = 0; i < numbers.size(); ++i) {
    const int change = numbers[i] - (i < stride ? 0 : numbers[i - stride]);
    auto step = static_cast<unsigned>(change < 0 ? 1 - 2 * change : 2 * change);
    for (; step >= 128; step /= 128) bytes += static_cast<char>(128 + step % 128);
    bytes += static_cast<char>(step);
  }
  return base64(bytes);
}

Json packed_measures(const std::vector<double>& values, double least_levels) {
  double least = std::numeric_limits<double>::infinity();
  double most = -least;
  for (const double value : values) {
    if (std::isfinite(value))
      std::tie(least, most) = std::pair(std::min(least, value), std::max(most, value));
  }
  if (least > most) least = most = 0;
  const double finest = std::max({(most - least) / least_levels, 1e-7 * std::abs(most), 1e-9});
  const double power = std::floor(std::log10(finest));
  const double unit = std::pow(10, power);
  // Level 0 is a missing value.
  const double first = std::round(least / unit) - 1;
  std::vector<int> levels(values.size());
  std::ranges::transform(values, levels.begin(), [&](double value) {
    return std::isfinite(value) ? static_cast<int>(std::round(value / unit) - first) : 0;
  });
  return {{"power", power}, {"first", first}, {"levels", packed(levels)}};
}

std::string data_element(const Json& data, std::string_view kind) {
  std::string text = json_line(data);
  for (size_t at = text.find('<'); at != std::string::npos; at = text.find('<', at))
    text.replace(at, 1, "\\u003c");
  return fmt::format(R"(<script type="application/json" class="{}">{}</script>)", kind, text);
}

}  // namespace millscape
