#include "sim/report/shape_notes.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "sim/scene/layout.h"
#include "sim/scene/reach.h"

namespace millscape {
namespace {

/// How often one pitch of points falls from its highest quarter into its lowest.
int groove_count(const std::vector<ProfilePoint>& points) {
  const auto [crest, root] = std::ranges::minmax_element(points, {}, &ProfilePoint::drop);
  const double quarter = (root->drop - crest->drop) / 4;
  int count = 0;
  bool is_high = true;
  for (std::ptrdiff_t step = 0; step < std::ssize(points); ++step) {
    const double drop = points[(crest - points.begin() + step) % std::ssize(points)].drop;
    if (is_high ? drop <= root->drop - quarter : drop >= crest->drop + quarter) continue;
    count += is_high ? 1 : 0;
    is_high = !is_high;
  }
  return count;
}

/// Points and drawings can be meant in more ways than one, so these say how they were read.
void add_drawn_shape_notes(const Cutter& cutter, std::vector<std::string>& notes) {
  constexpr const char* kCheck = " The picture 'tool' shows whether it is the right way round.";
  if (!cutter.outline.empty()) {
    const Contour contour = contour_of(cutter);
    const double low = cutter.diameter / 20;
    notes.push_back(
        fmt::format("The outline was read as a cutter that is {:.4g} mm across at {:g} mm above its tip.{}",
                    2 * contour.radii_below(low).second, low, kCheck));
  }
  const Profile& profile = cutter.profile;
  if (profile.type != ProfileType::points) return;
  std::string note =
      fmt::format("The serration was read with a pitch of {:.4g} mm and a depth of {:.4g} mm.{}",
                  profile.pitch, profile.depth, kCheck);
  const double span =
      (profile.points.back().position - profile.points.front().position) * profile.pitch_scale;
  if (span < 0.95 * profile.pitch)
    note += fmt::format(
        " Its points span only {:.4g} mm, and a straight line fills the rest of the pitch. To "
        "stretch them instead, give pitch_scale.",
        span);
  if (const int grooves = groove_count(profile.points); grooves > 1)
    note += fmt::format(
        " That one pitch holds {} grooves, and the shift from tooth to tooth is {:.4g} mm. If each "
        "groove is a pitch of the real cutter, check that shift.",
        grooves, profile.shift);
  notes.push_back(note);
}

}  // namespace

std::string flat_floor_note(const Cutter& cutter) {
  return cutter.dish_deg == 0
             ? "The model leaves this floor perfectly flat, because an end with no dish is ideal, and leaves "
               "no marks. A real end is dished by 1 to 3°: give cutter.dish."
             : "The model leaves this floor perfectly flat, because a straight, level wiper is ideal, and "
               "leaves no marks. A real one is crowned or leans a little: give its wiper_radius, or the "
               "cut's lead.";
}

void add_shape_notes(const Scene& scene, const Json& surface, std::vector<std::string>& notes) {
  const Cut& cut = scene.last_cut();
  if (cut.is_plane() && surface["h_max_um"] < 1e-6) {
    notes.push_back(flat_floor_note(cut.cutter));
  } else if (cut.is_face() && contour_of(cut.cutter).dish_slope() == 0) {
    notes.emplace_back(
        "The cutter's end has no dish, so it is ideal, and only its lean and its runout leave marks. "
        "A real end is dished: give cutter.dish.");
  }
  add_drawn_shape_notes(cut.cutter, notes);
  if (has_formed_wall(scene)) {
    notes.emplace_back(
        "Heights count from the shape that the cutter's flank is meant to leave, along its normal. "
        "A place Z is that of the wall's foot, plus the distance from there along the wall.");
    const double beyond =
        contour_of(cut.cutter).radii_below(contact_length(cut)).second - cut.cutter.radius();
    if (std::abs(beyond) > 1e-3 && !cut.is_slot())
      notes.push_back(fmt::format(
          "The radial depth counts from the nominal diameter of {:g} mm, so this flank cuts {:.4g} "
          "mm deep at its widest.",
          cut.cutter.diameter, cut.depth + beyond));
  }
  if (const double covered = surface["void_share"];
      covered > 0 && !scene.stock_file && has_formed_wall(scene))
    notes.push_back(
        fmt::format("The heights leave out the {:.3g}% of the wall that lies in its sharp inner corners.",
                    100 * covered));
  if (!cut.is_plane() && cut.cutter.barrel_radius > 0)
    notes.emplace_back(
        "Heights count from a flat wall, so they include the hollow of the barrel. For its feed marks "
        "alone, add a probe.");
}

}  // namespace millscape
