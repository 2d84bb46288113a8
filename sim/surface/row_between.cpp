#include "sim/surface/row_between.h"

#include <algorithm>
#include <optional>
#include <tuple>

namespace millscape {
namespace {

/// A row's samples of one face.
using Run = std::span<const Sample>;

/// A row's runs, each known by its face and those on either side.
class NamedRuns {
 public:
  using Name = std::array<int, 6>;

  explicit NamedRuns(const Row& row) : runs_(runs_of(row)) {
    for (size_t run = 0; run < runs_.size(); ++run) by_name_.emplace_back(name_of(run), runs_[run]);
    std::ranges::sort(by_name_, {}, &Named::first);
  }

  [[nodiscard]] size_t size() const { return runs_.size(); }
  [[nodiscard]] Name name_of(size_t run) const {
    const Face& own = runs_[run].front().face;
    const Face& before = run > 0 ? runs_[run - 1].front().face : own;
    const Face& after = run + 1 < size() ? runs_[run + 1].front().face : own;
    return {own.pass, own.piece, before.pass, before.piece, after.pass, after.piece};
  }
  /// Empty unless just one has the name.
  [[nodiscard]] Run named(const Name& name) const {
    const auto found = std::ranges::equal_range(by_name_, name, {}, &Named::first);
    return found.size() == 1 ? found.front().second : Run();
  }

 private:
  using Named = std::pair<Name, Run>;

  std::vector<Run> runs_;
  std::vector<Named> by_name_;
};

Interval span_of(Run run) { return {run.front().x, run.back().x}; }

/// The place and the depth at a fraction of a run's length, and how that depth changes with the fraction.
Vec3 point_on(Run run, double fraction) {
  const double x = std::lerp(run.front().x, run.back().x, fraction);
  const Sample& to = *std::ranges::lower_bound(run.begin() + 1, run.end() - 1, x, {}, &Sample::x);
  const Sample& from = *(&to - 1);
  const Arc arc(from, to);
  const double length = std::max(to.x - from.x, 1e-300);
  const double within = (x - from.x) / length;
  return {x, arc.t_at(within), arc.rise_at(within) / length * length_of(span_of(run))};
}

/// Lays a parabola through a run's three rows. `offset` is −1 at the first and 1 at the last. Nothing if that
/// is not safe.
std::optional<std::vector<Sample>> interpolated(const std::array<Run, 3>& runs, double offset,
                                                const BowLimits& limits) {
  if (std::ranges::any_of(runs, [](Run run) { return run.size() < 2; })) return std::nullopt;
  const auto three = [&](const auto& value) {
    return ThreeValues{value(runs[0]), value(runs[1]), value(runs[2])};
  };
  const ThreeValues lengths = three([](Run run) { return length_of(span_of(run)); });
  if (std::min({lengths.low, lengths.middle, lengths.high}) < 4 * lengths.bow() + 1e-5) return std::nullopt;
  const bool has_heights = !runs[1].front().face.is_void();
  const auto may_pass = [&](double sign) {
    return limits.may_pass(three([&](Run run) { return extreme_of(run, sign).y(); }), sign);
  };
  if (has_heights && (may_pass(-1) || may_pass(1))) return std::nullopt;

  std::vector<Sample> samples(runs[1].begin(), runs[1].end());
  for (Sample& sample : samples) {
    const double fraction = (sample.x - runs[1].front().x) / lengths.middle;
    const Vec3 middle(sample.x, sample.t, sample.slope * lengths.middle);
    const Vec3 low = point_on(runs[0], fraction) - middle;
    const Vec3 high = point_on(runs[2], fraction) - middle;
    const Vec3 bow = (low + high) / 2;
    if (!(std::abs(bow.x()) <= limits.place && std::abs(bow.y()) <= limits.depth)) return std::nullopt;
    const Vec3 point = middle + offset * ((high - low) / 2 + offset * bow);
    std::tie(sample.x, sample.t, sample.slope) = std::tuple(point.x(), point.y(), point.z());
  }
  const double length = length_of(span_of(samples));
  for (Sample& sample : samples) sample.slope /= length;
  // Only what has been traced may set a new extreme.
  if (has_heights &&
      (limits.is_passed(extreme_of(samples, -1).y(), -1) || limits.is_passed(extreme_of(samples, 1).y(), 1)))
    return std::nullopt;
  return samples;
}

/// Puts a row together from runs that are interpolated, and traces what lies between them.
class RowPatcher {
 public:
  RowPatcher(const Stock& stock, const Chart& chart, double v, const Interval& along)
      : stock_(stock), chart_(chart), along_(along), row_{v, chart.ray_at(v), {}}, next_start_(along[0]) {}

  /// A trace starts and ends a little within a run, where its face is sure. Says whether it met that face.
  bool add(Run run) {
    const Interval span = span_of(run);
    const double margin = std::min(length_of(span) / 2, chart_.step_at(row_.v) / 2);
    if (span[0] != end()) {
      if (!trace_to(span[0] + margin) || row_.samples.back().face != run.front().face) return false;
      run = {std::ranges::upper_bound(run, end() + kLeastGap, {}, &Sample::x), run.end()};
    }
    row_.samples.insert(row_.samples.end(), run.begin(), run.end());
    next_start_ = span[1] - margin;
    return true;
  }

  std::optional<Row> finished() {
    return end() == along_[1] || trace_to(along_[1]) ? std::optional(std::move(row_)) : std::nullopt;
  }

 private:
  // Between a sample that is traced and one that is not.
  static constexpr double kLeastGap = 2e-6;

  [[nodiscard]] double end() const { return row_.samples.empty() ? along_[0] : row_.samples.back().x; }

  bool trace_to(double x) {
    if (!(x > next_start_)) return false;
    const std::vector<Sample> traced = trace_row(stock_, chart_, row_.v, {next_start_, x}).samples;
    std::vector<Sample>& samples = row_.samples;
    if (!samples.empty() && samples.back().face != traced.front().face) return false;
    while (!samples.empty() && samples.back().x > next_start_ - kLeastGap) samples.pop_back();
    samples.insert(samples.end(), traced.begin(), traced.end());
    return true;
  }

  const Stock& stock_;
  const Chart& chart_;
  Interval along_;
  Row row_;
  double next_start_;  ///< Of a trace.
};

}  // namespace

Row row_between(const Stock& stock, const Chart& chart, double v, const std::array<const Row*, 3>& strip,
                const BowLimits& limits) {
  const Interval along = span_of(strip[1]->samples);
  const double offset = (v - strip[1]->v) / (strip[2]->v - strip[1]->v);
  const NamedRuns low(*strip[0]);
  const NamedRuns middle(*strip[1]);
  const NamedRuns high(*strip[2]);
  RowPatcher patcher(stock, chart, v, along);
  for (size_t run = 0; run < middle.size(); ++run) {
    const NamedRuns::Name name = middle.name_of(run);
    const auto samples =
        interpolated({low.named(name), middle.named(name), high.named(name)}, offset, limits);
    if (samples && !patcher.add(*samples)) return trace_row(stock, chart, v, along);
  }
  std::optional<Row> row = patcher.finished();
  return row ? std::move(*row) : trace_row(stock, chart, v, along);
}

}  // namespace millscape
