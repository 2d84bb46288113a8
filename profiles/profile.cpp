#include "profiles/profile.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numbers>

namespace millscape {
namespace {

constexpr double kNegligible = 1e-9;
constexpr double kSineTolerance = 1e-7;

/// Draws a profile upwards from the middle of a crest.
class Pen {
 public:
  void line_to(const Vec2& end) { add(Segment::line(position_, end)); }
  void arc_to(const Vec2& tangent, const Vec2& end) { add(Segment::arc(position_, tangent, end)); }
  /// An arc that is given by its direction on arrival.
  void arc_arriving(const Vec2& end_tangent, const Vec2& end) {
    arc_to(-Segment::arc(end, -end_tangent, position_).end_tangent, end);
  }
  void biarc_to(const Vec2& tangent, const Vec2& end_tangent, const Vec2& end) {
    add_biarc(drawn_, std::exchange(position_, end), tangent, end, end_tangent);
  }

  /// What was drawn, and then its mirror image.
  [[nodiscard]] Chain mirrored(double pitch) const {
    const auto point = [&](const Vec2& p) { return Vec2(p.x(), pitch - p.y()); };
    const auto tangent = [](const Vec2& t) { return Vec2(-t.x(), t.y()); };
    Chain whole = drawn_;
    for (auto i = std::ssize(drawn_) - 1; i >= 0; --i) {
      const Segment& s = drawn_[i];
      whole.push_back(
          {point(s.end), point(s.start), tangent(s.end_tangent), tangent(s.start_tangent), s.curvature});
    }
    return whole;
  }

 private:
  void add(const Segment& segment) {
    if ((segment.end - segment.start).norm() < kNegligible) return;
    drawn_.push_back(segment);
    position_ = segment.end;
  }

  Chain drawn_;
  Vec2 position_ = Vec2::Zero();
};

void draw_wave(const Profile& profile, Pen& pen) {
  const double wavelength = profile.pitch - profile.land;
  if (wavelength <= 0) {
    throw ShapeError("land", fmt::format("must be less than the pitch, {:g} mm", profile.pitch));
  }
  if (profile.depth > wavelength / 2 + kNegligible) {
    throw ShapeError(
        "depth",
        fmt::format(
            "must be at most {:g} mm, half the length of the wave, or arcs cannot join crest and root",
            wavelength / 2));
  }
  const double sum = radius_sum(profile);
  if (profile.crest_radius > sum + kNegligible) {
    throw ShapeError(
        "crest_radius",
        fmt::format("must be at most {:g} mm, which gives sharp roots at this pitch and depth", sum));
  }
  const Vec2 crest(0, profile.land / 2);
  const Vec2 root(-profile.depth, profile.pitch / 2);
  pen.line_to(crest);
  // Tangent arcs meet on the line from crest to root, and divide it as their radii do.
  pen.arc_to(Vec2::UnitY(), crest + std::min(profile.crest_radius / sum, 1.0) * (root - crest));
  pen.arc_arriving(Vec2::UnitY(), root);
}

void draw_groove(const Profile& profile, Pen& pen) {
  if (profile.groove_width >= profile.pitch) {
    throw ShapeError("groove_width", fmt::format("must be less than the pitch, {:g} mm", profile.pitch));
  }
  const double half_width = profile.groove_width / 2;
  const double lip = profile.pitch / 2 - half_width;
  pen.line_to({0, lip});
  if (profile.depth > half_width) pen.line_to({half_width - profile.depth, lip});
  pen.arc_arriving(Vec2::UnitY(), {-profile.depth, profile.pitch / 2});
}

void draw_sine(const Profile& profile, Pen& pen) {
  if (profile.depth > 2 * profile.pitch)
    throw ShapeError("depth", fmt::format("must be at most {:g} mm, twice the pitch", 2 * profile.pitch));
  const double wavenumber = 2 * std::numbers::pi / profile.pitch;
  const double amplitude = profile.depth / 2;
  const auto tangent = [&](double s) {
    return Vec2(-amplitude * wavenumber * std::sin(wavenumber * s), 1).normalized();
  };
  // A biarc over a step h misses by h³/324 times the rate at which the curvature changes.
  const double steepening = 1 + std::pow(amplitude * wavenumber, 2);
  const double step = std::cbrt(324 * kSineTolerance / (amplitude * steepening)) / wavenumber;
  const int steps = 2 * static_cast<int>(std::ceil(profile.pitch / 4 / step));
  for (int i = 0; i < steps; ++i) {
    const double from = profile.pitch / 2 * i / steps;
    const double to = profile.pitch / 2 * (i + 1) / steps;
    pen.biarc_to(tangent(from), tangent(to), {-amplitude * (1 - std::cos(wavenumber * to)), to});
  }
}

Chain join_points(const Profile& profile) {
  const double pitch = profile.pitch / profile.pitch_scale;
  std::vector<ProfilePoint> points = profile.points;
  if (points.size() < 2) throw ShapeError("points", "needs at least two points");
  if (!std::ranges::is_sorted(points, {}, &ProfilePoint::position)) {
    throw ShapeError("points", "the axial positions must ascend");
  }
  const double span = points.back().position - points.front().position;
  if (span > pitch + kNegligible) {
    throw ShapeError("pitch", fmt::format("the points span {:g} mm, but must cover at most one pitch", span));
  }
  points.push_back({points.front().position + std::max(span, pitch), points.front().drop});

  std::vector<Vertex> vertices;
  vertices.reserve(points.size());
  for (const auto& [position, drop, bulge] : points) vertices.push_back({{-drop, position}, bulge});
  Chain joined;
  for (const Segment& segment : chain_through(vertices)) {
    if (segment.end.y() < segment.start.y() - kNegligible)
      throw ShapeError("bulges",
                       fmt::format("the arc at {:g} mm turns back along the axis", segment.start.y()));
    if (!joined.empty() && joined.back().curvature == 0 && segment.curvature == 0 &&
        (joined.back().end_tangent - segment.start_tangent).norm() < 1e-12) {
      joined.back() = Segment::line(joined.back().start, segment.end);
    } else {
      joined.push_back(segment);
    }
  }
  return mapped(joined, Vec2(profile.depth_scale, profile.pitch_scale).asDiagonal());
}

/// Its land is measured between the sharp corners that the radii round off.
Chain draw_trapezoid(const Profile& profile) {
  const auto& [lower, upper] = profile.flanks;
  const auto slant = [](const Flank& flank) { return radians(flank.angle_deg); };
  // A radius takes this share of itself off each of the two lines that it joins.
  const auto share = [&](const Flank& flank) { return std::tan(std::numbers::pi / 4 - slant(flank) / 2); };
  const auto run = [&](const Flank& flank) { return profile.depth * std::tan(slant(flank)); };
  const double root = profile.pitch - profile.land - run(lower) - run(upper);
  if (root < -kNegligible)
    throw ShapeError("land",
                     fmt::format("and the two flanks are together {:g} mm long, which is more than the "
                                 "pitch; lower the land, the depth or the flank angles",
                                 profile.pitch - root));
  const auto left_of = [](const char* key, const char* line, double length, double taken) {
    if (taken > length + kNegligible)
      throw ShapeError(
          key, fmt::format("is too large: the radii would take {:.4g} mm off {} that is {:.4g} mm long",
                           taken, line, length));
    return std::max(length - taken, 0.0);
  };
  const auto flank_left = [&](const Flank& flank) {
    return left_of(flank.crest_radius > flank.root_radius ? "crest_radius" : "root_radius", "a flank",
                   profile.depth / std::cos(slant(flank)),
                   share(flank) * (flank.crest_radius + flank.root_radius));
  };

  Chain chain;
  Vec2 place(0, share(lower) * lower.crest_radius - profile.land / 2);
  const auto line_and_arc = [&](double length, double from_rad, double radius, double to_rad) {
    const Vec2 end = place + length * heading(from_rad);
    add_line(chain, place, end);
    place = add_arc(chain, end, radius, from_rad, to_rad);
  };
  constexpr double kUp = std::numbers::pi / 2;
  const double inwards = std::numbers::pi - slant(upper);
  line_and_arc(left_of("crest_radius", "a land", profile.land,
                       share(lower) * lower.crest_radius + share(upper) * upper.crest_radius),
               kUp, upper.crest_radius, inwards);
  line_and_arc(flank_left(upper), inwards, upper.root_radius, kUp);
  line_and_arc(left_of("root_radius", "a root", root,
                       share(lower) * lower.root_radius + share(upper) * upper.root_radius),
               kUp, lower.root_radius, slant(lower));
  line_and_arc(flank_left(lower), slant(lower), lower.crest_radius, kUp);
  return chain;
}

}  // namespace

double radius_sum(const Profile& profile) {
  const double wavelength = profile.pitch - profile.land;
  return (wavelength * wavelength / 4 + profile.depth * profile.depth) / (2 * profile.depth);
}

Chain one_pitch(const Profile& profile) {
  Pen pen;
  switch (profile.type) {
    case ProfileType::points:
      return join_points(profile);
    case ProfileType::trapezoid:
      return draw_trapezoid(profile);
    case ProfileType::nr:
    case ProfileType::nf:
      draw_wave(profile, pen);
      break;
    case ProfileType::chipbreaker:
      draw_groove(profile, pen);
      break;
    case ProfileType::sine:
      draw_sine(profile, pen);
      break;
    case ProfileType::smooth:
      throw ShapeError("type", "a smooth edge has no pitch");
  }
  return pen.mirrored(profile.pitch);
}

}  // namespace millscape
