#include "sim/formulas/strength.h"

#include <fmt/core.h>

#include <memory>

#include "api/files/result_folder.h"
#include "sim/base/error.h"
#include "sim/version.h"

namespace millscape::cli {
namespace {

constexpr double kPrintedCoreRatio = 0.44;
constexpr double kPrintedImmersion = 0.1;

struct StrengthArguments {
  std::string operation;
  Length axial_depth;
  Length overhang;
  std::optional<double> kc11;
  std::optional<double> mc;
  std::optional<double> stress;
  Length diameter;
  Length feed_per_tooth;
  std::optional<int> teeth;
  std::optional<double> core_ratio;
  std::optional<double> immersion;
  Length pocket_radius;
};

/// Says in the document which coefficient it is, and warns where the printed one is unsafe.
double coefficient_for(const StrengthArguments& arguments, double mc, Json& document) {
  const bool is_slot = arguments.operation == "slot";
  const double core_ratio = within("--core-ratio", arguments.core_ratio.value_or(kPrintedCoreRatio), 0.1, 1);
  const double printed = (is_slot ? 207 : 121) * std::pow(kPrintedCoreRatio / core_ratio, 3);
  if (arguments.immersion && (is_slot || !arguments.teeth))
    throw InputError("--immersion: is for a contour, and needs --teeth");
  if (!arguments.teeth) {
    document.update({{"coefficient", rounded(printed)}, {"coefficient_source", "printed"}});
    document["notes"].push_back(is_slot ? "The printed coefficient leaves out the radial force, and is "
                                          "unsafe for six teeth or more: give --teeth."
                                        : "The printed coefficient is for one tooth in the cut, at a radial "
                                          "depth of a tenth of the diameter.");
    if (std::abs(mc - 0.26) > 0.005)
      warn(document, "--mc: the printed coefficient is for 0.26; give --teeth to have it recomputed");
    return printed;
  }
  const auto teeth = static_cast<int>(within("--teeth", arguments.teeth, 1, 200));
  const double immersion =
      is_slot ? 1 : within("--immersion", arguments.immersion.value_or(kPrintedImmersion), 1e-4, 0.999);
  const double recomputed = strength_coefficient(load_factors(teeth, immersion, mc), core_ratio);
  document.update({{"coefficient", rounded(recomputed)},
                   {"coefficient_source", "recomputed"},
                   {"printed_coefficient", rounded(printed)}});
  if (recomputed > printed)
    warn(document,
         fmt::format("the printed coefficient, {:.0f}, is unsafe for this cutter, which needs {:.0f}",
                     printed, recomputed));
  return recomputed;
}

Outcome strength(const StrengthArguments& arguments) {
  if (arguments.diameter.mm.has_value() == arguments.feed_per_tooth.mm.has_value())
    throw InputError("give either --diameter or --feed-per-tooth, to find the other");
  Outcome outcome{new_report({{"notes", Json::array()}}), {}};
  Json& document = outcome.document;
  StrengthCase job{0,
                   0,
                   within("--overhang", arguments.overhang.mm, 0.01, 5000),
                   within("--kc11", arguments.kc11, 10, 1e5),
                   within("--mc", arguments.mc, 0, 0.6),
                   within("--stress", arguments.stress, 10, 1e4)};
  job.axial_depth = within("--axial-depth", arguments.axial_depth.mm, 1e-3, job.overhang);
  job.coefficient = coefficient_for(arguments, job.mc, document);
  if (job.mc < 0.14 || job.mc > 0.39) warn(document, "--mc: is outside the model's range, 0.14 to 0.39");

  const double diameter =
      arguments.diameter.mm
          ? within("--diameter", arguments.diameter.mm, 0.01, 1000)
          : job.least_diameter(within("--feed-per-tooth", arguments.feed_per_tooth.mm, 1e-4, 10));
  const char* key = arguments.diameter.mm ? "max_feed_per_tooth_mm" : "min_diameter_mm";
  document[key] = rounded(arguments.diameter.mm ? job.greatest_feed_per_tooth(diameter) : diameter);
  outcome.summary.add(Summary::Figures{
      {arguments.diameter.mm ? "greatest feed per tooth" : "least diameter",
       value_text(document[key], "{:.3g}"), "mm"},
      {"coefficient", value_text(document["coefficient"]), "", document["coefficient_source"]}});
  if (diameter > 0.6 * job.overhang)
    warn(document,
         "--overhang: the model is for a diameter of at most 0.6 of it; for a stubbier cutter it understates "
         "the twisting");
  if (job.greatest_feed_per_tooth(diameter) > 0.05 * diameter)
    warn(document,
         "a feed of over 5% of the diameter is past any real cutter's: strength is not what limits this one");

  if (arguments.pocket_radius.mm) {
    const double largest = 2 * within("--pocket-radius", arguments.pocket_radius.mm, 0.005, 1e4);
    document["fits_pocket"] = diameter <= largest;
    if (diameter > largest) {
      outcome.status = Status::not_met;
      document["max_feed_per_tooth_in_pocket_mm"] = rounded(job.greatest_feed_per_tooth(largest));
    }
    outcome.summary.add(diameter <= largest
                            ? "The cutter fits the pocket's corners."
                            : fmt::format("The cutter does not fit the pocket's corners. The largest that "
                                          "does, of {:g} mm, bears {:.3g} mm per tooth.",
                                          largest, job.greatest_feed_per_tooth(largest)));
  }
  document["notes"].push_back(
      "This is a first estimate for straight teeth, with no safety factor, fatigue or deflection.");
  outcome.summary.add_notes(document);
  return outcome;
}

}  // namespace

Command strength_command() {
  const auto arguments = std::make_shared<StrengthArguments>();
  return {
      "strength",
      "Give the least diameter, or the greatest feed, that a cutter can bear",
      "--operation slot --diameter 20 --axial-depth 10 --overhang 50 --kc11 1990 --mc 0.26 --stress 2120 "
      "--teeth 4",
      {{"--operation", &arguments->operation, "What the cutter does", true, {"slot", "contour"}},
       {"--axial-depth", &arguments->axial_depth, "The length of flute that cuts", true},
       {"--overhang", &arguments->overhang, "From the tip to the holder", true},
       {"--kc11", &arguments->kc11, "Kienzle's specific force, in N/mm²", true},
       {"--mc", &arguments->mc, "Kienzle's exponent", true},
       {"--stress", &arguments->stress, "What the cutter may bear, in MPa", true},
       {"--diameter", &arguments->diameter, "To find the greatest feed"},
       {"--feed-per-tooth", &arguments->feed_per_tooth, "To find the least diameter"},
       {"--teeth", &arguments->teeth,
        "Recomputes the coefficient for this many, in place of the printed one"},
       {"--core-ratio", &arguments->core_ratio, "The core's diameter over the cutter's; by default 0.44"},
       {"--immersion", &arguments->immersion, "A contour's radial depth over the diameter; by default 0.1"},
       {"--pocket-radius,--corner-radius", &arguments->pocket_radius,
        "Of a pocket's tightest corner; exit with status 3 if the cutter does not fit it"}},
      [arguments] { return strength(*arguments); }};
}

}  // namespace millscape::cli
