#pragma once

#include "sim/job/bend.h"
#include "sim/job/probe.h"
#include "sim/part/swept_surface.h"
#include "sim/plan/mark_bounds.h"

namespace millscape {

/// A window of a program's nominal surface, with lengths measured on that. A spine runs through its centre
/// along the feed, and ribs run square to the spine. A net of their points gives a first guess at any place,
/// which is then moved on to the exact surface. The swaths must outlive it.
class PathBend final : public Bend {
 public:
  /// The centre must lie on a swath whose teeth are known. The net has at least `least_steps` each way.
  PathBend(const Swaths& swaths, const Touch& centre, const Vec2& size, int least_steps);

  [[nodiscard]] Place at(double x, double v) const override;

  /// What was asked for, as far as its spine and its middle rib lie in the stock. On a wall v counts on from
  /// the centre's Z, and elsewhere from zero.
  [[nodiscard]] const Window& window() const { return window_; }
  [[nodiscard]] bool is_wall() const { return is_wall_; }
  /// The points of the net that lie in the stock.
  [[nodiscard]] std::vector<Touch> net() const;
  /// Where the middle rib crosses a level.
  [[nodiscard]] std::vector<double> places_at(double z) const;
  /// The swaths whose teeth are known and that come within a height of the window.
  [[nodiscard]] SwathList swaths_within(double height) const;

  /// Voids are where another face's marks, or a move without any, may stand over the surface or undercut it.
  /// The rays start at the marks' greatest height, and no tool cuts more than `overcut` past its envelope.
  void find_voids(const ReliefBounds& marks, double overcut);

 private:
  [[nodiscard]] std::vector<Touch> march(const Touch& centre, const Vec3& square_to, const Vec3& way,
                                         int axis) const;
  [[nodiscard]] const Touch& node(int along, int across) const {
    return nodes_[along * (steps_.y() + 1) + across];
  }
  [[nodiscard]] bool is_in_stock(const Vec3& point) const;
  [[nodiscard]] Interval span_in_stock(int axis) const;
  /// Calls `visit(index, middle, reach)` for each mesh of the net.
  template <class Visit>
  void for_each_mesh(const Visit& visit) const;

  /// The swaths that matter over one mesh of the net.
  struct NetMesh {
    SwathList marked;
    SwathList unmarked;
    SwathList covering;      ///< Of another face, beside an inner corner ...
    SwathList undercutting;  ///< ... and beside an outer one, or behind a thin wall.
  };
  /// Those that cut about as deep at a point as its own does.
  [[nodiscard]] SwathList as_deep_as(const Touch& touch, const SwathList& swaths) const;
  /// Whether the marks of a wall may stand over a point; and those of one that is lower than the rays'
  /// origins.
  [[nodiscard]] bool is_beside_wall(const Touch& touch, const SwathList& swaths) const;
  [[nodiscard]] bool is_beside_step(const Touch& touch, const SwathList& swaths) const;
  [[nodiscard]] bool is_void(const Touch& touch, const NetMesh& mesh) const;

  const Blank& blank_;
  SwathList marked_;
  SwathList unmarked_;
  bool is_wall_;
  Eigen::Array2i steps_;  ///< Both are even.
  Vec2 step_;
  Vec2 first_;  ///< The x and v of the first node.
  std::vector<Touch> nodes_;
  std::vector<NetMesh> meshes_;
  Window window_;
  ReliefBounds marks_;
  double overcut_ = 0;
};

}  // namespace millscape
