#include "sim/plan/tracks.h"

#include <algorithm>
#include <cmath>
#include <tuple>

#include "sim/base/memory.h"

namespace millscape {
namespace {

/// For a cut's tracks, once they are in their places.
void give_offsets(const CutMotion& motion, std::span<Track> tracks) {
  for (size_t index = 0; index < tracks.size(); ++index) {
    Track& track = tracks[index];
    const Motion& own = track.feed_per_rad < 0 ? motion.headings.back() : motion.headings.front();
    track.offset = own.offset;
    // Chatter has no reason to keep in step from one track to the next.
    if (!own.stability.is_stable)
      track.offset_revolutions = static_cast<int>(index * index * 7 % kStaggeredRevolutions);
  }
}

}  // namespace

std::shared_ptr<const MountedCutter> mounted(const Cut& cut, ToothEnd end) {
  const Cutter& cutter = cut.cutter;
  // The margin keeps the serration's end out of the band of any grid.
  const double length = engaged_length(cut) + cutter.radius() / 2 * std::cos(radians(cutter.taper_deg));
  double segments = 0;
  for (const Profile* profile : cutter.serrations()) {
    const double pitches = std::max(length, 2 * cutter.corner_radius) / profile->pitch + 1;
    segments += (profile == &cutter.profile ? cutter.teeth : 1) * pitches *
                static_cast<double>(one_pitch(*profile).size());
  }
  check_demand({"lines and arcs for its edges", segments, 5e6, 250},
               "check cutter.profile.pitch, lower cut.axial_depth, or thin a measured edge's points");
  return std::make_shared<MountedCutter>(cutter, length, end);
}

std::unique_ptr<Planner> planner_for(const Scene& scene) {
  if (scene.last_cut().is_face()) return face_planner(scene);
  return scene.is_plane() ? raster_planner(scene) : side_planner(scene);
}

Toolpath toolpath_of(const Planner& planner, const Promises& promises, const Motions& motions) {
  const Scene& scene = planner.scene;
  std::vector<Track> tracks;
  for (int cut = 0; cut <= scene.last_index(); ++cut) {
    Track track;
    track.cut = cut;
    track.cutter =
        mounted(scene.cuts[cut], leaves_floor(scene, scene.cuts[cut]) ? ToothEnd::end_edge : ToothEnd::open);
    track.promises = promises;
    // A dish lets the cutter's back mark the floor again.
    if (track.cutter->edges.front().is_dished()) track.promises.marks_cross_once = false;
    const bool moves = cut < std::ssize(motions);
    if (moves) track.offset = motions[cut].widest_offset();
    const size_t first = tracks.size();
    planner.add_tracks(scene.cuts[cut], track, tracks);
    if (moves) give_offsets(motions[cut], std::span(tracks).subspan(first));
  }
  return Toolpath(std::move(tracks));
}

size_t track_nearest(const Toolpath& toolpath, int cut, double y, bool runs_back) {
  const auto rank = [&](const Track& track) {
    return std::tuple(track.cut != cut, (track.feed_per_rad < 0) != runs_back, std::abs(track.deepest_y - y));
  };
  return std::ranges::min_element(toolpath.tracks(), {}, rank) - toolpath.tracks().begin();
}

}  // namespace millscape
