#include "sim/forces/cutting_edge.h"

#include <algorithm>
#include <cmath>

#include "sim/base/sparse_sampling.h"
#include "sim/mesh/strips.h"
#include "sim/passes/facing.h"

namespace millscape {
namespace {

constexpr double kMostPieceTurnRad = 0.06;
constexpr int kLeastPieces = 48;
// Of a bite, from a parabola. The quartic that stands in for it is far closer.
constexpr double kBiteMisfit = 3e-4;
constexpr size_t kAzimuthsAtOnce = 32;

/// One line's bites, of which those that lie on a smooth curve need not be worked out.
struct BitesRound {
  const ToothLine& line;
  double first_azimuth;
  double step;

  [[nodiscard]] Eigen::Array3d at(size_t index) const {
    const Bite bite = line.bite(first_azimuth + step * static_cast<double>(index));
    return {bite.depth, bite.thickness, bite.volume_rate};
  }

  static bool is_idle(const Eigen::Array3d& low, const Eigen::Array3d& middle, const Eigen::Array3d& high) {
    return ThreeValues{low.x(), middle.x(), high.x()}.ceiling() <= 0;
  }

  static bool is_smooth(const FiveValues<Eigen::Array3d>& five) {
    return std::ranges::all_of(five.at, [](const Eigen::Array3d& bite) { return bite.x() > 0; }) &&
           (five.misfit() <= kBiteMisfit * five.at[2]).all();
  }
};

}  // namespace

CuttingEdge::CuttingEdge(const Engagement& engagement, const Contact& contact, double longest_piece)
    : pass_(engagement.pass()), longest_step_rad_(engagement.longest_step_rad()) {
  const auto [first, last] = contact.lines;
  const double step = std::min(longest_piece, (last - first) / kLeastPieces);
  const Edge& edge = engagement.pass().edge();
  for (int index = 0; index < std::ssize(edge.segments()); ++index) {
    const Segment& segment = edge.segments()[index];
    const auto line_at = [&](const Vec2& point) {
      return engagement.lines().line_through(point, edge.is_dished() && index < edge.flank_start());
    };
    // Lines that are evenly spread over the segment's part of the contact, and more where it bends.
    const double from = std::max(line_at(segment.start), first);
    const double to = std::min(line_at(segment.end), last);
    if (to - from < 1e-9) continue;
    std::vector<double> lines;
    const int bends =
        1 + static_cast<int>(std::abs(segment.curvature) * segment.length() / kMostPieceTurnRad);
    for (int bend = 1; bend < bends; ++bend)
      lines.push_back(line_at(segment.point_at(static_cast<double>(bend) / bends)));
    lines = tidy_seeds(lines, from, to, 1e-9);
    for (size_t i = 1; i < lines.size(); ++i) {
      const auto parts = static_cast<int>(std::ceil((lines[i] - lines[i - 1]) / step));
      const double width = (lines[i] - lines[i - 1]) / parts;
      for (int part = 0; part < parts; ++part)
        add_piece(engagement, contact, lines[i - 1] + (part + 0.5) * width, width);
    }
  }
}

void CuttingEdge::add_piece(const Engagement& engagement, const Contact& contact, double v, double width) {
  // A piece's thickness depends on its neighbours, so those within a period of either end have no twins.
  const double period = engagement.period();
  const double first_twin = std::max(engagement.lines().period_start, contact.lines[0]) + 2 * period;
  if (period > 0 && v > first_twin && v < contact.lines[1] - period) {
    const auto below = std::ranges::lower_bound(pieces_, v - period - 1e-9, {}, &Piece::v);
    if (below != pieces_.end() && below->v < v - period + 1e-9 && std::abs(below->width - width) < 1e-9) {
      Piece twin = *below;
      twin.v = v;
      twin.point.y() += period;
      sources_[twin.source].heights.push_back(twin.point.y());
      pieces_.push_back(twin);
      return;
    }
  }
  const ToothLine line(engagement, v);
  const Vec2 chord =
      engagement.edge_point(v + 0.499999 * width) - engagement.edge_point(v - 0.499999 * width);
  sources_.push_back({line, pieces_.size(), {line.edge_point().y()}});
  pieces_.push_back(
      {v, width, chord.norm(), line.edge_point(), line.edge_normal(), line.direction(), sources_.size() - 1});
}

double CuttingEdge::normal_thickness(size_t piece, std::span<const BiteSize> bites) const {
  const Piece& own = pieces_[piece];
  // The chip's inner side at a piece: how far it lies aside of the normal, and how far along it.
  const auto inner = [&](size_t index) -> Vec2 {
    const Piece& other = pieces_[index];
    const Vec2 offset = other.point - std::max(bites[other.source].x(), 0.0) * other.direction - own.point;
    return {offset.dot(outward_of(own.normal)), -offset.dot(own.normal)};
  };
  const Vec2 first = inner(piece);
  if (first.x() == 0) return first.y();
  // Follow that side towards the normal, until it crosses it.
  const bool upwards = first.x() > 0;
  Vec2 here = first;
  for (size_t at = piece; upwards ? at + 1 < pieces_.size() : at > 0;) {
    const Vec2 next = inner(upwards ? ++at : --at);
    if ((next.x() > 0) != upwards) return here.y() + (next.y() - here.y()) * here.x() / (here.x() - next.x());
    here = next;
  }
  return first.y();
}

void CuttingEdge::visit_sources(double azimuth, std::span<const BiteSize> bites, const Visit& visit) const {
  const Vec2 outwards = facing(azimuth);
  const Vec3 forwards(outwards.y(), -outwards.x(), 0);
  for (size_t i = 0; i < sources_.size(); ++i) {
    const auto [depth, own_thickness, volume_rate] = std::array{bites[i].x(), bites[i].y(), bites[i].z()};
    if (depth <= 0) continue;
    const Piece& piece = pieces_[sources_[i].piece];
    const Vec2 middle = piece.point - depth / 2 * piece.direction;
    const Vec2 tangent = -outward_of(piece.normal);
    const double thickness = normal_thickness(sources_[i].piece, bites);
    // An offset that hurries the edge on makes it sweep more, but leaves the chip's section as it is.
    const double hurry =
        pass_.track().offset
            ? pass_.offset_at(middle.y(), azimuth).by_turn.dot(pass_.track().frame * forwards)
            : 0;
    const double speed = std::max(middle.x() + hurry, middle.x() / 4);
    visit(azimuth,
          {piece.length, volume_rate * piece.width / speed, thickness > 0 ? thickness : own_thickness,
           piece.point.x() * pass_.lag_rad_per_mm() * tangent.y(), forwards, in_space(piece.normal, outwards),
           in_space(tangent, outwards)},
          in_space(middle, outwards), sources_[i].heights);
  }
}

void CuttingEdge::visit_at(const Azimuths& azimuths, const Visit& visit) const {
  const auto azimuth_at = [&](size_t index) {
    return azimuths.first + azimuths.step * static_cast<double>(index);
  };
  const auto longest = static_cast<size_t>(2 * longest_step_rad_ / azimuths.step);
  // For each of a run of azimuths, every source's bite. The last of a run is the first of the next.
  std::vector bites(kAzimuthsAtOnce + 1, std::vector<BiteSize>(sources_.size()));
  for (size_t i = 0; i < sources_.size(); ++i)
    bites.back()[i] = BitesRound{sources_[i].line, azimuths.first, 0}.at(0);

  for (size_t first = 0; first < azimuths.count; first += kAzimuthsAtOnce) {
    const size_t count = std::min(kAzimuthsAtOnce + 1, azimuths.count - first);
    for (size_t i = 0; i < sources_.size(); ++i) {
      std::array<BiteSize, kAzimuthsAtOnce + 1> own;
      own.front() = bites.back()[i];
      BitesRound round{sources_[i].line, azimuth_at(first), azimuths.step};
      SparseSampler(std::span<BiteSize>(own).first(count), round).fill(longest);
      for (size_t step = 0; step < count; ++step) bites[step][i] = own[step];
    }
    for (size_t step = 0; step < std::min(count, kAzimuthsAtOnce); ++step)
      visit_sources(azimuth_at(first + step), bites[step], visit);
  }
}

}  // namespace millscape
