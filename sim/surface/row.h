#pragma once

#include <limits>
#include <span>
#include <vector>

#include "sim/job/chart.h"
#include "sim/stock/stock.h"

namespace millscape {

/// A smooth part of the surface: what one piece of an edge left in one pass.
struct Face {
  /// In place of a pass: a side of the uncut stock, or a level floor, which all passes leave alike.
  static constexpr int kUncut = -1;
  static constexpr int kLevel = -2;
  /// No surface: a hole right through, or a place that another face covers.
  static constexpr int kVoid = -3;
  /// A flat triangle that stands in for the surface. Its piece only tells it from the others.
  static constexpr int kFacet = -4;
  /// In place of a piece: the step that a sweep leaves where it folds.
  static constexpr int kCliff = -1;
  /// The uncut pieces are the axes of the box's sides, and this for the surface of a file's solid.
  static constexpr int kOfSolid = 3;

  int pass = kUncut;
  int piece = 0;

  [[nodiscard]] bool is_flat() const { return pass < 0; }
  [[nodiscard]] bool is_void() const { return pass == kVoid; }
  [[nodiscard]] bool is_facet() const { return pass == kFacet; }
  /// Whether a file's solid ended here before any tooth came.
  [[nodiscard]] bool is_gap() const { return is_void() || (pass == kUncut && piece == kOfSolid); }
  bool operator==(const Face&) const = default;
};

/// Where one of a row's rays meets the surface.
struct Sample {
  double x = 0;
  double t = 0;
  double slope = 0;        ///< Of t along x.
  Eigen::Vector3f normal;  ///< Into the material.
  Face face;
  int pass = Face::kUncut;  ///< The face's; for a level floor any that reaches it; kUncut for a void.
};

/// The surface along one row of a chart. Where two faces meet, each has a sample at the same x.
struct Row {
  double v = 0;
  Ray ray;
  std::vector<Sample> samples;

  [[nodiscard]] Vec3 point(double x, double t) const { return ray.at(t) + x * Vec3::UnitX(); }

  /// NaN over a void.
  [[nodiscard]] double t_at(double x) const;
  /// The sample at which the stretch that holds x ends.
  [[nodiscard]] const Sample& sample_after(double x) const;
};

/// The surface between two neighbouring samples, as the cubic with their depths and slopes.
class Arc {
 public:
  Arc(const Sample& from, const Sample& to);

  [[nodiscard]] double t_at(double fraction) const {
    return start_ + fraction * (linear_ + fraction * (square_ + fraction * cubic_));
  }
  /// For each unit of the fraction.
  [[nodiscard]] double rise_at(double fraction) const {
    return linear_ + fraction * (2 * square_ + 3 * fraction * cubic_);
  }
  /// Where t is greatest (`sign` 1) or least (−1), ends included.
  [[nodiscard]] double extreme_fraction(double sign) const;

 private:
  double start_;
  double linear_;
  double square_ = 0;
  double cubic_ = 0;
};

/// A row's samples, face by face.
std::vector<std::span<const Sample>> runs_of(const Row& row);

/// The x and the t at which some samples lie deepest (`sign` 1) or highest (−1). If they are all void, that t
/// is infinite, and any other passes it.
Vec2 extreme_of(std::span<const Sample> samples, double sign);

/// Reads a row's depths, quickest where each place is near the last. The row must outlive it.
class RowReader {
 public:
  explicit RowReader(const Row& row) : row_(row) {}

  double t_at(double x) {
    if (!(x > span_[0] && x <= span_[1])) return move_to(x);
    return arc_.t_at((x - span_[0]) / (span_[1] - span_[0]));
  }

 private:
  double move_to(double x);

  const Row& row_;
  Interval span_{0, 0};
  Arc arc_{{}, {}};
};

/// Finds the surface along a row in the stock's level set, and refines it, ridges included, on the passes
/// that survive there. Arcs follow the result to about a thousandth of their own sag, and straight
/// lines to within `chord_tolerance`.
Row trace_row(const Stock& stock, const Chart& chart, double v, const Interval& along,
              double chord_tolerance = std::numeric_limits<double>::infinity());

/// The surface under one ray, starting from a sample nearby if there is one.
Sample sample_at(const Stock& stock, const Chart& chart, double x, double v, const Sample* near = nullptr);

}  // namespace millscape
