#pragma once

#include <array>
#include <optional>
#include <string>

#include "sim/job/chart.h"
#include "sim/job/nominal_surface.h"

namespace millscape {

/// A part of a probe's surface: a span of X, and one across the feed.
struct Window {
  Interval along;
  Interval across;
  /// Whether `along` is one revolution of a surface that repeats, so that its ends join.
  bool periodic = false;
  /// If not zero, such a surface also repeats with this across the feed, moved along it by `slant` per mm.
  double period_across = 0;
  double slant = 0;
};

/// The sizes that a surface's marks can have, along the feed and across it.
struct MarkSizes {
  Vec2 finest;            ///< Of any cut, to which a grid must be true.
  Vec2 usual;             ///< Of the last cut's cells.
  Vec2 longest;           ///< After which all cuts' marks have come round again.
  bool has_rows = false;  ///< Whether a serration or a stepover divides them across the feed.
};

/// A place on the part where the surface is measured. The reported wall or plane is the first.
struct Probe {
  std::string name;  ///< Empty for the reported surface.
  NominalSurface nominal;
  /// On a program's part, that is the plane Y = 0, and this lays it on the true one.
  std::shared_ptr<const Bend> bend;
  /// Y (1) or Z (2). On a flat surface a place across the feed is this coordinate; on another, it is at the
  /// centre.
  int across_axis = 2;
  bool is_flat = true;
  /// The surface lies between this height, which is in the open, and that depth.
  double open_height = 0;
  double greatest_depth = 1e4;
  /// Spans beside a sharp inner corner, over which the other face's relief can stand. They have no heights.
  std::vector<Interval> covered;
  RowSpacing spacing;
  MarkSizes marks;

  Window whole;     ///< All that the cuts finish, for meshes.
  Window shown;     ///< The same, or what the user asked for.
  Window measured;  ///< For the figures. Where the surface repeats, one revolution serves.

  /// Whether its marks change from one side to the other, so that traces across it must be spread over it.
  bool varies_across = false;
  bool is_narrowed = false;  ///< Whether the user chose the span along the feed.

  /// What the planner promises of this surface. The periods are zero if it does not repeat.
  double period_along = 0;
  Repeat repeat;
  std::array<bool, 2> runs_on{};  ///< Along the feed, and across it.
  bool nearest_passes_finish = false;

  /// The size of leaf with which a window is carved quickest, unless that is under a share of the window's
  /// width.
  double leaf_size = 0;
  double least_leaf_share = 0;

  /// For the arcs that a cutter's end leaves on a floor, from a feed per tooth.
  void expect_arcs(double feed_per_tooth);

  [[nodiscard]] Chart chart(const Interval& across) const;
  /// Holds the surface of a window, wherever that turns out to lie.
  [[nodiscard]] Box region(const Window& window) const;
};

/// Where a user's probe has come to lie.
struct PlacedProbe {
  std::string name;
  Vec3 at;
  Vec3 normal;  ///< Out of the material.
  /// Nothing if no cut has shaped the part there.
  std::optional<Probe> probe{};
  bool is_clipped = false;   ///< Whether the cut surface ends within the size that was asked for.
  bool is_asked_for = true;  ///< A side cut's floor gets a probe without that.
};

}  // namespace millscape
