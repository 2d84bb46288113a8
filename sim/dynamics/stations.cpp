#include "sim/dynamics/stations.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "sim/dynamics/slices.h"
#include "sim/dynamics/stock_borders.h"
#include "sim/passes/facing.h"

namespace millscape {
namespace {

constexpr int kNoStation = -1;

/// Only the first period's teeth are followed, each for a whole revolution: the others do the same a period
/// later. Piece p is of slice p / teeth and tooth p % teeth.
class StationPlanner {
 public:
  StationPlanner(const FlexibleCut& cut, const Structure& structure, double sway, Stations& stations)
      : cut_(cut),
        track_(cut.track()),
        stations_(stations),
        slices_(slices_of(cut, structure, sway)),
        teeth_(teeth_per_period(*track_.cutter, slices_)),
        steps_per_rev_(static_cast<int>(structure.steps_per_rev)),
        steps_(steps_per_rev_ / track_.teeth() * teeth_),
        step_rad_(structure.step_rad()),
        feed_(track_.frame.row(0) * track_.feed_per_rad),
        sway_(sway, sway, structure.moves_axially() ? sway : 0),
        places_(slices_.size() * teeth_ * steps_per_rev_, kNoStation) {}

  void plan() {
    for (const Slice& slice : slices_) {
      for (int tooth = 0; tooth < teeth_; ++tooth) add_piece(slice, tooth);
    }
    stations_.all.reserve(places_.size() / 3);
    std::vector<int> turns;  // Each station's step within its piece's revolution.
    for (int step = 0; step < steps_; ++step) {
      stations_.first_of_step.push_back(static_cast<int>(stations_.all.size()));
      for (int turn = step; turn < steps_per_rev_; turn += steps_) {
        for (int piece = 0; piece < std::ssize(stations_.pieces); ++piece) {
          if (add_station(piece, turn)) turns.push_back(turn);
        }
      }
    }
    stations_.first_of_step.push_back(static_cast<int>(stations_.all.size()));

    double latest = 0;
    for (int index = 0; index < std::ssize(turns); ++index)
      latest = std::max(latest, link(index, turns[index]));
    stations_.steps = steps_;
    stations_.remembered_steps = steps_ + std::min(steps_, 1 + teeth_ * static_cast<int>(latest + 2));
  }

 private:
  /// What is the same for all of a piece's stations.
  struct Round {
    double trail_rad;
    double gap_rad;  ///< Behind the tooth before.
    /// It cannot cut where the cosine between its normal and the feed is less than this.
    double least_approach;
    Vec2 unit_gain;
  };

  void add_piece(const Slice& slice, int tooth) {
    const MountedCutter& cutter = *track_.cutter;
    const auto& [reach, point, chord] = slice.teeth[tooth];
    const Vec2 normal = outward_of(chord).normalized();
    // Nearer to the axis than a few feeds, where the chips are small, a surface's own radius has no meaning.
    const double radius =
        std::max(point.x() - reach * slice.direction.x(), std::abs(track_.feed_per_rev()) / 2);
    const double trail = cutter.trail_rad(tooth, point.y());
    const double before = tooth > 0 ? cutter.trail_rad(tooth - 1, point.y())
                                    : cutter.trail_rad(track_.teeth() - 1, point.y()) - 2 * std::numbers::pi;
    const double gap = std::max(trail - before, 4 * step_rad_);
    stations_.pieces.push_back(
        {reach, slice.gain, point.y() / cut_.top, slice.width, chord.norm(), normal, slice.direction,
         point.x(), 1 / radius, std::min(2 * sway_.x() / radius, gap / 5),
         point.x() * cutter.lags_rad_per_mm[tooth] * normal.x(), 1 / slice.gain.norm()});
    const double overrun =
        (1.5 * std::abs(track_.feed_per_rev()) + track_.cutter->wobble(point.y())) / radius +
        std::sqrt(4 * sway_.x() / radius) + 2 * step_rad_;
    rounds_.push_back({trail, gap, overrun < 1.5 ? -std::sin(overrun) : -2, slice.gain.normalized()});
  }

  int& place_of(int piece, int turn) {
    return places_[static_cast<size_t>(piece) * steps_per_rev_ +
                   (turn % steps_per_rev_ + steps_per_rev_) % steps_per_rev_];
  }

  /// A ring of the end remembers only its own cuts, but the front of the rim has passed over its place
  /// before.
  [[nodiscard]] StockBorder floor_under(const Vec3& place) const {
    const Vec2 forwards = feed_.head<2>().normalized();
    const double square =
        std::pow(cut_.contour.foot().x(), 2) - std::pow(place.head<2>().dot(outward_of(forwards)), 2);
    const double since_rad =
        (std::sqrt(std::max(square, 0.0)) - place.head<2>().dot(forwards)) / feed_.head<2>().norm();
    return {track_.cutter->lowest_height() - place.z() - feed_.z() * since_rad, -track_.frame.col(2)};
  }

  bool add_station(int index, int turn) {
    const Round& round = rounds_[index];
    const Vec2 outwards = facing(turn * step_rad_ - round.trail_rad);
    if (in_space(round.unit_gain, outwards).dot(feed_) < round.least_approach * std::abs(track_.feed_per_rad))
      return false;

    // A piece that is itself in the air may have to hand on what a longer tooth left.
    const Slice& slice = slices_[index / teeth_];
    const Slice::Piece& piece = slice.teeth[index % teeth_];
    const double arc = piece.point.x() * step_rad_;
    const double deepest_chip = std::abs(track_.feed_per_rev()) + 3 * sway_.x();
    const double margin = deepest_chip - piece.reach + 2 * arc + piece.chord.norm();
    const Vec3 place = in_space(piece.point, outwards);
    StockBorders borders =
        borders_near(cut_, track_.origin + track_.frame * (place + feed_ * turn * step_rad_), margin);
    if (slice.direction.x() == 0) borders.push_back(floor_under(place));
    if (std::ranges::any_of(borders, [&](const StockBorder& border) { return border.depth < -margin; }))
      return false;

    for (const StockBorder& border : borders) {
      const Vec3 inwards = track_.frame.transpose() * border.inwards;
      const double by_reach = inwards.dot(in_space(slice.direction, outwards));
      const double spread = Vec3(arc * inwards.head<2>().dot(outward_of(outwards)),
                                 inwards.dot(in_space(piece.chord, outwards)), 1e-12)
                                .norm();
      const double loss = deepest_chip * std::max(by_reach, 0.0) + inwards.cwiseAbs().dot(sway_);
      if (border.depth - loss < spread / 2 - 1e-9)
        stations_.borders.push_back({border.depth, inwards, by_reach, spread});
    }
    place_of(index, turn) = static_cast<int>(stations_.all.size());
    stations_.all.push_back(
        {.outwards = outwards, .piece = index, .end_of_borders = static_cast<int>(stations_.borders.size())});
    return true;
  }

  // The tooth before passed the same place a turn τ earlier, when the axis lay F·τ further back. It then
  // faced further round by δ = F_t·τ/r, and so τ = gap − δ. Seen from here its circle has receded by F_r·τ,
  // and by (F_t·τ)²/2r since it curves away. Returns by how many steps τ may exceed the gap.
  double link(int index, int turn) {
    Stations::Station& station = stations_.all[index];
    const Stations::Piece& piece = stations_.pieces[station.piece];
    const Slice& slice = slices_[station.piece / teeth_];
    const double gap = rounds_[station.piece].gap_rad;
    const double ahead = feed_.head<2>().dot(station.outwards);
    const double aside = feed_.head<2>().dot(outward_of(station.outwards));
    const double radius = 1 / piece.curvature;
    const double delay = gap * radius / (radius + aside);
    station.recession = slice.axial_recession * delay +
                        piece.gain.x() * (ahead * delay + aside * aside * delay * delay / (2 * radius));
    station.turned_rad = gap - delay;
    station.blur = gap * step_rad_ * piece.gain.norm() * std::max(std::abs(aside), feed_.norm() / 4);

    const bool is_first = station.piece % teeth_ == 0;
    const int before = is_first ? station.piece + teeth_ - 1 : station.piece - 1;
    const double then = turn - delay / step_rad_;
    const auto whole = static_cast<int>(std::floor(then));
    // Counted from this station. The last tooth of the cutter is the period's last, a period sooner.
    const auto station_of = [&](int own, int step, int sooner) {
      const int found = place_of(own, step + sooner);
      const int periods = (step + 2 * steps_) / steps_ - 2 - turn / steps_;
      return found == kNoStation ? 0 : found - index + periods * static_cast<int>(stations_.all.size());
    };
    stations_.neighbours.push_back(
        {station_of(station.piece, turn - 1, 0), station_of(station.piece, turn + 1, 0)});
    station.source = station_of(before, whole, is_first ? steps_ : 0);
    station.share = station.source != 0 ? then - whole : 0;
    if (station.source == 0) station.source = station_of(before, whole + 1, is_first ? steps_ : 0);
    // With no station before it, it comes from the air, where the rigid tooth serves.
    if (station.source == 0) station.recession -= stations_.pieces[before].reach;
    return (delay - gap + piece.most_turned_rad) / step_rad_;
  }

  const FlexibleCut& cut_;
  const Track& track_;
  Stations& stations_;
  std::vector<Slice> slices_;
  int teeth_;
  int steps_per_rev_;
  int steps_;
  double step_rad_;
  Vec3 feed_;  ///< Per radian.
  Vec3 sway_;
  std::vector<Round> rounds_;
  std::vector<int> places_;  ///< The station of each piece at each step of its revolution.
};

}  // namespace

Stations::Stations(const FlexibleCut& cut, const Structure& structure, double sway) {
  StationPlanner(cut, structure, sway, *this).plan();
}

}  // namespace millscape
