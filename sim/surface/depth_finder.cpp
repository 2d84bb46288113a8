#include "sim/surface/depth_finder.h"

#include <algorithm>
#include <cmath>
#include <tuple>
#include <utility>

namespace millscape {
namespace {

constexpr size_t kKeptRays = 12;

/// Keeps the deeper of two samples, and says whether that is clearly the new one.
bool enter(const std::optional<Sample>& sample, Sample& best) {
  if (!sample) return false;
  // A fillet's foot ties with the floor beside it, which other passes have levelled.
  const auto rank = [](const Sample& one) { return std::pair(one.face.pass != Face::kLevel, one.pass); };
  const bool is_deeper = sample->t > best.t + kSameDepth;
  if (sample->t > best.t + (rank(*sample) < rank(best) ? -kSameDepth : kSameDepth)) best = *sample;
  return is_deeper;
}

}  // namespace

DepthFinder::DepthFinder(const Stock& stock, const Chart& chart, double v, const Interval& along)
    : stock_(stock),
      ray_(chart.ray_at(v)),
      mask_(chart.mask),
      bend_(chart.bend.get()),
      v_(v),
      origin_height_(chart.origin_height),
      deepest_t_(bend_ != nullptr ? origin_height_ + bend_->depth : std::numeric_limits<double>::infinity()),
      bent_rays_(bend_ == nullptr      ? 0
                 : along[0] < along[1] ? kKeptRays
                                       : 1),
      aimed_(bent_rays_.data()),
      first_column_(column_of(along[0])),
      columns_(bend_ != nullptr ? 0 : column_of(along[1]) - first_column_ + 1) {
  if (bend_ == nullptr) meet_block(stock.box().center().x());
}

void DepthFinder::meet_block(double x) {
  const BoxCrossing crossing = cross_box(ray_at(x), stock_.box());
  // A ray that starts within the block, and that no pass has cleared there, lies under another face.
  const bool is_covered = crossing.enter < 0;
  const Vec3 side = Vec3::Unit(crossing.enter_axis) * (ray_.direction[crossing.enter_axis] > 0 ? 1 : -1);
  uncut_ =
      sample_with(x, std::isfinite(crossing.enter) ? std::max(crossing.enter, 0.0) : 0,
                  is_covered && bend_ != nullptr ? ray_.direction : side,
                  is_covered ? Face{Face::kVoid} : Face{Face::kUncut, crossing.enter_axis}, Face::kUncut);
  if (is_covered || bend_ == nullptr) uncut_.slope = 0;
  if (bend_ == nullptr) back_ = std::max(crossing.leave, 0.0);
}

void DepthFinder::bend_to(double x) {
  const auto known = std::ranges::find(bent_rays_, x, &BentRay::x);
  aimed_ = known != bent_rays_.end() ? &*known : &bent_rays_[bent_ray_count_++ % bent_rays_.size()];
  if (aimed_->x != x) *aimed_ = {x, bend_->at(x, v_), {}, {}};
  ray_ = aimed_->place.ray(origin_height_);
  ray_.origin.x() -= x;
}

double DepthFinder::crease_between(const Interval& xs) {
  const auto middle_normal_from = [&](int end) -> Vec3 {
    aim(xs[end]);
    return aimed_->place.normal + aimed_->place.turning * (xs[1 - end] - xs[end]) / 2;
  };
  const Vec3 first = middle_normal_from(0);
  return (middle_normal_from(1) - first).norm();
}

bool DepthFinder::is_near_fold(const Sample& sample) {
  aim(sample.x);
  const Pass& pass = stock_.passes()[sample.pass];
  const Vec3 local = pass.local(ray_at(sample.x).at(sample.t));
  return local.head<2>().norm() < pass.fold_radius(local.z());
}

DepthFinder::BoundedColumn& DepthFinder::column_at(double x) {
  if (bend_ != nullptr) {
    if (aimed_->column) return *aimed_->column;
    BoundedColumn column{column_along(stock_, ray_at(x), aimed_->place.is_void ? -1 : deepest_t_)};
    column.t_guess = origin_height_;
    return aimed_->column.emplace(std::move(column));
  }
  auto& column =
      columns_[std::clamp<std::ptrdiff_t>(column_of(x) - first_column_, 0, std::ssize(columns_) - 1)];
  if (!column)
    column = {column_along(stock_, ray_at(std::clamp(x, stock_.box().min().x(), stock_.box().max().x())))};
  return *column;
}

const DepthFinder::ToothPath* DepthFinder::level_path(const Pass& pass) {
  if (ray_.direction.z() != 0 || bend_ != nullptr) return nullptr;
  auto teeth = std::ranges::find_if(paths_, [&](const auto& known) { return known.first == &pass.track(); });
  if (teeth == paths_.end()) teeth = paths_.emplace(teeth, &pass.track(), pass.track().teeth());
  ToothPath& path = teeth->second[pass.tooth()];
  if (!std::exchange(path.is_known, true)) {
    path.level = LevelPath::of(pass.track(), pass.tooth(), ray_.origin.z());
    if (path.level) path.ray = path.level->seen(ray_);
  }
  return path.level ? &path : nullptr;
}

std::optional<LevelPath::Crossing> DepthFinder::cross(const ToothPath& path, const Pass& pass, double x,
                                                      double least_wanted) {
  LevelRay ray = path.ray;
  ray.origin.x() = pass.track().frame(0, 0) * x;
  return path.level->cross(ray, pass.revolution(), least_wanted);
}

Sample DepthFinder::sample_of(int pass, double x, const PassExit& exit) const {
  const bool level = exit.normal.head<2>().squaredNorm() < 1e-28 &&
                     exit.sweep.y() < stock_.passes()[pass].edge().lowest_height() + 1e-9;
  return sample_with(x, exit.t, exit.normal, level ? Face{Face::kLevel, 0} : Face{pass, exit.piece}, pass);
}

Sample DepthFinder::sample_with(double x, double t, const Vec3& normal, Face face, int pass) const {
  const double squareness = normal.dot(ray_.direction);
  if (bend_ == nullptr)
    return {x, t, -normal.x() / std::max(squareness, 1e-12), normal.cast<float>(), face, pass};
  const Bend::Place& place = aimed_->place;
  const Vec3 across = bend_->feed_sign * place.normal.cross(place.along).normalized();
  const Vec3 flat(normal.dot(place.along_at(origin_height_ - t)), bend_->feed_sign * squareness,
                  normal.dot(across));
  return {x, t, -flat.x() / std::max(squareness, 1e-12), flat.normalized().cast<float>(), face, pass};
}

std::optional<Sample> DepthFinder::left_by(int pass, double x, double t_guess) {
  aim(x);
  if (pass == Face::kUncut) {
    if (bend_ != nullptr) meet_block(x);
    Sample sample = uncut_;
    sample.x = x;
    return stock_.blank().solid ? std::nullopt : std::optional(sample);
  }
  if (bend_ != nullptr) return left_on_bent_row(pass, x, t_guess);
  const Pass& cutting = stock_.passes()[pass];
  std::optional<PassExit> exit;
  if (const ToothPath* path = level_path(cutting)) {
    if (const auto crossing = cross(*path, cutting, x, -std::numeric_limits<double>::infinity()))
      exit = {crossing->t, path->level->normal(*crossing), path->level->piece(), ToothPlace::Zero()};
  } else {
    exit = cutting.exit(ray_at(x), t_guess);
  }
  return exit ? std::optional(sample_of(pass, x, *exit)) : std::nullopt;
}

std::optional<Sample> DepthFinder::left_on_bent_row(int pass, double x, double t_guess) {
  const auto known = std::ranges::find(aimed_->left, pass, &Sample::pass);
  if (known != aimed_->left.end()) return *known;
  const auto exit = stock_.passes()[pass].exit(ray_at(x), t_guess);
  if (!exit || exit->t >= deepest_t_) return std::nullopt;
  return aimed_->left.emplace_back(sample_of(pass, x, *exit));
}

bool DepthFinder::is_clear_of(int pass, const Vec3& point, const Vec3& step) {
  Leeway& leeway = leeways_[pass];
  if (leeway.clears(point, step)) return true;
  leeway = stock_.passes()[pass].leeway_at(point);
  return leeway.reach > 0 ? leeway.clears(point, step) : !stock_.passes()[pass].may_sweep(point, step);
}

std::optional<Sample> DepthFinder::left_beyond(int pass, const Sample& sample, double t_guess) {
  const Pass& cutting = stock_.passes()[pass];
  const double least_t = sample.t - kSameDepth;
  if (const ToothPath* path = level_path(cutting)) {
    const auto crossing = cross(*path, cutting, sample.x, least_t);
    if (!crossing || crossing->t <= least_t) return std::nullopt;
    return sample_of(pass, sample.x,
                     {crossing->t, path->level->normal(*crossing), path->level->piece(), ToothPlace::Zero()});
  }
  if (sample.pass == Face::kUncut) return left_by(pass, sample.x, t_guess);
  if (bend_ != nullptr && is_clear_of(pass, ray_at(sample.x).at(least_t), Vec3::Zero())) return std::nullopt;
  const auto exit = cutting.exit_beyond(ray_at(sample.x), least_t);
  return exit && exit->t < deepest_t_ ? std::optional(sample_of(pass, sample.x, *exit)) : std::nullopt;
}

void DepthFinder::bound(BoundedColumn& column, double x, double t) {
  if (!column.floors.empty()) return;
  column.floors.reserve(column.passes.size());
  const Ray middle = ray_at(middle_of_column(x));
  for (const int index : column.passes) {
    const Pass& pass = stock_.passes()[index];
    const ToothPath* path = level_path(pass);
    column.floors.push_back(path != nullptr ? path->level->floor_along(path->ray, pass.revolution())
                                            : field_floor(pass, middle, t, stock_.leaf_size()));
  }
}

boost::container::small_vector<int, 8> DepthFinder::passes_beyond_bent(
    const Interval& xs, const Interval& ts, const std::function<bool(int)>& is_wanted) {
  const auto look_at = [&](double x) {
    aim(x);
    return std::tuple(aimed_->place, column_at(x).passes);
  };
  const auto [first, first_passes] = look_at(xs[0]);
  const auto [last, last_passes] = look_at(xs[1]);
  // Over a bulge, the row stands above its chord.
  const double height = origin_height_ - std::min(ts[0], ts[1]) +
                        std::max(0.0, (last.normal - first.normal).dot(last.point - first.point)) / 4;
  const Vec3 step = (last.ray(height).origin - first.ray(height).origin) / 2;
  const Vec3 shallowest = first.ray(height).origin + step;
  boost::container::small_vector<int, 32> passes;
  std::ranges::set_union(first_passes, last_passes, std::back_inserter(passes));
  boost::container::small_vector<int, 8> found;
  for (const int pass : passes) {
    if (is_wanted(pass) && !is_clear_of(pass, shallowest, step) &&
        stock_.passes()[pass].may_cut_within(shallowest, step))
      found.push_back(pass);
  }
  return found;
}

boost::container::small_vector<int, 8> DepthFinder::passes_beyond(const Interval& xs, const Interval& ts,
                                                                  const std::function<bool(int)>& is_wanted) {
  return bend_ != nullptr ? passes_beyond_bent(xs, ts, is_wanted) : passes_beyond_straight(xs, ts, is_wanted);
}

boost::container::small_vector<int, 8> DepthFinder::passes_beyond_straight(
    const Interval& xs, const Interval& ts, const std::function<bool(int)>& is_wanted) {
  const double x = (xs[0] + xs[1]) / 2;
  BoundedColumn& column = column_at(x);
  bound(column, x, (ts[0] + ts[1]) / 2);
  const bool is_within = std::abs(x - middle_of_column(x)) + length_of(xs) / 2 <= stock_.leaf_size();
  const Vec3 shallowest = ray_at(x).at(std::min(ts[0], ts[1]));
  boost::container::small_vector<int, 8> found;
  for (size_t i = 0; i < column.passes.size(); ++i) {
    const FieldFloor& floor = column.floors[i];
    const bool is_level = floor.by_xx > 0;
    if (is_level && floor.t - floor.value < std::min(ts[0], ts[1])) continue;  // That is as deep as it goes.
    if (((is_within || is_level) && floor.rules_out(xs, ts)) || !is_wanted(column.passes[i])) continue;
    const Pass& pass = stock_.passes()[column.passes[i]];
    if ((is_level && !pass.track().offset) || pass.may_cut(shallowest, length_of(xs) / 2))
      found.push_back(column.passes[i]);
  }
  return found;
}

Sample DepthFinder::first_material(const Column& column, const Sample& cleared) const {
  // A ray that grazes the stock's edge may be found to leave it just before it enters.
  constexpr double kGrazing = 1e-6;
  const Blank& blank = stock_.blank();
  for (const Interval& stretch : column.stretches) {
    if (stretch[1] + kGrazing < cleared.t) continue;
    MaterialSpan span{{std::max(cleared.t, stretch[0]), stretch[1]}, ray_.direction};
    if (blank.solid) {
      const MaterialSpans spans = blank.spans(ray_at(cleared.x), span.t);
      if (spans.empty()) continue;
      span = spans.front();
    }
    return span.t[0] <= cleared.t
               ? cleared
               : sample_with(cleared.x, span.t[0], span.normal.isZero() ? ray_.direction : span.normal,
                             {Face::kUncut, Face::kOfSolid}, Face::kUncut);
  }
  Sample hole = sample_with(cleared.x, back_, ray_.direction, {Face::kVoid}, Face::kUncut);
  hole.slope = 0;
  return hole;
}

Sample DepthFinder::deepest(double x, const Sample* near, std::span<const Sample> known) {
  aim(x);
  BoundedColumn& column = column_at(x);
  const double t_guess = near != nullptr && near->pass != Face::kUncut ? near->t : column.t_guess;
  if (bend_ != nullptr) meet_block(x);
  Sample best = uncut_;
  best.x = x;
  for (const Sample& sample : known) enter(sample, best);
  // The pass that has the sample nearby mostly has this one, and then rules most others out cheaply.
  const int favourite = known.empty() && near != nullptr ? near->pass : Face::kUncut;
  if (favourite != Face::kUncut) enter(left_by(favourite, x, t_guess), best);
  // Near its rim, a tooth may cut only the lower part of a bent ray, so each deeper start tries all again.
  const bool tries_again = bend_ != nullptr && !is_upright_face(aimed_->place.normal);
  const size_t count = column.passes.size();
  for (size_t turn = 0, end = count; turn < end; ++turn) {
    const size_t i = turn < count ? turn : turn % count;
    if (best.pass != Face::kUncut && bend_ == nullptr) {
      bound(column, x, best.t);
      if (column.floors[i].rules_out(x, best.t)) continue;
    }
    const int pass = column.passes[i];
    if (pass == favourite || std::ranges::find(known, pass, &Sample::pass) != known.end()) continue;
    if (enter(left_beyond(pass, best, t_guess), best) && tries_again) end = turn + count;
  }
  Sample found = first_material(column, best);
  if (mask_ && mask_->spans(ray_at(x), {found.t, found.t + mask_->solid->precision}).empty()) {
    found.face = {Face::kVoid};
    found.pass = Face::kUncut;
  }
  return found;
}

}  // namespace millscape
