#include "sim/surface/summits.h"

#include <tbb/parallel_for.h>

#include <algorithm>
#include <cmath>
#include <optional>
#include <tuple>

#include "sim/mesh/strips.h"

// A ridge between two passes that one row crosses, and the next row does not, ends between the two rows. It
// is followed by bisection to where a third pass first cuts as deep. Of the three ridges that meet at a
// summit, one at least runs steeply across the rows, so every summit is reached along one that is well
// conditioned. A result is kept only if the carved stock confirms that it lies on the surface.
namespace millscape {
namespace {

// This far to either side of a ridge, its two passes are told apart.
constexpr double kBesideRidge = 1e-6;
constexpr double kPlacePrecision = 1e-9;
constexpr double kLongestJump = 1e-4;
constexpr double kDepthPrecision = 1e-9;

/// A row's chords in their order along it. In a periodic window, they are moved into the first revolution.
class ChordsInOrder {
 public:
  /// A chord, and what must be added to its places to bring it to where it was asked for.
  struct Found {
    const Chord* chord = nullptr;
    double moved = 0;
  };

  ChordsInOrder(const MeasuredRow& row, double period) : period_(period) {
    for (const Chord& chord : row.chords) chords_.push_back({&chord, -whole_periods(chord.from)});
    std::ranges::sort(chords_, {}, start_of);
  }

  /// It has no chord where no tooth left a mark.
  [[nodiscard]] Found at(double x) const {
    const double turns = whole_periods(x);
    const auto after = std::ranges::upper_bound(chords_, x - turns, {}, start_of);
    if (chords_.empty() || (after == chords_.begin() && period_ == 0)) return {};
    Found found = after == chords_.begin() ? chords_.back() : *(after - 1);
    found.moved += turns - (after == chords_.begin() ? period_ : 0);
    return x <= found.chord->to + found.moved ? found : Found{};
  }

 private:
  static double start_of(const Found& found) { return found.chord->from + found.moved; }
  [[nodiscard]] double whole_periods(double x) const {
    return period_ > 0 ? period_ * std::floor(x / period_) : 0;
  }

  double period_;
  std::vector<Found> chords_;
};

/// Where a row passes from the end of one chord on to another.
struct RowRidge {
  const Chord* left;
  ChordsInOrder::Found right;

  /// The same on every row that crosses this ridge.
  [[nodiscard]] auto name(double period) const {
    return std::tuple(left->marker, right.chord->marker, period > 0 ? std::lround(right.moved / period) : 0);
  }
};

/// Follows ridges on the passes themselves.
class RidgeFollower {
 public:
  RidgeFollower(const Stock& stock, const Chart& chart, double period)
      : stock_(stock), chart_(chart), period_(period) {}

  /// Where the ridge at a place ends, on its way to another row.
  [[nodiscard]] std::optional<Summit> end_of(const Vec2& start, double other_v) const {
    const auto left = mark_at(start - Vec2(kBesideRidge, 0));
    const auto right = mark_at(start + Vec2(kBesideRidge, 0));
    if (!left || !right) return std::nullopt;
    const Ridge ridge{left->pass, right->pass};
    const auto first = on_row(ridge, start.y(), {start, left->t});
    auto end = first ? on_row(ridge, other_v, *first) : std::nullopt;

    // The pass that has taken over at the other row need not be the first to do so.
    constexpr int kMostRivals = 4;
    for (int rivals = 0; first && end && rivals <= kMostRivals; ++rivals) {
      const auto rival = mark_at(end->place);
      if (!rival || rival->t < end->t - kDepthPrecision) break;
      if (rival->t < end->t + kDepthPrecision)
        return rivals > 0 ? std::optional(Summit{end->place, chart_.origin_height - end->t}) : std::nullopt;
      end = meeting(ridge, rival->pass, *first, *end);
    }
    return std::nullopt;
  }

 private:
  struct Ridge {
    Pass left;
    Pass right;
  };
  struct Point {
    Vec2 place;
    double t;
  };
  struct Mark {
    Pass pass;
    double t;
  };

  /// Nudged as a row's is, so that both fall on the same side of a cliff.
  [[nodiscard]] Bend::Place nominal_at(const Vec2& place) const {
    if (chart_.bend) return chart_.bend->at(place.x(), place.y() + kRowNudge);
    const Ray ray = chart_.ray_at(place.y() + kRowNudge);
    return {ray.at(chart_.origin_height) + place.x() * Vec3::UnitX(), -ray.direction, Vec3::UnitX(),
            Vec3::Zero()};
  }

  /// The pass that leaves the surface at a place. Of a periodic surface, only one revolution is carved.
  [[nodiscard]] std::optional<Mark> mark_at(const Vec2& place) const {
    const double moved = period_ > 0 ? period_ * std::floor(place.x() / period_) : 0;
    const Sample sample = sample_at(stock_, chart_, place.x() - moved, place.y());
    if (sample.face.is_flat()) return std::nullopt;
    const Pass& pass = stock_.passes()[sample.pass];
    const auto turns = static_cast<int>(std::lround(moved / pass.track().feed_per_rev()));
    return Mark{{pass.track(), pass.tooth(), pass.revolution() + turns}, sample.t};
  }

  /// Where two passes cut equally deep on a row, by Newton's method.
  [[nodiscard]] std::optional<Point> on_row(const Ridge& ridge, double v, Point near) const {
    const auto& [left, right] = ridge;
    near.place.y() = v;
    for (int step = 0; step < 12; ++step) {
      const Bend::Place nominal = nominal_at(near.place);
      const Ray ray = nominal.ray(chart_.origin_height);
      const auto first = left.exit(ray, near.t);
      const auto second = right.exit(ray, near.t);
      if (!first || !second) break;
      near.t = first->t;
      const auto slope = [&](const PassExit& exit) {
        return -exit.normal.dot(nominal.along_at(chart_.origin_height - exit.t)) /
               exit.normal.dot(ray.direction);
      };
      const double move = (first->t - second->t) / (slope(*second) - slope(*first));
      if (std::abs(move) < kPlacePrecision || std::abs(first->t - second->t) < 1e-13) return near;
      if (!(std::abs(move) < std::abs(left.track().feed_per_rev()))) break;
      near.place.x() += move;
    }
    return std::nullopt;
  }

  /// Where a third pass takes a ridge away, between a point that it leaves `open` and one that it has `cut`.
  [[nodiscard]] std::optional<Point> meeting(const Ridge& ridge, const Pass& third, Point open,
                                             Point cut) const {
    while (std::abs(cut.place.y() - open.place.y()) > kPlacePrecision) {
      const auto middle = on_row(ridge, (cut.place.y() + open.place.y()) / 2, open);
      if (!middle) return std::nullopt;
      const auto exit = third.exit(nominal_at(middle->place).ray(chart_.origin_height), middle->t);
      (exit && exit->t > middle->t ? cut : open) = *middle;
    }
    // A ridge jumps aside where one of its own passes ends in a cliff, and no third cell need be there.
    return std::abs(cut.place.x() - open.place.x()) < kLongestJump ? std::optional(open) : std::nullopt;
  }

  const Stock& stock_;
  const Chart& chart_;
  double period_;
};

std::vector<RowRidge> ridges_of(const MeasuredRow& row, const ChordsInOrder& order) {
  std::vector<RowRidge> ridges;
  for (const Chord& chord : row.chords) {
    if (const auto right = order.at(chord.to + kBesideRidge); right.chord != nullptr)
      ridges.push_back({&chord, right});
  }
  return ridges;
}

/// The summits at which a row's ridges end before they reach a neighbouring row.
SummitsByChord summits_between(const MeasuredRow& row, const MeasuredRow& other,
                               const RidgeFollower& follower, double period) {
  const ChordsInOrder others(other, period);
  const auto name_of = [&](const RowRidge& ridge) { return ridge.name(period); };
  std::vector<RowRidge> lasting = ridges_of(other, others);
  std::ranges::sort(lasting, {}, name_of);
  SummitsByChord summits;
  for (const RowRidge& ridge : ridges_of(row, ChordsInOrder(row, period))) {
    if (std::ranges::binary_search(lasting, name_of(ridge), {}, name_of)) continue;
    const auto summit = follower.end_of({ridge.left->to, row.v}, other.v);
    if (!summit) continue;
    for (const auto& [chord, moved] :
         {ChordsInOrder::Found{ridge.left, 0}, ridge.right, others.at(summit->place.x())}) {
      if (chord != nullptr) summits.insert({chord, {summit->place - Vec2(moved, 0), summit->height}});
    }
  }
  return summits;
}

}  // namespace

SummitsByChord find_summits(const WindowRows& traced, const Stock& stock, const Chart& chart) {
  const std::vector<MeasuredRow>& rows = traced.rows;
  const double period = traced.window.periodic ? length_of(traced.window.along) : 0;
  const RidgeFollower follower(stock, chart, period);
  std::vector<SummitsByChord> by_strip(rows.size() - 1);
  tbb::parallel_for(size_t{0}, by_strip.size(), [&](size_t low) {
    by_strip[low] = summits_between(rows[low], rows[low + 1], follower, period);
    by_strip[low].merge(summits_between(rows[low + 1], rows[low], follower, period));
  });
  SummitsByChord summits;
  for (SummitsByChord& own : by_strip) summits.merge(own);
  return summits;
}

}  // namespace millscape
