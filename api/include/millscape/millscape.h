#pragma once

#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "millscape/errors.h"
#include "millscape/formulas.h"
#include "millscape/measuring.h"
#include "millscape/monitor.h"
#include "millscape/programs.h"
#include "millscape/report.h"
#include "millscape/results.h"
#include "millscape/scene_data.h"
#include "millscape/studies.h"
#include "millscape/workbench.h"

/// The library's whole public API. Bad input throws InputError, a std::runtime_error that names its cause.
/// Where that is an option, the message spells it as the program does: --short-cutoff for `short_cutoff_mm`.
namespace millscape {

struct RunOptions {
  /// Any of `run_file_kinds()`, or "all". With none, nothing is written.
  std::vector<std::string> write{"png", "stl", "vtp", "chips", "html"};
  bool timings = false;             ///< Whether the report says how long each stage took.
  std::optional<double> step_mm{};  ///< Between the points of height maps.
};

std::vector<std::string> run_file_kinds();

/// Which points of a surface are wanted. They lie in the middle of each step.
struct MapOptions {
  std::optional<double> step_mm{};  ///< By default a round one, which gives up to two million points.
  /// The window, as X and as the place across the feed. By default it is the scene's. A surface that runs on
  /// along the feed may be followed past the stock's ends.
  std::optional<std::array<double, 2>> along_mm{};
  std::optional<std::array<double, 2>> across_mm{};
  /// The numbers of points along the feed and across it, from the window's least corner. They need a step.
  std::optional<std::array<int, 2>> counts{};
  std::string probe{};
};

/// A scene and its results, each worked out when it is first asked for. One thread at a time may use it, but
/// any may cancel. A scene with a program has a workpiece and probes, but no reported surface, chips or
/// forces over a revolution; to ask for those throws InputError.
class Simulator {
 public:
  /// Each setting is KEY=VALUE, as the program's --set takes it.
  explicit Simulator(const std::filesystem::path& scene_file, const std::vector<std::string>& settings = {});
  static Simulator of(const SceneData& scene, const Monitor& monitor = {});
  Simulator(Simulator&& other) noexcept;
  Simulator& operator=(Simulator&& other) noexcept;
  ~Simulator();

  /// The scene as it was understood, with defaults filled in.
  [[nodiscard]] std::string scene_toml() const;

  /// By its key in the report, such as "surface.h_max_um". Nothing where the report has a null.
  std::optional<double> figure(const std::string& key);

  /// What `millscape run --write none --json` prints.
  std::string report_json();
  /// The same, with its text.
  Report report();
  /// Writes pictures, solids, maps and the page into a folder. No file is replaced but those of an earlier
  /// run.
  Report run(const std::filesystem::path& folder, const RunOptions& options = {});

  /// Of the reported surface, or of the probe with a name. A probe that lies on an uncut face is refused.
  SurfaceResult surface(const std::string& probe = "");
  Heights heights();
  Heights probe_heights(const std::string& probe);
  MarkedHeights marked_heights(const MapOptions& options = {});
  /// The reported surface's heights in colour, with axes and a scale; or a program's moves. It needs no
  /// display.
  std::string plan_svg();

  /// The reported surface alone, with an edge along every ridge.
  TriangleMesh surface_mesh();
  WorkpieceResult workpiece();
  /// As a .vdb file, which can be another scene's stock.
  void write_level_set(const std::filesystem::path& path);

  /// For each tooth of a cut; by default the last.
  std::vector<ChipResult> chips(std::optional<int> cut = {});
  /// For each tooth of the last cut: a closed shell for each piece.
  std::vector<TriangleMesh> chip_meshes();
  /// Of all teeth, over a revolution. The scene must have a material.
  std::vector<ForceSample> forces(std::optional<int> cut = {});

  /// With a table of cell sizes, a scan or a trace. Given a photograph, the file may be empty.
  ComparisonResult compare(const std::filesystem::path& measured_file, const MeasuredFileHints& hints = {},
                           const CompareOptions& options = {});
  ComparisonResult compare_heights(const Heights& measured, const CompareOptions& options = {});

  /// The `main` element of a run's page, made quickly and with no display. The chips' models may take
  /// longest.
  std::string page_html(bool with_chips = true);
  /// The same of the texture on a program's part, at the place that is nearest to a point.
  std::string texture_html(const std::array<double, 3>& at_mm);
  /// The same of a page that sets an earlier result beside this one, on the same scales.
  std::string page_html_beside(Simulator& pinned);

  /// Shows the scene in a window until that is closed, and again whenever its file changes. What its user
  /// saves goes into the folder.
  Report view(const std::filesystem::path& folder);

  /// As its monitor's.
  void on_progress(Monitor::ProgressListener listener);
  /// Makes the call that is at work, or else the next that has any, throw Cancelled. Results that were
  /// finished are kept, and later calls work again.
  void cancel();

 private:
  struct State;
  explicit Simulator(std::unique_ptr<State> state);

  std::unique_ptr<State> state_;
};

}  // namespace millscape
