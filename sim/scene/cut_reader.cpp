#include "sim/scene/cut_reader.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "sim/scene/cutter_reader.h"
#include "sim/scene/reach.h"

namespace millscape {
namespace {

void read_feed(SceneTable& section, Cut& cut) {
  cut.spindle_speed_rpm = section.optional_number("spindle_speed");
  std::string_view given;
  for (const std::string_view key : kFeedKeys) {
    if (!section.has(key)) continue;
    if (!given.empty())
      throw section.error(key, fmt::format("the feed is already given by {}; keep one", given));
    given = key;
  }
  if (const auto per_rev = section.optional_number("feed_per_rev")) {
    cut.feed_per_rev = *per_rev;
  } else if (const auto per_tooth = section.optional_number("feed_per_tooth")) {
    cut.feed_per_rev = *per_tooth * cut.cutter.teeth;
  } else if (const auto per_minute = section.optional_number("feed_rate")) {
    if (!cut.spindle_speed_rpm)
      throw section.error("spindle_speed", "is missing: feed_rate needs it, in rpm");
    cut.feed_per_rev = *per_minute / *cut.spindle_speed_rpm;
  } else {
    throw section.error("feed_per_rev",
                        "is missing: give it, or feed_per_tooth, or feed_rate with spindle_speed");
  }
  if (cut.feed_per_rev > cut.cutter.radius() || cut.feed_per_tooth() < kLeastFeedPerTooth) {
    throw section.error(
        given, fmt::format("gives a feed of {:g} mm per revolution, but that must be from {:g} mm to the "
                           "cutter's radius, {:g} mm",
                           cut.feed_per_rev, kLeastFeedPerTooth * cut.cutter.teeth, cut.cutter.radius()));
  }
}

void read_side(SceneTable& section, Cut& cut) {
  cut.depth = section.number("radial_depth");
  cut.axial_depth = section.number("axial_depth");
  cut.tip_offset = section.number("tip_offset");
  cut.path = section.choice<Path>("path");
  if (std::abs(cut.depth - cut.cutter.diameter) < 1e-9) cut.depth = cut.cutter.diameter;
  const Contour contour = contour_of(cut.cutter);
  const double least = contour.corner_top().y() + std::max(0.0, -cut.cutter.axial_runouts().first) +
                       cut.cutter.diameter * std::abs(radians(cut.cutter.runout.axis_tilt_deg));
  if (contact_length(cut) < least + 1e-4) {
    throw section.error("axial_depth",
                        fmt::format("must be more than {:g} mm, to leave a wall above the corner; "
                                    R"(to cut with the corner alone, use operation = "raster" or "face")",
                                    least));
  }
  if (cut.cutter.is_cylindrical()) return;
  const auto [narrowest, widest] = contour.radii_below(contact_length(cut));
  const double radius = cut.cutter.radius();
  if (cut.depth <= radius - widest + 1e-4)
    throw section.error("radial_depth",
                        fmt::format("must be more than {:g} mm, or the cutter misses the stock at "
                                    "this axial depth: it counts from the full diameter",
                                    radius - widest));
  if (cut.depth > radius + narrowest && !cut.is_slot())
    throw section.error("radial_depth", fmt::format("must be at most {:g} mm, or the diameter for a slot: in "
                                                    "between, this cutter would leave a lip on its far side",
                                                    radius + narrowest));
}

/// Uphill lies at a gradient g. The workpiece's X axis is (1, 0, gx) and its Z axis (−gx, −gy, 1) on the
/// machine, and the spindle's axis, (0, 0, 1), is taken into that frame.
void read_slope(SceneTable& section, Cut& cut, Raster& raster) {
  for (const char* key : {"lead", "tilt"}) {
    // Trying a slope from the command line cannot remove the file's lead and tilt.
    if (section.optional_number(key) && (section.is_overridden(key) || !section.is_overridden("slope")))
      throw section.error(key,
                          "cannot be given together with slope, from which it follows; remove one of them");
  }
  Slope& slope = raster.slope.emplace(Slope{section.number("slope"), section.number("slope_direction")});
  const Vec2 gradient = std::tan(radians(slope.angle_deg)) * heading(radians(slope.direction_deg));
  const double along = std::hypot(1, gradient.x());
  const double cosine = std::cos(radians(slope.angle_deg));
  cut.lead_deg = degrees(std::atan(gradient.x() / along / cosine));
  cut.tilt_deg = degrees(std::atan(gradient.y() / along));
  slope.plan_stepover =
      section.optional_number("plan_stepover", {.most = cut.cutter.diameter * cosine * along});
  if (!slope.plan_stepover) return;
  if (section.optional_number("stepover") &&
      (section.is_overridden("stepover") || !section.is_overridden("plan_stepover")))
    throw section.error("stepover", "cannot be given together with plan_stepover; remove one of them");
  raster.stepover = *slope.plan_stepover / (cosine * along);
}

/// What a raster and a face cut share.
void read_plane(SceneTable& section, Cut& cut) {
  cut.depth = section.number("depth");
  if (!cut.raster || !cut.raster->slope) {
    cut.lead_deg = section.number("lead");
    cut.tilt_deg = section.number("tilt");
  }
  if (section.choice<Path>("path") != Path::trochoid)
    throw section.error("path",
                        R"(must be "trochoid", because a cut over a plane always follows the true path)");
  if (cut.cutter.is_form_cutter() && contact_length(cut) > 100 * cut.cutter.diameter)
    throw section.error(std::abs(cut.lead_deg) > std::abs(cut.tilt_deg) ? "lead" : "tilt",
                        "lays the cutter on its flank, so that the cut would have no end: lean it less");
}

void read_face(SceneTable& section, Cut& cut) {
  read_plane(section, cut);
  cut.offset = section.number("offset");
  if (least_foot_radius(cut.cutter) < 2 * cut.feed_per_rev)
    throw section.error("operation",
                        fmt::format("a face cut needs a cutter whose lowest points lie at least two "
                                    "revolutions' feed from its axis, but they lie {:g} mm from it; "
                                    R"(use operation = "raster")",
                                    std::max(least_foot_radius(cut.cutter), 0.0)));
}

void read_raster(SceneTable& section, Cut& cut) {
  Raster& raster = cut.raster.emplace();
  if (section.has("slope")) read_slope(section, cut, raster);
  for (const char* key : {"slope_direction", "plan_stepover"}) {
    if (section.has(key) && !raster.slope)
      throw section.error(key, "has no meaning without slope; give the slope's angle, or remove it");
  }
  read_plane(section, cut);
  if (raster.stepover == 0) raster.stepover = section.number("stepover", {.most = cut.cutter.diameter});
  raster.pattern = section.choice<Pattern>("pattern");
  raster.phase =
      section.has("phase_step") && !section.has("phase") ? Phase::stepped : section.choice<Phase>("phase");
  if (raster.phase == Phase::stepped) {
    raster.phase_step_deg = section.number("phase_step");
  }
  if (raster.phase == Phase::random) {
    raster.seed = section.integer("seed");
  }
  cut.natural_period_s = section.optional_number("natural_period");
  if (cut.natural_period_s && !cut.spindle_speed_rpm)
    throw section.error("spindle_speed", "is missing: natural_period needs it, in rpm");
}

void check_flutes_suffice(const Cut& cut, const SceneTable& section, SceneTable& cutter_owner) {
  const Cutter& cutter = cut.cutter;
  const char* key = cut.is_plane() ? "depth" : "axial_depth";
  if (cut.shank && cut.shank->overhang < cut.axial_depth + cut.tip_offset)
    throw section.error(key, fmt::format("reaches past the cutter's overhang, {:g} mm", cut.shank->overhang));
  if (!cutter.flute_length && cutter.is_cylindrical() && cutter.common_helix_deg()) return;
  const double length = contact_length(cut);
  if (cutter.flute_length && length > *cutter.flute_length + 1e-9)
    throw section.error(key, fmt::format("needs {:.4g} mm of flute, but the cutter's flutes are {:g} mm long",
                                         length, *cutter.flute_length));
  if (cutter.taper_deg < 0 && contour_of(cutter).radii_below(length).first < cutter.radius() / 4)
    throw section.error(key,
                        "is so great that the cutter's taper leaves it less than a quarter of its diameter");
  if (cutter.crossing_height() <= length)
    throw cutter_owner.table("cutter").error(
        "helix",
        fmt::format("makes two teeth cross {:.4g} mm above the tip, but the cut uses {:.4g} mm of flute",
                    cutter.crossing_height(), length));
}

Cut read_cut(SceneTable& section, SceneTable& cutter_owner, const std::filesystem::path& folder) {
  Cut cut;
  read_cutter(cutter_owner, folder, cut);
  read_feed(section, cut);
  cut.operation = section.choice<Operation>("operation");
  // The aliases follow in the same order.
  if (!cut.is_face())
    cut.direction = static_cast<Direction>(section.word("direction") % kDirectionWords.size());
  std::string reason;
  if (cut.operation == Operation::side) {
    read_side(section, cut);
    reason = section.has("offset") ? R"(unless operation = "face")" : R"(unless operation = "raster")";
    if (section.has("lead") || section.has("tilt") || section.has("depth"))
      reason = R"(unless operation = "raster" or "face")";
  } else if (cut.is_face()) {
    read_face(section, cut);
    reason = "for a face cut, which has a depth, an offset, a lead and a tilt";
  } else {
    read_raster(section, cut);
    reason = fmt::format(R"(for a raster with phase = "{}")",
                         kPhaseWords[static_cast<size_t>(cut.raster.value_or(Raster{}).phase)]);
  }
  check_flutes_suffice(cut, section, cutter_owner);
  if (!section.is_overridden("operation") && !section.is_overridden("phase")) section.reject_unread(reason);
  return cut;
}

void check_follows(const std::vector<Cut>& earlier, const Cut& cut, const SceneTable& section) {
  const Cut& first = earlier.empty() ? cut : earlier.front();
  if (cut.operation != first.operation) {
    throw section.error("operation", "must be the same for all cuts of a scene");
  }
  if (cut.is_plane()) return;

  // A cutter that is buried past its diameter needs an earlier cut to have cleared what lies behind it.
  const auto clears_the_way = [&](const Cut& other) {
    return other.axial_depth >= cut.axial_depth && other.depth > cut.depth - cut.cutter.diameter;
  };
  if (first.is_slot() && (cut.depth != first.depth || cut.cutter.diameter != first.depth)) {
    throw section.error(
        "radial_depth",
        fmt::format(fmt::runtime(earlier.empty() ? "must be at most the diameter, {:g} mm, which makes a slot"
                                                 : "must be {:g} mm, and so must the cutter's diameter, "
                                                   "because the first cut makes a slot that wide"),
                    first.cutter.diameter));
  }
  if (!first.is_slot() && cut.is_slot() && std::ranges::none_of(earlier, clears_the_way)) {
    throw section.error(
        "radial_depth",
        fmt::format("must be less than the diameter, {:g} mm, unless an earlier cut has cleared the way",
                    cut.cutter.diameter));
  }
}

}  // namespace

std::vector<Cut> read_cuts(SceneTable& root, const std::filesystem::path& folder) {
  std::vector<SceneTable> sections;
  if (root.has("cuts")) {
    if (root.has("cut"))
      throw root.error("cut", "cannot be given together with [[cuts]]; give one or the other");
    sections = root.tables("cuts");
  } else {
    sections.push_back(root.table("cut"));
  }
  std::vector<Cut> cuts;
  for (SceneTable& section : sections) {
    const Cut cut = read_cut(section, section.has("cutter") ? section : root, folder);
    check_follows(cuts, cut, section);
    cuts.push_back(cut);
  }
  return cuts;
}

}  // namespace millscape
