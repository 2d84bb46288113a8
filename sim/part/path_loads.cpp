#include "sim/part/path_loads.h"

#include <tbb/parallel_for.h>

#include <algorithm>
#include <cmath>

#include "sim/formulas/strength.h"
#include "sim/part/contact.h"
#include "sim/passes/facing.h"

namespace millscape {
namespace {

constexpr int kSteps = ToolContact::kColumns;
constexpr double kStepRad = 2 * std::numbers::pi / kSteps;

/// A tool's teeth, piece by piece of its envelope's outline.
class LoadedTool {
 public:
  LoadedTool(const Cut& cut, const PartJob::Tool& tool, const Material& material)
      : cut_(cut), mounted_(*tool.cutter), law_(ForceLaw::of(material, cut.edge_radius, cut.flank_wear)) {
    double step = std::max(cut.cutter.radius() / 20, tool.reach / 400);
    if (cut.cutter.pitch() > 0) step = std::max(std::min(step, cut.cutter.pitch() / 24), tool.reach / 2000);
    outline_ = tool.envelope.outline(step, tool.reach + step);
    for (const Envelope::Piece& piece : outline_) {
      for (int tooth = 0; tooth < cut.cutter.teeth; ++tooth) edges_.push_back(edge_over(piece, tooth));
    }
  }

  [[nodiscard]] std::span<const Envelope::Piece> outline() const { return outline_; }

  void measure(const ToolContact& contact, const Vec3& way, PathLoad& load) const {
    Loads loads(kSteps);
    Interval heights{1e300, -1e300};
    for (int column = 0; column < kSteps; ++column) {
      for (const auto& [from, to] : contact.columns[column]) {
        heights = {std::min(heights[0], height_at(from)), std::max(heights[1], height_at(to))};
        for (auto piece = static_cast<int>(from); piece < to && load.stroke->has_marks(); ++piece)
          add_piece(piece, std::min<double>(to, piece + 1) - std::max<double>(from, piece), column,
                    way * load.stroke->feed_per_rev, loads);
      }
    }
    load.engagement_deg = contact.angle_deg();
    load.depth = std::max(length_of(heights), 0.0);
    const bool is_known = load.stroke->has_marks() || load.engagement_deg == 0;
    load.peak_force_n = is_known ? loads.force.colwise().norm().maxCoeff() : std::nan("");
    load.deflection = is_known && cut_.shank
                          ? shank_response(*cut_.shank, cut_.cutter.diameter, loads).tip_deflection
                          : std::nan("");
  }

 private:
  /// A tooth's edge where it passes over a piece.
  struct ToothEdge {
    double excess;  ///< How far it stands out of the envelope.
    Vec2 normal;
    double trail_rad;
  };

  [[nodiscard]] ToothEdge edge_over(const Envelope::Piece& piece, int tooth) const {
    const double trail = mounted_.trail_rad(tooth, piece.place.y());
    const Vec3 radial(std::cos(trail), std::sin(trail), 0);
    const Vec3 place = piece.place.x() * radial + piece.place.y() * Vec3::UnitZ();
    const Vec3 moved = mounted_.offset + mounted_.lean * place - place;
    const auto exit =
        mounted_.edges[tooth].exit(piece.place, piece.normal).value_or(EdgeExit{0, piece.normal});
    return {exit.t + Vec2(moved.dot(radial), moved.z()).dot(piece.normal), exit.normal, trail};
  }

  [[nodiscard]] double height_at(double pieces) const {
    const double index = std::min(std::floor(pieces), static_cast<double>(outline_.size() - 1));
    const Envelope::Piece& piece = outline_[static_cast<size_t>(index)];
    return piece.place.y() + piece.normal.x() * piece.length * (pieces - index - 0.5);
  }

  /// A tooth's chip reaches back to the nearest of the surfaces that the teeth before it left.
  static double chip_depth(std::span<const ToothEdge> teeth, size_t tooth, double feed_per_rad) {
    double depth = 2 * std::numbers::pi * feed_per_rad;
    for (size_t other = 0; other < teeth.size(); ++other) {
      const double gap_rad =
          teeth[tooth].trail_rad - teeth[other].trail_rad + (other >= tooth ? 2 * std::numbers::pi : 0);
      depth = std::min(depth, teeth[tooth].excess - teeth[other].excess + feed_per_rad * gap_rad);
    }
    return depth;
  }

  /// In a frame whose x runs along the level part of the feed, and in which the spindle turns clockwise.
  void add_piece(int index, double share, int column, const Vec3& feed, Loads& loads) const {
    const Envelope::Piece& piece = outline_[index];
    const Vec2 outwards = facing(ToolContact::azimuth_of(column));
    const double feed_per_rad =
        in_space(piece.normal, outwards).dot(Vec3(feed.head<2>().norm(), 0, feed.z())) /
        (2 * std::numbers::pi);
    const auto count = static_cast<size_t>(cut_.cutter.teeth);
    const std::span teeth = std::span(edges_).subspan(index * count, count);
    const double overhang = cut_.shank.value_or(Shank{}).overhang;
    const double lever = std::max(overhang - piece.place.y(), 0.0);
    for (size_t tooth = 0; tooth < count; ++tooth) {
      const double depth = chip_depth(teeth, tooth, feed_per_rad);
      if (depth <= 0) continue;
      const ToothEdge& edge = teeth[tooth];
      const double squareness = std::max(edge.normal.dot(piece.normal), 0.1);
      const Vec2 tangent = -outward_of(edge.normal);
      const Vec3 force = law_.force_on({share * piece.length / squareness,
                                        share * piece.length * depth,
                                        depth * squareness,
                                        piece.place.x() * mounted_.lags_rad_per_mm[tooth] * tangent.y(),
                                        {outwards.y(), -outwards.x(), 0},
                                        in_space(edge.normal, outwards),
                                        in_space(tangent, outwards)});
      const auto step = (column + std::lround(edge.trail_rad / kStepRad) % kSteps + kSteps) % kSteps;
      loads.force.col(step) += force;
      loads.flexure.col(step) += force.head<2>() * (lever * lever * (3 * overhang - lever) / 6);
    }
  }

  const Cut& cut_;
  const MountedCutter& mounted_;
  ForceLaw law_;
  std::vector<Envelope::Piece> outline_;
  std::vector<ToothEdge> edges_;  ///< By piece, and then by tooth.
};

struct LoadStation {
  int swath;
  double share;
};

/// A quarter of a radius apart, unless that gives too many. A corner's load is greatest where its move ends.
std::vector<LoadStation> load_stations(const Swaths& swaths) {
  constexpr double kMostStations = 15'000;
  const double least_gap = swaths.size() > 0 ? swaths[swaths.size() - 1].stroke->distance / kMostStations : 0;
  std::vector<LoadStation> stations;
  double since = 0;
  for (int index = 0; index < swaths.size(); ++index) {
    const Swath& swath = swaths[index];
    if (swath.stroke->is_rapid) continue;
    const double gap = std::max(swath.envelope->radius() / 4, least_gap);
    const double length = swath.curve.at(0).by_share.norm();
    const auto parts = static_cast<int>(std::ceil(length / gap));
    for (int part = 1; part <= parts; ++part) {
      since += length / parts;
      if (since < (part == parts && swath.shares[1] == 1 ? gap / 8 : gap / 2)) continue;
      stations.push_back({index, static_cast<double>(part) / parts});
      since = 0;
    }
  }
  return stations;
}

}  // namespace

std::vector<PathLoad> loads_along(const Scene& scene, const Swaths& swaths) {
  const PartJob& job = swaths.job();
  std::vector<LoadedTool> tools;
  tools.reserve(job.tools.size());
  for (size_t tool = 0; tool < job.tools.size(); ++tool)
    tools.emplace_back(scene.cuts[tool], job.tools[tool], scene.material.value_or(Material{}));
  const std::vector<LoadStation> stations = load_stations(swaths);
  std::vector<PathLoad> loads(stations.size());
  constexpr size_t kBlock = 64;
  Progress progress("finding loads", static_cast<double>(stations.size()), job.watcher);
  tbb::parallel_for(size_t{0}, stations.size(), kBlock, [&](size_t first) {
    ToolContact known;
    for (size_t index = first; index < std::min(first + kBlock, stations.size()); ++index) {
      const auto [number, share] = stations[index];
      const Swath& swath = swaths[number];
      const Stroke& stroke = *swath.stroke;
      const ToolContact contact = contact_at(swaths, number, share, tools[stroke.tool].outline());
      PathLoad& load = loads[index];
      // Steady cutting along one move has the same loads throughout.
      if (index > first && loads[index - 1].stroke == &stroke && (!stroke.arc || stroke.arc->axis == 2) &&
          contact.is_like(known)) {
        load = loads[index - 1];
      } else {
        load.stroke = &stroke;
        tools[stroke.tool].measure(known = contact, swath.curve.at(0).by_share.normalized(), load);
      }
      load.distance = stroke.distance + std::lerp(swath.shares[0], swath.shares[1], share) * stroke.length();
      load.tip = swath.curve.at(share).place;
      progress.advance(1);
    }
  });
  return loads;
}

}  // namespace millscape
