#include "viz/captions.h"

#include <fmt/format.h>

#include <algorithm>

#include "sim/files/input.h"
#include "sim/report/summary.h"

namespace millscape {
namespace {

std::string kind_of(const Cut& cut) {
  const Cutter& cutter = cut.cutter;
  if (!cutter.outline.empty()) return "form";
  if (cutter.barrel_radius > 0) return "barrel";
  const std::vector<const Profile*> serrations = cutter.serrations();
  if (cut.is_face() && serrations.empty()) return "face";
  if ((cut.raster || (!cut.tool_name.empty() && serrations.empty())) && cutter.corner_radius > 0)
    return cutter.corner_radius == cutter.radius() ? "ball" : "bull-nose";
  if (serrations.empty()) return "smooth";
  const ProfileType type = serrations.front()->type;
  bool is_mixed = false;
  for (int tooth = 0; tooth < cutter.teeth; ++tooth)
    is_mixed = is_mixed || cutter.profile_of(tooth).type != type;
  if (is_mixed) return "mixed-edge";
  return type == ProfileType::points ? "measured" : std::string(kProfileWords[static_cast<size_t>(type)]);
}

std::string cutter_words(const Cut& cut) {
  const Cutter& cutter = cut.cutter;
  const bool is_tapered = cutter.taper_deg != 0 && cutter.barrel_radius == 0 && !cut.has_entering_angle;
  return fmt::format("{}{} cutter Ø{:g} mm, {} {}", is_tapered ? "tapered " : "", kind_of(cut),
                     cutter.diameter, cutter.teeth, cutter.teeth == 1 ? "tooth" : "teeth");
}

std::string describe_cut(const Cut& cut) {
  return fmt::format("{}, {:g} mm/rev", cutter_words(cut), cut.feed_per_rev);
}

}  // namespace

std::string capitalised(std::string words) {
  if (!words.empty() && words.front() >= 'a' && words.front() <= 'z')
    words.front() = static_cast<char>(words.front() - 'a' + 'A');
  return words;
}

std::string microns_text(double mm) { return value_text(microns(mm)); }

std::string tooth_label(const Scene& scene, int cut, int tooth) {
  if (tooth == 0) return "no mark";
  if (scene.cuts.size() == 1) return fmt::format("tooth {}", tooth);
  return fmt::format("{}, tooth {}",
                     scene.program ? scene.cuts[cut - 1].tool_name : fmt::format("cut {}", cut), tooth);
}

std::string across_label(const Probe& probe) {
  if (probe.bend && probe.across_axis == 1) return "Across the feed, from the centre (mm)";
  if (!probe.is_flat && probe.name.empty()) return "Along the wall, from Z at its foot (mm)";
  if (!probe.is_flat)
    return fmt::format("Along the surface, from {} at its centre (mm)", "XYZ"[probe.across_axis]);
  return probe.across_axis == 1 ? "Y, across the feed (mm)" : "Z, up the tool axis (mm)";
}

std::string describe(const Scene& scene) {
  const Cut& cut = scene.last_cut();
  std::string words = describe_cut(cut);
  if (scene.program)
    return capitalised(
        fmt::format("{}: {}{}", cut.tool_name, words, cut.cutter.runs_true() ? "" : ", with runout"));
  if (const auto& raster = cut.raster) {
    words += fmt::format(", stepover {:.4g} mm", raster->stepover);
    words += raster->slope ? fmt::format(", slope {:g}°", raster->slope->angle_deg)
                           : fmt::format(", lead {:g}°, tilt {:g}°", cut.lead_deg, cut.tilt_deg);
  } else if (cut.is_face()) {
    words += fmt::format(", lead {:g}°", cut.lead_deg);
    if (cut.tilt_deg != 0) words += fmt::format(", tilt {:g}°", cut.tilt_deg);
  } else {
    words += cut.direction == Direction::up ? ", up milling" : ", down milling";
  }
  if (!cut.cutter.runs_true()) words += ", with runout";
  if (scene.cuts.size() == 2) words += "; after " + describe_cut(scene.cuts.front());
  if (scene.cuts.size() > 2) words += fmt::format("; after {} earlier cuts", scene.cuts.size() - 1);
  return capitalised(words);
}

std::string describe_program(const Scene& scene) {
  const Vec3 size = scene.program->stock.sizes();
  return fmt::format("{}, with {}, in a stock of {:.4g} × {:.4g} × {:.4g} mm",
                     as_utf8(scene.program->file.filename().string()),
                     scene.cuts.size() == 1 ? "a " + cutter_words(scene.last_cut())
                                            : fmt::format("{} tools", scene.cuts.size()),
                     size.x(), size.y(), size.z());
}

std::string describe_cutter(const Cut& cut) { return capitalised(cutter_words(cut)); }

std::string assumptions(const Cut& cut) {
  const Profile* assumed = cut.cutter.assumed_profile();
  return assumed != nullptr ? fmt::format("The crest radius is assumed ({:.3g} mm).", assumed->crest_radius)
                            : "";
}

std::string assumptions(const Scene& scene) {
  if (scene.cuts.size() == 1) return assumptions(scene.last_cut());
  std::vector<size_t> numbers;
  for (size_t cut = 0; cut < scene.cuts.size(); ++cut) {
    if (scene.cuts[cut].crest_radius_assumed()) numbers.push_back(cut + 1);
  }
  if (numbers.empty()) return "";
  if (scene.program) {
    std::vector<std::string> names(numbers.size());
    std::ranges::transform(numbers, names.begin(), [&](size_t cut) { return scene.cuts[cut - 1].tool_name; });
    return fmt::format("The crest radius of {} is assumed.", fmt::join(names, ", "));
  }
  return numbers.size() == scene.cuts.size()
             ? "The crest radius is assumed."
             : fmt::format("The crest radius is assumed in cut {}.", fmt::join(numbers, ", "));
}

}  // namespace millscape
