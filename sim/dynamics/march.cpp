#include "sim/dynamics/march.h"

#include <algorithm>
#include <cmath>

namespace millscape {
namespace {

// Two periods are replayed, and their stations look back by up to two more.
constexpr int kPeriodsKept = 5;
// The reach of a surface that nothing has cut yet.
constexpr double kUncutReach = -1e4;
constexpr int kMostSpringSteps = 60;

double first_sway(const FlexibleCut& cut) {
  double sway = std::max(cut.feed_per_tooth(), cut.radius() / 200);
  for (const Shake::Wave& vibration : cut.vibrations) sway += vibration.amplitude.norm();
  return sway;
}

/// The mean of max(x, 0) over an x that is spread evenly about a value.
double mean_positive(double value, double spread) {
  const double most = value + spread / 2;
  return most <= 0 ? 0 : most >= spread ? value : most * most / (2 * spread);
}

double ramp(double value, double spread) { return std::clamp(0.5 + value / spread, 0.0, 1.0); }

inline Vec3 at_height(const Eigen::VectorXd& polynomial, double share) {
  Vec3 value = polynomial.tail<3>();
  for (Eigen::Index row = polynomial.size() - 6; row >= 0; row -= 3)
    value = share * value + polynomial.segment<3>(row);
  return value;
}

}  // namespace

March::March(const FlexibleCut& cut)
    : cut_(cut),
      structure_(cut),
      feed_(cut.track().frame.row(0).head<2>() * cut.track().feed_per_rad),
      steps_per_rad_(1 / structure_.step_rad()),
      sway_(first_sway(cut)),
      stations_(cut, structure_, sway_),
      springs_(structure_.compliances.size(), std::max<Eigen::Index>(structure_.compliances.size(), 1)),
      displacement_(structure_.shapes.rows()),
      last_displacement_(Eigen::VectorXd::Zero(displacement_.size())),
      moments_(displacement_.size()),
      forces_(structure_.coordinates()) {}

void March::place(const Eigen::Ref<const Eigen::VectorXd>& coordinates, const Vec3& shaken) {
  displacement_.noalias() = structure_.shapes.lazyProduct(coordinates);
  displacement_.head<3>() += shaken;
}

// Every border of the contact is blurred over the station's step. Otherwise the force, and its response to a
// small motion, would jump from step to step, and a stability limit would be out by as much as a step's
// share.
inline double March::load(const Stations::Station& station, std::span<const Stations::Border> borders,
                          const Vec3& moved, double depth) {
  const Stations::Piece& piece = stations_.pieces[station.piece];
  const double most = depth + station.blur / 2;
  const double least = std::max(depth - station.blur / 2, cut_.law.least_thickness / piece.squareness);
  const double bearing = least < most ? (most + least) / 2 : depth;

  // The shares of the edge that touches the stock, and of the chip's section that lies in it.
  double touching = 1;
  double filled = 1;
  for (const Stations::Border& border : borders) {
    const double under = border.depth + border.inwards.dot(moved);
    const double loss = bearing * border.by_reach;
    touching *= ramp(under - std::min(loss, 0.0), border.spread);
    filled *= ramp(under - loss / 2, std::sqrt(border.spread * border.spread + loss * loss));
  }
  if (filled == 0 || touching == 0) return 0;
  const double own = bearing * filled / touching;
  const Vec2 forwards = outward_of(station.outwards);
  const double radius = std::max(piece.radius - own * piece.direction.x() / 2, piece.radius / 2);
  const double speed = radius + feed_.dot(forwards);
  const double hurry =
      (moved - at_height(last_displacement_, piece.height_share)).head<2>().dot(forwards) * steps_per_rad_;
  const double volume_rate =
      filled * piece.width * mean_positive(depth, station.blur) * std::abs(speed + hurry);
  if (least >= most) return volume_rate;

  // As in the carve's own forces, the chip's section is its volume over the way that the turn alone takes it.
  const double area = own * piece.width * std::abs(speed) / std::max(radius, feed_.norm());
  const Vec3 parts = touching * (most - least) / station.blur *
                     cut_.law.parts_on(piece.length, area, own * piece.squareness, piece.helix_tan);
  const Vec2 in_plane = -parts.y() * piece.normal - parts.z() * outward_of(piece.normal);
  Vec3 force;
  force << in_plane.x() * station.outwards - parts.x() * forwards, in_plane.y();
  for (Eigen::Index row = 0; row < moments_.size(); row += 3, force *= piece.height_share)
    moments_.segment<3>(row) += force;
  return volume_rate;
}

inline Vec2 March::surface_near(const Vec2* surface, int index, double steps) const {
  const auto count = static_cast<int>(stations_.all.size());
  const auto neighbours_of = [&](int place) {
    while (place < 0) place += count;
    return stations_.neighbours[place];
  };
  for (; steps < 0; ++steps) index += neighbours_of(index)[0];
  for (; steps > 1; --steps) index += neighbours_of(index)[1];
  return surface[index] + steps * (surface[index + neighbours_of(index)[1]] - surface[index]);
}

// A piece that is moved forwards by u, where the one before was moved by u′, meets the surface further round
// by δ′ = (u − u′)/r than the feed's own δ. That reach was measured along a line which is turned by δ + δ′,
// and the surface curves away. Together those add δ·u + δ′·(u + u′)/2 to the depth, and the sooner meeting
// takes F_r·δ′ off.
inline double March::depth_at(const Vec2* surface, int index, const Vec2& moved_to) const {
  const Stations::Station& station = stations_.all[index];
  if (station.source == 0) return moved_to.x() + station.recession;
  const Stations::Piece& piece = stations_.pieces[station.piece];
  const double forwards = moved_to.y();
  const double before = surface_near(surface, index + station.source, station.share).y();
  const double further_rad =
      std::clamp((forwards - before) * piece.curvature, -piece.most_turned_rad, piece.most_turned_rad);
  const double left =
      surface_near(surface, index + station.source, station.share + further_rad * steps_per_rad_).x();
  return moved_to.x() + station.recession - left +
         piece.gain.x() * (station.turned_rad * forwards +
                           further_rad * ((forwards + before) / 2 - feed_.dot(station.outwards)));
}

template <bool kWithForces>
double March::cut_at(Eigen::Index step, int periods_back) {
  const std::span<const Stations::Station> all = stations_.all;
  Vec2* const surface = surface_.data() + (kPeriodsKept - 1 - periods_back) * all.size();
  if (kWithForces) moments_.setZero();
  const bool is_shaped = structure_.powers() > 1;
  Vec3 moved = displacement_.head<3>();
  double volume_rate = 0;
  for (int index = stations_.first_of_step[step]; index < stations_.first_of_step[step + 1]; ++index) {
    const Stations::Station& station = all[index];
    const Stations::Piece& piece = stations_.pieces[station.piece];
    if (is_shaped) moved = at_height(displacement_, piece.height_share);
    const Vec2 moved_to(piece.reach + piece.gain.dot(Vec2(moved.head<2>().dot(station.outwards), moved.z())),
                        moved.head<2>().dot(outward_of(station.outwards)));
    const double depth = depth_at(surface, index, moved_to);
    surface[index] = {moved_to.x() + mean_positive(-depth, station.blur), moved_to.y()};
    if (!kWithForces || 2 * depth <= -station.blur) continue;
    const int first = index > 0 ? all[index - 1].end_of_borders : 0;
    volume_rate += load(station, std::span(stations_.borders).subspan(first, station.end_of_borders - first),
                        moved, depth);
  }
  if (kWithForces) forces_.noalias() = structure_.shapes.transpose().lazyProduct(moments_);
  return volume_rate;
}

double March::cut_with_springs(Eigen::Index step, const Vec3& shaken) {
  const Eigen::Index springs = structure_.compliances.size();
  springs_.forget();
  for (int round = 1;; ++round) {
    place(coordinates_, shaken);
    const double volume_rate = cut_at<true>(step);
    if (springs == 0) return volume_rate;
    const Eigen::VectorXd pushed = forces_.tail(springs).cwiseProduct(structure_.compliances);
    const double tolerance = 1e-10 * (cut_.feed_per_tooth() + pushed.norm());
    if ((pushed - coordinates_.tail(springs)).norm() < tolerance || round == kMostSpringSteps)
      return volume_rate;
    coordinates_.tail(springs) = springs_.next(coordinates_.tail(springs), pushed);
  }
}

void March::start(const State& state) {
  const Eigen::Index modes = std::ssize(structure_.modes);
  const Eigen::Index count = structure_.coordinates();
  ringing_ = state.head(modes) + std::complex(0.0, 1.0) * state.segment(modes, modes);
  // After `make_room`, a state may hold a few steps more or less than are remembered now.
  const Eigen::Index given = (state.size() - 2 * modes) / count;
  Eigen::MatrixXd both(count, 2 * steps());
  both.rightCols(given) = state.tail(count * given).reshaped(count, given);
  both.leftCols(2 * steps() - given) = both.middleCols(steps(), 2 * steps() - given);
  earlier_coordinates_ = both.leftCols(steps());
  period_ = {both.rightCols(steps()), Eigen::Matrix3Xd(3, steps())};
  coordinates_ = both.rightCols<1>();

  surface_.resize(kPeriodsKept * stations_.all.size(), Vec2(kUncutReach, 0));
  std::fill_n(surface_.begin() + 2 * std::ssize(stations_.all), stations_.all.size(), Vec2(kUncutReach, 0));
  for (Eigen::Index step = 2 * steps() - stations_.remembered_steps; step < 2 * steps(); ++step) {
    place(both.col(step));
    cut_at<false>(step % steps(), step < steps() ? 2 : 1);
  }
}

const March::Period& March::advance(std::optional<double> turn) {
  earlier_coordinates_ = period_.coordinates;
  period_.volume = 0;
  for (Eigen::Index step = 0; step < steps(); ++step) {
    Vec3 shaken = Vec3::Zero();
    for (const Shake::Wave& vibration : std::span(cut_.vibrations).first(turn ? cut_.vibrations.size() : 0))
      shaken += cut_.track().frame.transpose() *
                vibration.at(*turn + static_cast<double>(step) * structure_.step_rad());
    last_displacement_ = displacement_;
    coordinates_.head(ringing_.size()) = ringing_.imag();
    period_.volume += cut_with_springs(step, shaken) * structure_.step_rad();
    period_.coordinates.col(step) = coordinates_;
    period_.force.col(step) = moments_.head<3>();
    for (Eigen::Index mode = 0; mode < ringing_.size(); ++mode)
      ringing_[mode] =
          structure_.modes[mode].decay * (ringing_[mode] + structure_.modes[mode].kick * forces_[mode]);
  }
  const auto count = std::ssize(stations_.all);
  std::copy(surface_.end() - 2 * count, surface_.end(), surface_.end() - 3 * count);
  return period_;
}

March::State March::state() const {
  const Eigen::Index earlier = stations_.remembered_steps - steps();
  State state(2 * ringing_.size() + structure_.coordinates() * stations_.remembered_steps);
  state << ringing_.real(), ringing_.imag(), earlier_coordinates_.rightCols(earlier).reshaped(),
      period_.coordinates.reshaped();
  return state;
}

March::State March::after_a_period(const State& state) {
  start(state);
  advance();
  return this->state();
}

March::State March::forced_state() {
  const Eigen::Index modes = std::ssize(structure_.modes);
  const Eigen::Index springs = structure_.compliances.size();
  start(State::Zero(2 * modes + structure_.coordinates() * stations_.remembered_steps));
  Eigen::MatrixXd forces(structure_.coordinates(), steps());
  for (Eigen::Index step = 0; step < steps(); ++step) {
    cut_at<true>(step);
    forces.col(step) = forces_;
  }
  period_.coordinates.bottomRows(springs) = structure_.compliances.asDiagonal() * forces.bottomRows(springs);
  for (Eigen::Index mode = 0; mode < modes; ++mode) {
    const auto& [decay, kick] = structure_.modes[mode];
    std::complex<double>& ringing = ringing_[mode];
    const auto ring = [&, &decay = decay, &kick = kick] {
      for (Eigen::Index step = 0; step < steps(); ++step) {
        period_.coordinates(mode, step) = ringing.imag();
        ringing = decay * (ringing + kick * forces(mode, step));
      }
    };
    // What one period leaves, summed over all the periods before.
    ring();
    ringing /= 1.0 - std::pow(decay, static_cast<double>(steps()));
    ring();
  }
  earlier_coordinates_ = period_.coordinates;
  return state();
}

double March::amplitude() const {
  // Callers take NaN for a motion that has run away, and std::max would drop it.
  if (!period_.coordinates.allFinite()) return std::nan("");
  double greatest = 0;
  for (const double share : {0.0, 1.0}) {
    Eigen::Matrix3Xd shapes(3, structure_.coordinates());
    for (Eigen::Index index = 0; index < shapes.cols(); ++index)
      shapes.col(index) = at_height(structure_.shapes.col(index), share);
    greatest = std::max(greatest, shapes.lazyProduct(period_.coordinates).colwise().norm().maxCoeff());
  }
  return greatest;
}

bool March::make_room() {
  const double needed = std::min(amplitude(), cut_.radius() / 2);
  if (!(needed > sway_)) return false;
  sway_ = 1.6 * needed;
  stations_ = Stations(cut_, structure_, sway_);
  surface_.clear();
  return true;
}

}  // namespace millscape
