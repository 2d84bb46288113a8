#include "sim/gcode/compensation.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <span>
#include <utility>

#include "sim/base/error.h"

namespace millscape {
namespace {

// Ends that are this close meet, as far as a program's decimals can say.
constexpr double kJoined = 1e-3;

InputError stop_at(const ProgramMove& move, std::string_view reason) {
  return InputError(fmt::format("on line {}, {}", move.line, reason));
}

Vec2 heading_at(const ProgramMove& move, double share) {
  return Curve(move).at(share).by_share.head<2>().normalized();
}
bool is_upright(const ProgramMove& move) { return !move.arc && move.from.head<2>() == move.to.head<2>(); }

ProgramMove moved_left(ProgramMove move, double left) {
  if (!move.is_offset_level || (move.arc && move.arc->axis != 2))
    throw stop_at(move, "cutter compensation is supported only in the XY plane, G17");
  if (move.arc) {
    const double inwards = move.arc->angle_rad > 0 ? left : -left;
    for (Vec3* end : {&move.from, &move.to}) {
      const Vec2 radial = end->head<2>() - move.arc->centre;
      if (radial.norm() < inwards - kJoined)
        throw stop_at(move, "the tool does not fit into the arc, so cutter compensation would gouge");
      end->head<2>() -= std::min(inwards, radial.norm() - 1e-9) * radial.normalized();
    }
    return move;
  }
  const Vec2 aside = -left * outward_of(heading_at(move, 0));
  move.from.head<2>() += aside;
  move.to.head<2>() += aside;
  return move;
}

/// Where the whole lines or circles of two moves meet, nearest to the first one's end.
std::optional<Vec2> meeting_of(const ProgramMove& first, const ProgramMove& second) {
  const Vec2 end = first.to.head<2>();
  const Vec2 start = second.from.head<2>();
  if (!first.arc && !second.arc) {
    const Vec2 onwards = heading_at(second, 0);
    return end + heading_at(first, 1) * cross(start - end, onwards) / cross(heading_at(first, 1), onwards);
  }
  const Vec2 centre = (first.arc ? first.arc : second.arc).value_or(ArcTurn{}).centre;
  const double square = ((first.arc ? end : start) - centre).squaredNorm();
  // Two circles meet on their radical axis.
  Vec2 through = first.arc ? start : end;
  Vec2 way = first.arc ? heading_at(second, 0) : heading_at(first, 1);
  if (first.arc && second.arc) {
    const Vec2 apart = second.arc->centre - centre;
    through = centre +
              apart * (1 + (square - (start - second.arc->centre).squaredNorm()) / apart.squaredNorm()) / 2;
    way = outward_of(apart).normalized();
  }
  const Vec2 foot = through + way * way.dot(centre - through);
  const double half_square = square - (foot - centre).squaredNorm();
  if (!(half_square >= 0)) return std::nullopt;
  return foot + way * std::copysign(std::sqrt(half_square), way.dot((end + start) / 2 - foot));
}

/// Moves a move's end, or its start, along its own line or circle.
void trim(ProgramMove& move, bool is_end, const Vec2& place) {
  Vec3& end = is_end ? move.to : move.from;
  const Vec2 way = heading_at(move, 0);
  bool turns_back = false;
  if (move.arc) {
    const Vec2 before = end.head<2>() - move.arc->centre;
    const Vec2 after = place - move.arc->centre;
    const double angle =
        move.arc->angle_rad + (is_end ? 1 : -1) * std::atan2(cross(before, after), before.dot(after));
    turns_back = angle * move.arc->angle_rad <= 0;
    move.arc->angle_rad = angle;
  }
  end.head<2>() = place;
  if (move.arc ? turns_back : (move.to - move.from).head<2>().dot(way) < -kJoined)
    throw stop_at(move, "the tool does not fit into the corner, so cutter compensation would gouge");
}

/// One stretch with the same side and offset. Its first move joins the contour.
class Stretch {
 public:
  explicit Stretch(std::vector<ProgramMove>& path) : path_(path) {}

  /// A new offset starts a new stretch.
  void set_offset(double left) {
    if (left != std::exchange(left_, left)) level_moves_ = 0;
  }

  void add(ProgramMove move) {
    if (is_upright(move)) {
      if (!path_.empty()) move.from.head<2>() = move.to.head<2>() = path_.back().to.head<2>();
      return path_.push_back(move);
    }
    if (++level_moves_ == 1) return join(move);
    ProgramMove offset = moved_left(move, left_);
    if (level_moves_ > 2) turn_into(offset, move.from.head<2>());
    // Moves up and down that lie between the two stay where they meet.
    path_[last_].to.head<2>() = offset.from.head<2>();
    for (ProgramMove& upright : std::span(path_).subspan(last_ + 1))
      upright.from.head<2>() = upright.to.head<2>() = offset.from.head<2>();
    last_ = path_.size();
    path_.push_back(offset);
  }

 private:
  void join(ProgramMove move) {
    if (move.arc) throw stop_at(move, "cutter compensation must start on a straight move");
    if ((move.to - move.from).head<2>().norm() < std::abs(left_) - kJoined)
      throw stop_at(move, "the move that starts cutter compensation is shorter than the tool's radius");
    move.to = moved_left(move, left_).to;
    if (!path_.empty()) move.from = path_.back().to;
    last_ = path_.size();
    path_.push_back(move);
  }

  void turn_into(ProgramMove& next, const Vec2& corner) {
    ProgramMove& before = path_[last_];
    const Vec2 from = before.to.head<2>() - corner;
    const Vec2 to = next.from.head<2>() - corner;
    if ((to - from).norm() < kJoined) {
      next.from.head<2>() = before.to.head<2>();
      return;
    }
    const double turn = std::atan2(cross(from, to), from.dot(to));
    if (turn * left_ > 0 && std::abs(turn) < std::numbers::pi - 1e-6) {
      const auto meeting = meeting_of(before, next);
      if (!meeting)
        throw stop_at(next, "the tool does not fit into the corner, so cutter compensation would gouge");
      trim(before, true, *meeting);
      return trim(next, false, *meeting);
    }
    ProgramMove round = next;
    round.from = path_.back().to;
    round.to = next.from;
    round.arc = {2, corner, -std::copysign(turn, left_)};
    last_ = path_.size();
    path_.push_back(round);
  }

  std::vector<ProgramMove>& path_;
  double left_ = 0;
  int level_moves_ = 0;  ///< Those of the stretch so far that were not straight up or down ...
  size_t last_ = 0;      ///< ... and the index of the last.
};

}  // namespace

std::vector<ProgramMove> compensated(const std::vector<ProgramMove>& moves, double offset) {
  std::vector<ProgramMove> path;
  Stretch stretch(path);
  for (ProgramMove move : moves) {
    const double left = move.side * move.stated_offset.value_or(offset);
    stretch.set_offset(left);
    if (left != 0) {
      stretch.add(move);
      continue;
    }
    if (!path.empty() && path.back().to != move.from) {
      if (move.arc) throw stop_at(move, "cutter compensation must end on a straight move");
      if (is_upright(move)) move.to.head<2>() = path.back().to.head<2>();
      move.from = path.back().to;
    }
    path.push_back(move);
  }
  return path;
}

}  // namespace millscape
