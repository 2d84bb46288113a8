#pragma once

#include <array>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "millscape/monitor.h"
#include "millscape/report.h"
#include "millscape/results.h"
#include "millscape/scene_data.h"

/// Work on what was measured. Comparing is a Simulator's.
namespace millscape {

/// What a measured file does not say of itself.
struct MeasuredFileHints {
  std::optional<double> mm_per_unit;  ///< Of its heights; and of its places, unless they have their own.
  std::optional<std::array<double, 2>> spacing_mm;
  std::optional<double> missing_value;
  std::vector<std::string> columns;  ///< Any places, and then the heights.
  std::string channel;
  std::optional<std::array<double, 2>> mm_per_place;
};

/// From one unit for all axes, as in {"um"}; three for x, y and z; or two for a profile. Throws InputError.
MeasuredFileHints hints_with_units(const std::vector<std::string>& units);

/// What is left out follows the standard.
struct MeasureOptions {
  std::optional<double> cutoff_mm;        ///< λc; zero for none.
  std::optional<double> short_cutoff_mm;  ///< λs; zero for none.
  std::optional<double> stylus_radius_mm;
  std::optional<int> sections;
  bool levels = true;
  std::string standard;  ///< "ISO 4288", the default, or "ISO 21920".
  std::string limit;     ///< Such as "Ra 3.2", which sets the class of ISO 21920.
};

/// The roughness of a scan or a trace.
Report measure(const std::filesystem::path& file, const MeasuredFileHints& hints = {},
               const MeasureOptions& options = {}, const Monitor& monitor = {});

/// The same for heights in memory. A trace is one row, and a missing point is NaN.
Report measure_heights(const Heights& measured, const MeasureOptions& options = {},
                       const Monitor& monitor = {});

struct CompareOptions {
  std::optional<double> tolerance_percent;  ///< It is not met if a cell size's error is greater.
  std::filesystem::path photo;              ///< For the page to lay the cells' outlines over.
  std::optional<double> pixel_size_mm;
  bool keeps_scale = false;  ///< Whether a scan is only moved into place, and never stretched.
};

struct ComparedSize {
  int tooth = 0;
  std::string quantity;
  double feed_per_rev_mm = 0;
  double measured_mm = 0;
  std::optional<double> simulated_mm;  ///< Nothing if the tooth leaves no mark.
  double error_percent = 0;
};

/// A scan and the simulation over the same points.
struct ComparedScan {
  Heights measured;
  Heights simulated;
  double rms_difference_um = 0;
  double correlation = 0;
};

struct ComparisonResult {
  std::vector<ComparedSize> sizes;
  std::optional<ComparedScan> scan;  ///< Nothing for a table of cells.
  /// What must be known beside the numbers.
  std::vector<std::string> notes;
  Report report;
};

/// A scene with the values that were found. Where the report's verdict is not `done`, they mean nothing.
struct FittedScene {
  SceneData scene;
  Report report;
};

struct FitOptions {
  std::vector<std::string> free;  ///< Keys of the scene, and "scale" for the measurement's.
  std::string only;               ///< Of a table's cells: "length", "width" or "shift".
  std::optional<double> rz_mm;    ///< Measured across the feed, to fit beside a table's cells.
};

/// The keys that best explain a scan, a trace or a table of cells.
FittedScene fit(const SceneData& scene, const std::filesystem::path& file, const MeasuredFileHints& hints,
                const FitOptions& options, const Monitor& monitor = {});
FittedScene fit_heights(const SceneData& scene, const Heights& measured, const FitOptions& options,
                        const Monitor& monitor = {});

struct CalibrateOptions {
  /// A dynamometer's record for each feed; or with no feeds, one table that lists both.
  std::vector<std::filesystem::path> files;
  std::vector<double> feeds_per_tooth_mm;
  /// The columns with the force on the cutter along X, Y and Z. A minus reverses one, and a plus sums two.
  std::array<std::string, 3> axes{"Fx", "Fy", "Fz"};
  std::optional<double> newtons_per_unit;  ///< For records that state none.
  std::optional<double> sample_rate_hz;    ///< For records that state no times.
  std::optional<double> from_s;            ///< Of the steady cut; by default it is found.
  std::optional<double> to_s;
};

/// The six linear-edge coefficients, as the scene's material.
FittedScene calibrate(const SceneData& scene, const CalibrateOptions& options, const Monitor& monitor = {});

struct ModesOptions {
  std::string unit{};  ///< Such as "m/N" or "g/N", for a file that states none.
  /// Of a table with no headings: "real-imaginary", or such as "magnitude-degrees" or "db-radians".
  std::string form{};
  std::optional<int> record{};      ///< Which of a file's several, from 1.
  std::optional<double> from_hz{};  ///< Of the band. The noise near 0 Hz is left out in any case.
  std::optional<double> to_hz{};
  std::optional<int> count{};   ///< The program's --modes: at most this many are kept.
  std::string direction{};      ///< "x" or "y". With one, the report's files include modes.toml.
  std::string body = "cutter";  ///< Or "part".
};

/// The modes that explain a tap test's frequency response.
Report modes(const std::filesystem::path& file, const ModesOptions& options = {},
             const Monitor& monitor = {});

}  // namespace millscape
