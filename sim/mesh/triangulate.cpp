#include "sim/mesh/triangulate.h"

#include <algorithm>
#include <stdexcept>

namespace millscape {
namespace {

/// Cuts the best-shaped ear off a polygon, again and again.
class EarClipper {
 public:
  EarClipper(const std::vector<Vec2>& corners, double least_height)
      : corners_(corners), least_height_(least_height), links_(corners.size()) {
    const auto count = static_cast<int>(corners.size());
    double area = 0;
    for (int i = 0; i < count; ++i) {
      links_[i] = {(i + count - 1) % count, (i + 1) % count};
      area += cross(corners[i], corners[links_[i].next]);
    }
    turn_ = area > 0 ? 1 : -1;
  }

  std::vector<Triangle> clip_all() {
    std::vector<Triangle> triangles;
    std::vector<double> shapes(corners_.size());
    for (size_t i = 0; i < shapes.size(); ++i) shapes[i] = shape_at(static_cast<int>(i));
    while (triangles.size() + 2 < corners_.size()) {
      const auto ear = static_cast<int>(std::ranges::max_element(shapes) - shapes.begin());
      if (shapes[ear] <= 0) {
        // Only thinner ears are left, or a corner that was in an ear's way has gone since.
        least_height_ /= 4;
        if (least_height_ < 1e-18) throw std::runtime_error("an end face of the solid crosses itself");
        for (size_t i = 0; i < shapes.size(); ++i)
          shapes[i] = shapes[i] < 0 ? -1 : shape_at(static_cast<int>(i));
      } else if (is_blocked(ear)) {
        shapes[ear] = 0;
      } else {
        const auto [previous, next] = links_[ear];
        triangles.push_back({previous, ear, next});
        links_[previous].next = next;
        links_[next].previous = previous;
        shapes[ear] = -1;
        shapes[previous] = shape_at(previous);
        shapes[next] = shape_at(next);
      }
    }
    return triangles;
  }

 private:
  struct Link {
    int previous;
    int next;
  };

  /// An ear's height over its longest side, or zero if it is too thin or turns the wrong way.
  [[nodiscard]] double shape_at(int ear) const {
    const Vec2 in = corners_[ear] - corners_[links_[ear].previous];
    const Vec2 out = corners_[links_[ear].next] - corners_[ear];
    const double longest = std::max({in.norm(), out.norm(), (in + out).norm()});
    const double height = turn_ * cross(in, out) / longest;
    return height > least_height_ ? height / longest : 0;
  }

  [[nodiscard]] bool is_blocked(int ear) const {
    const auto [previous, next] = links_[ear];
    const Vec2& a = corners_[previous];
    const Vec2& b = corners_[ear];
    const Vec2& c = corners_[next];
    const double margin = least_height_ * (a - c).norm();
    for (int i = links_[next].next; i != previous; i = links_[i].next) {
      const Vec2& p = corners_[i];
      if (turn_ * cross(a - c, p - c) >= -margin && turn_ * cross(b - a, p - a) >= 0 &&
          turn_ * cross(c - b, p - b) >= 0) {
        return true;
      }
    }
    return false;
  }

  const std::vector<Vec2>& corners_;
  double least_height_;
  std::vector<Link> links_;
  double turn_;
};

}  // namespace

void extend_ladder(std::vector<Rung>& ladder, Rung last, std::span<const double> low,
                   std::span<const double> high) {
  const Rung first = ladder.back();
  const auto past = [](std::span<const double> row, int at, int from, int to) {
    return (row[at] + row[at + 1] - 2 * row[from]) / (row[to] - row[from]);
  };
  extend_ladder(ladder, last, [&](Rung rung) {
    return past(low, rung.low, first.low, last.low) <= past(high, rung.high, first.high, last.high) + 1e-9;
  });
}

Triangle triangle_between(Rung before, Rung after, int low_start, int high_start) {
  return {low_start + before.low, after.low > before.low ? low_start + after.low : high_start + after.high,
          high_start + before.high};
}

std::vector<Triangle> fill_polygon(const std::vector<Vec2>& corners, double least_height) {
  return EarClipper(corners, least_height).clip_all();
}

}  // namespace millscape
