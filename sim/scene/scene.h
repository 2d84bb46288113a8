#pragma once

#include <array>
#include <cmath>
#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "profiles/cutter.h"
#include "profiles/gauge.h"
#include "sim/base/geometry.h"
#include "sim/forces/material.h"
#include "sim/metrology/texture/filtering.h"
#include "sim/scene/dynamics.h"
#include "sim/scene/picture_style.h"
#include "sim/scene/program.h"

namespace millscape {

enum class Operation { side, raster, face };
enum class Direction { down, up };
enum class Path { trochoid, circle };
enum class Pattern { one_way, zigzag };
enum class Phase { fixed, stepped, random };

/// The words for the values of each enumeration, in order.
inline const std::vector<std::string_view> kOperationWords{"side", "raster", "face"};
inline const std::vector<std::string_view> kDirectionWords{"down", "up"};
inline const std::vector<std::string_view> kPathWords{"trochoid", "circle"};
inline const std::vector<std::string_view> kPatternWords{"one-way", "zigzag"};
inline const std::vector<std::string_view> kPhaseWords{"fixed", "stepped", "random"};
inline const std::vector<std::string_view> kProfileWords{"smooth", "NR",     "NF",       "chipbreaker",
                                                         "sine",   "points", "trapezoid"};

/// A sloping face under a spindle that stays upright, as CAM states it.
struct Slope {
  double angle_deg = 0;
  double direction_deg = 0;               ///< Uphill, anticlockwise from the feed as seen from above.
  std::optional<double> plan_stepover{};  ///< If the stepover was given so.
};

/// The parallel tracks of raster finishing.
struct Raster {
  double stepover = 0;         ///< On the surface.
  std::optional<Slope> slope;  ///< If the cut's lead and tilt follow from one.
  Pattern pattern = Pattern::one_way;
  Phase phase = Phase::fixed;
  double phase_step_deg = 0;
  std::int64_t seed = 0;
};

/// A cutter as a round cantilever.
struct Shank {
  double overhang = 0;  ///< From the tip to the holder.
  double core_ratio = 0;
  std::optional<double> allowed_stress_mpa;
  std::optional<double> youngs_modulus_gpa;
};

inline constexpr double kLeastFeedPerTooth = 1e-4;

/// One cutter's way through the stock. Depths count from the faces of the uncut stock.
struct Cut {
  Cutter cutter;
  std::string tool_name;              ///< Under a program, such as "tool 3".
  bool has_entering_angle = false;    ///< Whether the cutter's taper was given as one.
  std::vector<GaugeReadings> gauges;  ///< If any, the cutter's runout was split from these.

  double edge_radius = 0;
  double flank_wear = 0;
  std::optional<Shank> shank;
  double feed_per_rev = 0;
  std::optional<double> spindle_speed_rpm;
  std::optional<double> natural_period_s;  ///< Of the wall that a raster finishes.
  Operation operation = Operation::side;
  Direction direction = Direction::down;
  Path path = Path::trochoid;
  double depth = 0;  ///< Normal to the surface that is left: a side cut's radial depth.
  double axial_depth = 0;
  double tip_offset = 0;
  double lead_deg = 0;  ///< Over a plane, the spindle leans towards +X ...
  double tilt_deg = 0;  ///< ... and towards +Y.
  double offset = 0;    ///< Of a face cut from the middle of the stock, along Y.
  std::optional<Raster> raster;

  /// Whether it finishes a plane with the cutter's end, and not a wall with its side.
  [[nodiscard]] bool is_plane() const { return operation != Operation::side; }
  [[nodiscard]] bool is_face() const { return operation == Operation::face; }
  [[nodiscard]] bool crest_radius_assumed() const { return cutter.assumed_profile() != nullptr; }
  /// From the tip towards the spindle.
  [[nodiscard]] Vec3 axis() const {
    return Vec3(std::tan(radians(lead_deg)), std::tan(radians(tilt_deg)), 1).normalized();
  }
  [[nodiscard]] double feed_per_tooth() const { return feed_per_rev / cutter.teeth; }
  /// NaN without a spindle speed.
  [[nodiscard]] double spin_rad_per_s() const {
    return spindle_speed_rpm.value_or(std::nan("")) * 2 * std::numbers::pi / 60;
  }
  /// With which its marks repeat across the feed; zero for a face cut, and for a smooth edge on a wall.
  [[nodiscard]] double row_pitch() const {
    return raster ? raster->stepover : is_face() ? 0 : cutter.pitch();
  }
  [[nodiscard]] bool is_slot() const { return !is_plane() && depth >= cutter.diameter; }
};

/// The uncut block's sizes along X, Y and Z.
struct StockSize {
  double length = 0;
  double thickness = 0;
  double height = 0;
  /// What a default size leaves behind the surface; zero if the scene gives that size.
  double default_backing = 0;

  [[nodiscard]] double area() const {
    return 2 * (length * thickness + thickness * height + height * length);
  }
};

/// A place on the finished part where the figures are taken too.
struct ProbeRequest {
  std::string name;
  Vec3 at;
  Vec2 size;  ///< Along the feed, and across it.
};

/// Everything that a simulation needs, checked, with defaults filled in. See docs/scenes.md.
struct Scene {
  std::vector<Cut> cuts;  ///< In order; all have the same operation.
  StockSize stock;
  std::optional<SolidFile> stock_file;  ///< Its bounding box takes the block's place.
  /// If there is one, each cut is only one of its tools, and the stock keeps its own coordinates.
  std::shared_ptr<const Program> program;
  std::optional<Material> material;
  std::optional<Dynamics> dynamics;
  Filtering roughness;
  double voxel = 0;
  std::optional<double> mesh_tolerance;
  PictureStyle pictures;
  /// Where the figures are measured, along the feed and across it, if not over the whole surface.
  std::optional<Interval> window_along;
  std::optional<Interval> window_across;
  std::vector<ProbeRequest> probes;

  [[nodiscard]] const Cut& last_cut() const { return cuts.back(); }
  [[nodiscard]] int last_index() const { return static_cast<int>(cuts.size()) - 1; }
  [[nodiscard]] bool is_plane() const { return cuts.back().is_plane(); }
};

}  // namespace millscape
