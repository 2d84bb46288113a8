#pragma once

#include <boost/container/small_vector.hpp>

#include "sim/part/swaths.h"

namespace millscape {

/// Where a tool's envelope is going into material, at one moment.
struct ToolContact {
  /// Columns are evenly spread over the turn, the way that the spindle turns, from straight behind the feed.
  static constexpr int kColumns = 360;
  /// Stretches of the outline, which count in its pieces.
  using Column = boost::container::small_vector<Interval, 2>;

  std::vector<Column> columns;

  /// From the feed, to the middle of a column.
  static double azimuth_of(int column) { return std::numbers::pi * ((2 * column + 1.0) / kColumns - 1); }
  [[nodiscard]] double angle_deg() const;
  /// Whether no stretch differs from another contact's by more than a small part of a piece.
  [[nodiscard]] bool is_like(const ToolContact& other) const;
};

/// At a share of the way along a straight swath. The outline is that of its envelope.
ToolContact contact_at(const Swaths& swaths, int index, double share,
                       std::span<const Envelope::Piece> outline);

}  // namespace millscape
