#include <fmt/format.h>
#include <tbb/global_control.h>
#include <tbb/info.h>
#include <tbb/parallel_for.h>
#include <unistd.h>

#include <chrono>
#include <cstring>
#include <filesystem>
#include <set>

#include "sim/files/output.h"
#include "sim/metrology/scan/formats.h"
#include "sim/scene/source.h"
#include "sim/simulation.h"
#include "sim/stock/level_set_grid.h"
#include "tests/bench/baselines.h"
#include "tests/bench/booleans.h"
#include "tests/bench/process.h"
#include "tests/support/scans.h"

namespace millscape::bench {
namespace {

namespace fs = std::filesystem;

fs::path scene_path(const std::string& name) { return fs::path(MILLSCAPE_SOURCE) / (name + ".toml"); }
const char* const kBenchmark = "tests/reference/benchmark";

/// The best of several runs. What a run returns is freed after its clock has stopped.
template <class Work>
double seconds_for(int runs, const Work& work) {
  double best = 1e9;
  for (int run = 0; run < runs; ++run) {
    const auto start = std::chrono::steady_clock::now();
    [[maybe_unused]] const auto result = work();
    best = std::min(best, std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
  }
  return best;
}

struct Carving {
  Scene scene;
  Job planned = plan(scene);
  Box stock = stock_box(scene);
  std::vector<Pass> passes = planned.passes_shaping();

  explicit Carving(const std::string& name, const Words& overrides = {})
      : scene(SceneSource(scene_path(name), overrides).scene()) {}
  [[nodiscard]] Stock carve() const {
    Stock workpiece(planned.blank, scene.voxel);
    workpiece.carve(passes);
    return workpiece;
  }
  [[nodiscard]] double carve_seconds() const {
    return seconds_for(9, [&] { return carve(); });
  }
  [[nodiscard]] double ns_per_voxel() const {
    return 1e9 * carve_seconds() / static_cast<double>(carve().level_set().grid().vdb->activeVoxelCount());
  }
};

/// The quickest of several runs of the program.
Usage whole_run(int runs, Words arguments, const char* command = "run", const char* scene = kBenchmark) {
  arguments.insert(arguments.begin(), {command, scene_path(scene)});
  std::vector<Usage> usages(runs);
  std::ranges::generate(usages, [&] { return run_program(MILLSCAPE_PROGRAM, arguments); });
  if (std::ranges::any_of(usages, &Usage::is_unfinished))
    throw std::runtime_error("a run of millscape failed");
  return std::ranges::min(usages, {}, &Usage::seconds);
}

/// In bytes per second: all threads fill a block that is far larger than any cache, and has been touched
/// before.
double memory_bandwidth() {
  constexpr size_t kPart = size_t{1} << 24;
  std::vector<char> block(64 * kPart);
  const double seconds = seconds_for(5, [&] {
    tbb::parallel_for(size_t{0}, block.size(), kPart,
                      [&](size_t start) { std::memset(&block[start], 1, kPart); });
    return block.back();
  });
  return static_cast<double>(block.size()) / seconds;
}

/// The wall's height for errors, from the rows that the figures use.
class Heights {
 public:
  Heights(const Carving& job, const Stock& carved)
      : carved_(carved), chart_(job.planned.surface.chart(finished_span(job.scene))) {}

  double operator()(double x, double z) {
    const Box& stock = carved_.box();
    z = std::clamp(z, stock.min().z(), stock.max().z());
    if (row_.samples.empty() || row_.v != z) row_ = trace_row(carved_, chart_, z, {0, stock.max().x()});
    return chart_.origin_height - row_.t_at(std::clamp(x, 0.0, stock.max().x()));
  }

 private:
  const Stock& carved_;
  Chart chart_;
  Row row_;
};

/// How far a grid's zero crossings lie from the true wall, at worst, in µm.
double worst_error_um(const Carving& job, const openvdb::FloatGrid& grid, Heights heights) {
  const double voxel = job.scene.voxel;
  const auto values = grid.getConstAccessor();
  double worst = 0;
  for (int z = 4; (z + 4) * voxel < job.stock.max().z(); z += 3) {
    for (int x = 4; (x + 4) * voxel < job.stock.max().x(); x += 3) {
      const double y = -wall_side(job.scene) * heights((x + 0.5) * voxel, (z + 0.5) * voxel) / voxel - 0.5;
      const auto below = static_cast<int>(std::floor(y));
      const double low = values.getValue({x, below, z});
      const double high = values.getValue({x, below + 1, z});
      worst = std::max(worst, std::abs(below + low / (low - high) - y) * voxel);
    }
  }
  return 1000 * worst;
}

double against_baselines(double voxel) {
  const Carving job(kBenchmark, {fmt::format("grid.voxel={}", voxel)});
  const double ours = job.carve_seconds();
  const Stock carved = job.carve();
  const auto bytes = static_cast<double>(carved.level_set().grid().vdb->memUsage());
  const double bandwidth = memory_bandwidth();
  const double floor = bytes / bandwidth;
  openvdb::FloatGrid::Ptr plain_grid;
  const double plain =
      seconds_for(1, [&] { return plain_grid = carve_plainly(job.stock, voxel, job.passes); });
  fmt::print("Carve at {:g} µm: {:.3f} s. Plain {:.2f} s: {:.0f}x faster. Floor {:.4f} s: {:.1f}x of it.\n",
             1000 * voxel, ours, plain, plain / ours, floor, ours / floor);
  fmt::print("  The floor fills the grid's {:.0f} MB at {:.1f} GB/s\n", bytes / 1e6, bandwidth / 1e9);
  fmt::print("  Active voxels {} (plain {}); worst error of the grid's wall {:.3f} µm (plain {:.3f} µm)\n",
             carved.level_set().grid().vdb->activeVoxelCount(), plain_grid->activeVoxelCount(),
             worst_error_um(job, *carved.level_set().grid().vdb, {job, carved}),
             worst_error_um(job, *plain_grid, {job, carved}));
  return plain;
}

void harder_scenes() {
  const double base = Carving(kBenchmark).ns_per_voxel();
  for (const char* name : {"tests/reference/nr-helix", "scenes/ball", "scenes/bull-nose"}) {
    const double cost = Carving(name).ns_per_voxel();
    fmt::print("{}: {:.1f} ns per active voxel, {:.2f}x the benchmark's\n", name, cost, cost / base);
  }
  // Smaller stocks, since the plain method needs minutes for a slot or a small feed.
  for (Words change : std::vector<Words>{{"cutter.tooth_angles=[110,120,130]"},
                                         {"cutter.eccentricity=0.02"},
                                         {"cut.radial_depth=20", "stock.thickness=21", "stock.length=1.8"},
                                         {"cut.feed_per_tooth=0.02", "stock.length=1.8"}}) {
    const std::string name = change.front();
    change.insert(change.end(), {"cut.path=trochoid", "cut.axial_depth=3"});
    const Carving job(kBenchmark, change);
    const double plain =
        seconds_for(1, [&] { return carve_plainly(job.stock, job.scene.voxel, job.passes); });
    fmt::print("{}: {:.0f}x faster than plain\n", name, plain / job.carve_seconds());
  }
}

void on_one_thread() {
  const Carving job(kBenchmark, {"grid.voxel=0.005"});
  // Taking turns gives both the same share of whatever else the machine is doing.
  double all = 1e9;
  double single = 1e9;
  for (int turn = 0; turn < 3; ++turn) {
    all = std::min(all, job.carve_seconds());
    const tbb::global_control one(tbb::global_control::max_allowed_parallelism, 1);
    single = std::min(single, job.carve_seconds());
  }
  const tbb::global_control one(tbb::global_control::max_allowed_parallelism, 1);
  fmt::print(
      "All threads against one: {:.2f}x\nFigures and chips on one thread, using the pattern's periods:\n",
      single / all);
  std::set<fs::path> paths(fs::directory_iterator(scene_path(kBenchmark).parent_path()), {});
  std::erase_if(paths, [](const fs::path& path) { return path.extension() != ".toml"; });
  paths.insert({scene_path("scenes/nr"), scene_path("scenes/points"), scene_path("scenes/sine")});
  for (const fs::path& path : paths) {
    const Scene scene = SceneSource(path, {}).any_scene();
    const double seconds = seconds_for(15, [&] {
      Simulation simulation(scene);
      return simulation.surface().h_max() + simulation.chips(0).front().volume;
    });
    fmt::print("  {:<48}{:5.1f} ms\n", path.lexically_relative(MILLSCAPE_SOURCE).string(), 1000 * seconds);
  }
}

void long_wall() {
  const auto wall = [](const char* length) {
    return whole_run(
        3, {"--write", "stl", "--set", length, "--set", "cut.axial_depth=39", "--set", "grid.voxel=0.01"});
  };
  const Usage tenth = wall("stock.length=10");
  const Usage whole = wall("stock.length=100");
  fmt::print(
      "A wall 100 x 39 mm to figures and STL: {:.1f} s, {:.2f} GB; {:.1f}x the time of a tenth of it\n",
      whole.seconds, whole.peak_gb, whole.seconds / tenth.seconds);
}

void other_commands() {
  const char* paper = "scenes/paper-0.6";
  const double bare = whole_run(5, {"--write", "none"}, "run", paper).seconds;
  const auto show = [&](const char* name, const Usage& usage) {
    fmt::print("  {:<48}{:5.2f} s, {:.1f}x\n", name, usage.seconds, usage.seconds / bare);
  };
  fmt::print("Against the paper's scene with --write none, which takes {:.2f} s:\n", bare);
  show("--write step", whole_run(3, {"--write", "step"}, "run", paper));
  show("the default files", whole_run(2, {}, "run", paper));
  for (const char* scene : {paper, "scenes/nr"})
    show(fmt::format("a sweep of 1000 feeds, {}", scene).c_str(),
         whole_run(1, {"--vary", "feed=0.2:1.2:1000"}, "sweep", scene));
  const fs::path scan = fs::temp_directory_path() / fmt::format("millscape-bench-{}.x3p", getpid());
  write_file(scan, x3p_bytes(test::scan_of(SceneSource(scene_path(paper), {}).scene())));
  show("a fit of runout to a scan",
       whole_run(1, {scan, "--set", "cutter.runout=[0,0,0]", "--free", "runout"}, "fit", paper));
  fs::remove(scan);
}

void run_all(bool with_booleans) {
  fmt::print("{} threads. No carve uses a pattern's period.\n", tbb::info::default_concurrency());
  // A child's peak memory counts its parent's, so this comes first.
  long_wall();
  const double stl = whole_run(5, {"--write", "stl"}).seconds;
  const double vdb = whole_run(3, {"--write", "vdb", "--set", "grid.voxel=0.005"}).seconds;
  against_baselines(0.01);
  fmt::print("run --write vdb at 5 µm: {:.2f} s, {:.1f}x faster than the plain carve\n", vdb,
             against_baselines(0.005) / vdb);
  harder_scenes();
  other_commands();
  on_one_thread();
  fmt::print("run --write stl: {:.3f} s\n", stl);
  if (!with_booleans) return;
  const Carving job(kBenchmark);
  double volume = 0;
  const double booleans =
      seconds_for(1, [&] { return volume = revolve_and_subtract(job.stock, job.passes); });
  fmt::print("OpenCASCADE's booleans: {:.1f} s for {:.4f} mm³; run --write stl is {:.0f}x faster\n", booleans,
             volume, booleans / stl);
}

}  // namespace
}  // namespace millscape::bench

int main(int count, char** arguments) {
  const bool with_booleans = count == 2 && std::string_view(arguments[1]) == "--booleans";
  if (count > 1 && !with_booleans) {
    fmt::print(stderr, "Usage: scripts/bench [--booleans], or scripts/bench --shop --help\n");
    return 2;
  }
  std::setvbuf(stdout, nullptr, _IOLBF, 0);
  openvdb::initialize();
  millscape::bench::run_all(with_booleans);
}
