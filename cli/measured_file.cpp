#include "cli/measured_file.h"

#include "sim/base/number.h"
#include "sim/base/text.h"

namespace millscape::cli {
namespace {

void read_spacing(const std::string& text, MeasuredFileHints& hints) {
  if (text.empty()) return;
  const auto step_in = [&](std::string_view step, int axis) {
    const auto plain = parse_number(step);
    if (!plain) return length_in("--spacing", step);
    if (!hints.mm_per_unit) throw InputError("--spacing: give its unit, as in 2um, or --unit");
    return *plain * (hints.mm_per_place ? (*hints.mm_per_place)[axis] : *hints.mm_per_unit);
  };
  const std::vector<std::string_view> steps = split(text, ',');
  if (steps.size() > 2 || parse_number(steps.front()).has_value() != parse_number(steps.back()).has_value())
    throw InputError("--spacing: give one length, as in 2.5um, or two for x and y, as in 2um,5um");
  hints.spacing_mm = {step_in(steps.front(), 0), step_in(steps.back(), 1)};
}

}  // namespace

std::vector<Option> MeasuredFile::options(const std::string& help, bool required, std::vector<Option> own) {
  own.insert(
      own.begin(),
      {{"FILE", &path, help, required},
       {"--unit", &unit,
        "The unit of lengths in a file that states none: um, or mm,mm,um for x, y and z, or mm,um for a "
        "profile"},
       {"--spacing", &spacing,
        "The distance between a matrix's points or between pixels, if the file does not say: 2um, or 2um,5um "
        "for x and y"},
       {"--missing", &missing, "The value that marks a missing point, as it is written in the file"},
       {"--columns", &columns,
        "A table's columns of positions and then of heights, by heading or by number from 1, separated by "
        "commas"},
       {"--channel", &channel,
        "The channel to read from an instrument's file that has several, by title or by number from 1"}});
  return own;
}

MeasuredFileHints MeasuredFile::hints() const {
  MeasuredFileHints hints = unit.empty() ? MeasuredFileHints() : hints_with_units(items_of({unit}));
  read_spacing(spacing, hints);
  hints.missing_value = missing;
  hints.channel = channel;
  if (!columns.empty()) hints.columns = items_of({columns});
  return hints;
}

}  // namespace millscape::cli
