#include <fmt/format.h>

#include <memory>

#include "api/files/result_folder.h"
#include "cli/measured_file.h"
#include "sim/base/progress.h"
#include "sim/base/text.h"
#include "sim/version.h"
#include "viz/web/texture_page.h"

namespace millscape::cli {
namespace {

struct MeasureArguments {
  MeasuredFile file;
  PageOutput output;
  std::string cutoff;
  Length short_cutoff;
  Length stylus_radius;
  std::optional<int> sections;
  std::string level;
  std::string standard;
  std::string limit;
};

void read_standard(const MeasureArguments& arguments, Filtering& filtering) {
  const auto word = std::ranges::find_if(kStandardWords, [&](std::string_view one) {
    return bare_name(one) == bare_name(arguments.standard) || one.substr(4) == arguments.standard;
  });
  if (word == kStandardWords.end() && !arguments.standard.empty())
    throw InputError(fmt::format("--standard: must be one of {}", fmt::join(kStandardWords, ", ")));
  if (word != kStandardWords.end()) filtering.standard = static_cast<Standard>(word - kStandardWords.begin());
  if (filtering.standard != Standard::iso_21920) {
    if (!arguments.limit.empty())
      throw InputError(R"(--limit: sets the class of ISO 21920, so it needs --standard "ISO 21920")");
    return;
  }
  filtering.limit = RoughnessLimit::in(arguments.limit);
  if (!filtering.limit && (!arguments.limit.empty() || !filtering.cutoff))
    throw InputError(fmt::format("--limit: ISO 21920 takes its setting class from it: {}", kLimitAdvice));
}

Filtering filtering_for(const HeightMap& map, const MeasureArguments& arguments) {
  Filtering filtering{{}, arguments.short_cutoff.mm, arguments.stylus_radius.mm, arguments.sections};
  filtering.levels = arguments.level != "none";
  const double length = map.bounds().sizes().maxCoeff();
  double longest_short_cutoff = std::min(length, 1.0);
  if (bare_name(arguments.cutoff) == "none") {
    filtering.cutoff = 0;
  } else if (!arguments.cutoff.empty()) {
    const double cutoff = length_in("--cutoff", arguments.cutoff);
    const double least = kLeastSectionSteps * map.step.minCoeff();
    if (cutoff < least || cutoff > length)
      throw InputError(fmt::format(
          "--cutoff: is {:g} mm, but for this file must be none, or from {:.3g} mm, which is 8 points, to "
          "its length, {:.3g} mm",
          cutoff, least, length));
    filtering.cutoff = longest_short_cutoff = cutoff;
  }
  if (filtering.short_cutoff >= longest_short_cutoff)
    throw InputError("--short-cutoff: must be less than the cut-off; for micrometres write 2.5um");
  if (filtering.stylus_radius > 1)
    throw InputError("--stylus-radius: may be at most 1 mm; for micrometres write 2um");
  if (filtering.sections.value_or(1) < 1) throw InputError("--sections: must be 1 or more");
  read_standard(arguments, filtering);
  return filtering;
}

Outcome measure(const MeasureArguments& arguments) {
  const Progress progress("measuring");
  Json document = new_report();
  const Scan scan = arguments.file.scan(document);
  const HeightMap& map = scan.map;
  const Filtering filtering = filtering_for(map, arguments);
  const Measurement measurement(map, filtering);
  for (const std::string& caution : measurement.cautions(filtering)) warn(document, caution);
  document.update(measurement.json);
  if (document.value("Std_deg", Json()).is_number())
    document["Std_deg"] = rounded(std::fmod(document["Std_deg"].get<double>() + scan.turn_deg + 180, 180));
  Summary summary = measurement_summary(document, measurement.names);
  if (!map.is_profile()) summary.add(areal_summary(document));
  summary.add(roughness_summary(document["roughness"], measurement.names));
  return arguments.output.deliver({document, summary}, arguments.file.path, "-measured", [&] {
    return PageOutput::Files{
        {"report.html", measurement_page(document["file"], document, measurement).html()}};
  });
}

}  // namespace

Command measure_command() {
  const auto arguments = std::make_shared<MeasureArguments>();
  return {
      "measure", "Give the roughness of a measured surface or profile", "wall.x3p --cutoff 2.5",
      arguments->file.options(
          "X3P, SDF, SMD, an instrument's own file, XYZ, a matrix of heights, or a profile in two columns",
          true,
          arguments->output.options(
              "out/ and the file's name with -measured",
              {{"--cutoff", &arguments->cutoff,
                "λc of the Gaussian filter, or none. Without it, profiles take the standard's, and areas "
                "none"},
               {.name = "--level",
                .value = &arguments->level,
                .help = "none takes away only the mean; by default the least-squares plane or line goes",
                .choices = {"plane", "line", "none"}},
               {"--standard", &arguments->standard,
                R"("ISO 4288", which is withdrawn and the default, or "ISO 21920")"},
               {"--limit", &arguments->limit,
                R"(The drawing's limit, such as "Ra 3.2", which sets the class of ISO 21920)"},
               {"--short-cutoff", &arguments->short_cutoff, "λs, likewise; 0 for none"},
               {"--stylus-radius", &arguments->stylus_radius,
                "Of a round tip to draw over the surface first"},
               {"--sections", &arguments->sections,
                "How many cut-offs to evaluate, as far as they fit; by default 5"}})),
      [arguments] { return measure(*arguments); }};
}

}  // namespace millscape::cli
