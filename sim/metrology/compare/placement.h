#pragma once

#include <cmath>
#include <vector>

#include "sim/metrology/compare/model_heights.h"
#include "sim/metrology/texture/height_map.h"

namespace millscape {

/// Where a scan lies on a simulated surface.
struct Placement {
  double turn_rad = 0;         ///< Anticlockwise, of the scan to bring it on to the simulation.
  bool mirrored = false;       ///< In its own x, before it is turned.
  Vec2 centre = Vec2::Zero();  ///< Where its middle then lies.
  Vec2 scale = Vec2::Ones();   ///< Measured lengths over simulated ones, along the simulation's x and y.

  [[nodiscard]] Eigen::Matrix2d rotation() const {
    return Eigen::Rotation2Dd(turn_rad) * Eigen::Matrix2d(Vec2(mirrored ? -1 : 1, 1).asDiagonal());
  }
  /// From a place that counts from the scan's middle.
  [[nodiscard]] Eigen::Affine2d motion() const {
    return Eigen::Translation2d(centre) * Eigen::Affine2d(scale.cwiseInverse().asDiagonal() * rotation());
  }
};

/// Valid points of a scan, spread over all of it.
class ScanPoints {
 public:
  ScanPoints(const HeightMap& scan, Eigen::Index most);

  [[nodiscard]] const Eigen::Matrix2Xd& places() const { return places_; }
  [[nodiscard]] const Eigen::VectorXd& heights() const { return heights_; }
  [[nodiscard]] const Vec2& extent() const { return extent_; }
  [[nodiscard]] double rms() const {
    return heights_.norm() / std::sqrt(static_cast<double>(heights_.size()));
  }
  [[nodiscard]] bool is_trace() const { return extent_.y() == 0; }

  /// Values at the points, less their least-squares plane. The heights are so already.
  [[nodiscard]] Eigen::VectorXd level(const Eigen::VectorXd& values) const {
    return values - planes_ * (planes_.transpose() * values);
  }
  /// The model's levelled heights at the points.
  [[nodiscard]] Eigen::VectorXd model_at(const ModelHeights& model, const Placement& placement) const;
  [[nodiscard]] double rms_misfit(const ModelHeights& model, const Placement& placement) const;
  [[nodiscard]] double correlation(const ModelHeights& model, const Placement& placement) const {
    return model_at(model, placement).normalized().dot(heights_.normalized());
  }

 private:
  Eigen::Matrix2Xd places_;  ///< From the scan's middle.
  Eigen::VectorXd heights_;
  Eigen::MatrixXd planes_;  ///< An orthonormal basis.
  Vec2 extent_;
};

/// Which scales a placement may change.
enum class Scaling { none, common, each };

/// The unknowns of a placement, as changes from a start in units that suit a fit.
class PlacementUnknowns {
 public:
  PlacementUnknowns(Placement start, const ModelHeights& model, const ScanPoints& points, Scaling scaling);

  [[nodiscard]] Eigen::Index count() const { return 3 + static_cast<Eigen::Index>(scaling_); }
  [[nodiscard]] Placement at(const Eigen::VectorXd& unknowns) const;
  /// How much an unknown of 1 changes a common scale.
  [[nodiscard]] double scale_unit() const { return unit_; }

 private:
  Placement start_;
  Vec2 marks_;
  double unit_;
  bool turns_;
  Scaling scaling_;
};

/// One for each way round that the scan might lie, with the best first.
std::vector<Placement> likely_placements(const HeightMap& scan, const ScanPoints& points,
                                         const ModelHeights& model, Scaling scaling);

/// Looks along the feed again for the best offset, and settles there.
Placement settled(const Placement& near, const ScanPoints& points, const ModelHeights& model,
                  Scaling scaling);

/// A mirrored placement must fit clearly better to be believed.
double handicapped(double rms_misfit, const Placement& placement);

}  // namespace millscape
