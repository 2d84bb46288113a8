#pragma once

#include <array>
#include <vector>

#include "sim/dynamics/structure.h"

namespace millscape {

/// Where the edges may cut, over one *period*: the least turn after which the cutter looks the same. A
/// *station* is one piece of an edge at one step. The march remembers how far the cut surface reached there
/// once the piece had passed. Vectors are in the spindle's frame at azimuth zero.
struct Stations {
  /// It holds while the cutter moves by no more than the sway.
  Stations(const FlexibleCut& cut, const Structure& structure, double sway);

  /// What a piece of an edge keeps all the way round.
  struct Piece {
    double reach = 0;
    Vec2 gain;
    double height_share = 0;  ///< Of the cut's top.
    double width = 0;
    double length = 0;
    Vec2 normal;
    Vec2 direction;
    double radius = 0;
    double curvature = 0;        ///< Of its slice's surface.
    double most_turned_rad = 0;  ///< That the sway can add to its stations' own.
    double helix_tan = 0;
    double squareness = 0;  ///< Its chip's thickness normal to the contour, over its depth along the reach.
  };
  /// A side of the stock that may cut a station's chip short.
  struct Border {
    double depth = 0;
    Vec3 inwards;
    double by_reach = 0;  ///< How the depth grows with the reach ...
    double spread = 0;    ///< ... and how much it varies over the station's step and width.
  };
  struct Station {
    Vec2 outwards;
    /// That of the tooth before, which passed the same place a share of a step after it. Like all links, it
    /// counts from this station, on through the periods, and is zero if there is none.
    int source = 0;
    int piece = 0;
    double share = 0;
    double recession = 0;    ///< How far the feed has moved on since, along the reach.
    double turned_rad = 0;   ///< How much further round the tooth before faced, as it passed the same place.
    double blur = 0;         ///< How much the chip's depth varies over the step.
    int end_of_borders = 0;  ///< Its own follow those of the station before.
  };

  Eigen::Index steps = 0;  ///< Of a period.
  /// Of the motion before a period, which shape the surface that it meets. They are at most two periods'.
  Eigen::Index remembered_steps = 0;
  std::vector<Piece> pieces;
  std::vector<Border> borders;
  std::vector<Station> all;  ///< In the order of their steps.
  /// For each, the links to the same piece's a step earlier and a step later.
  std::vector<std::array<int, 2>> neighbours;
  std::vector<int> first_of_step;  ///< With one more at the end.
};

}  // namespace millscape
