// Times whole runs of ordinary scenes, beside those of another build. See docs/performance.md.

#include <fmt/format.h>
#include <unistd.h>

#include <CLI/CLI.hpp>
#include <algorithm>
#include <atomic>
#include <cmath>
#include <fstream>
#include <future>
#include <numeric>
#include <set>
#include <thread>

#include "tests/bench/process.h"
#include "tests/bench/programs.h"
#include "tests/support/shop_scene.h"

namespace millscape::bench {
namespace {

namespace fs = std::filesystem;
using Usages = std::vector<Usage>;

// In units. A run that is stopped counts with the time that it had, so the other build's times are too low.
constexpr double kOthersLimit = 3;
constexpr double kOwnLimit = 20;

fs::path source(const char* name) { return fs::path(MILLSCAPE_SOURCE) / name; }

fs::path write_scene(const fs::path& path, const std::string& text) {
  std::ofstream(path) << text;
  return path;
}

/// Does each job once, with as many at a time as there are cores.
template <class Job>
void on_each_core(size_t count, const Job& job) {
  std::atomic<size_t> next = 0;
  std::vector<std::future<void>> lanes(std::thread::hardware_concurrency());
  for (auto& lane : lanes) {
    lane = std::async(std::launch::async, [&] {
      for (size_t index = next++; index < count; index = next++) job(index);
    });
  }
  for (auto& lane : lanes) lane.get();
}

double median_seconds(Usages usages) {
  std::ranges::sort(usages, {}, &Usage::cpu_seconds);
  return std::midpoint(usages[(usages.size() - 1) / 2].cpu_seconds, usages[usages.size() / 2].cpu_seconds);
}

double total_seconds(const Usages& usages) {
  return std::accumulate(usages.begin(), usages.end(), 0.0,
                         [](double sum, const Usage& usage) { return sum + usage.cpu_seconds; });
}

class Shop {
 public:
  Shop(fs::path other, const fs::path& folder, int first_seed, int count)
      : other_(std::move(other)), folder_(folder), shop_count_(count) {
    fs::create_directories(folder);
    for (int seed = first_seed; seed < first_seed + count; ++seed)
      scenes_.push_back(write_scene(folder / fmt::format("shop-{}.toml", seed), test::shop_scene(seed)));
    for (const fs::path& path : std::set<fs::path>(fs::directory_iterator(source("tests/slow")), {})) {
      if (path.extension() == ".toml") scenes_.push_back(path);
    }
  }

  /// With a folder of public programs, it times programs alone.
  void run(const fs::path& programs) {
    unit_ =
        typical_seconds(has_other() ? other_ : MILLSCAPE_PROGRAM, {"run", source("scenes/paper-0.6.toml")});
    fmt::print("CPU time on one thread. A unit is {} build's default run of the paper's scene: {:.2f} s.\n",
               has_other() ? "the other" : "this", unit_);
    if (!programs.empty()) return time_programs(folder_, programs, unit_);
    dynamics();
    height_maps();
    if (shop_count_ == 0) return;
    time_programs(folder_, {}, unit_);
    scaling();
    study();
    const Usages bare = compared("--write none", {"--write", "none"});
    worst("units", bare, &Usage::cpu_seconds, unit_, 1);
    const Usages usual = compared("The default files", {});
    worst("MB in the page", usual, &Usage::page_mb, 1, 8);
    worst("MB in all", usual, &Usage::files_mb, 1, 60);
    fmt::print("The default files and STEP:\n");
    Usages with_step(scenes_.size());
    on_each_core(scenes_.size(), [&](size_t scene) {
      with_step[scene] =
          run_scene(MILLSCAPE_PROGRAM, scene, {"--write", "png,stl,vtp,chips,html,step"}, kOwnLimit);
    });
    faults(with_step);
    fmt::print("  median {:.2f} units\n", median_seconds(with_step) / unit_);
    worst("units", with_step, &Usage::cpu_seconds, unit_, 6);
    worst("GB at peak", with_step, &Usage::peak_gb, 1, 1);
  }

 private:
  [[nodiscard]] bool has_other() const { return !other_.empty(); }

  static double typical_seconds(const fs::path& program, Words arguments) {
    arguments.insert(arguments.end(), {"--threads", "1"});
    Usages usages(4);
    on_each_core(usages.size(), [&](size_t run) { usages[run] = run_program(program, arguments); });
    if (std::ranges::any_of(usages, &Usage::is_unfinished))
      throw std::runtime_error(fmt::format("{} {} failed", program.string(), fmt::join(arguments, " ")));
    return median_seconds(usages);
  }

  [[nodiscard]] Usage run_scene(const fs::path& program, size_t scene, Words flags, double most_units) const {
    flags.insert(flags.begin(), {"run", scenes_[scene], "--threads", "1"});
    return run_program(program, flags, static_cast<int>(std::ceil(most_units * unit_)));
  }

  /// Runs all scenes here, and the shop's in the other build too, in turns.
  [[nodiscard]] Usages compared(const char* title, const Words& flags) const {
    Usages own(scenes_.size());
    Usages others(shop_count_);
    on_each_core(scenes_.size(), [&](size_t scene) {
      own[scene] = run_scene(MILLSCAPE_PROGRAM, scene, flags, kOwnLimit);
      if (has_other() && scene < others.size()) others[scene] = run_scene(other_, scene, flags, kOthersLimit);
    });
    const Usages shop(own.begin(), own.begin() + shop_count_);
    fmt::print("{}, over the shop scenes: median {:.3f} s, sum {:.1f} s\n", title, median_seconds(shop),
               total_seconds(shop));
    if (has_other()) {
      fmt::print(
          "  the other build: median {:.3f} s ({:.1f}x), sum {:.1f} s ({:.1f}x); {} stopped and {} failed\n",
          median_seconds(others), median_seconds(others) / median_seconds(shop), total_seconds(others),
          total_seconds(others) / total_seconds(shop), std::ranges::count(others, true, &Usage::was_stopped),
          std::ranges::count(others, true, &Usage::failed));
    }
    faults(own);
    return own;
  }

  void faults(const Usages& usages) const {
    for (size_t scene = 0; scene < usages.size(); ++scene) {
      if (usages[scene].failed || usages[scene].was_stopped)
        fmt::print("  {} {}\n", scenes_[scene].stem().string(),
                   usages[scene].failed ? "FAILED" : "WAS STOPPED");
    }
  }

  /// Names every scene that is over the target, or else the three worst.
  void worst(const char* name, const Usages& usages, double Usage::*figure, double unit,
             double target) const {
    std::vector<std::pair<double, std::string>> ranked;
    ranked.reserve(usages.size());
    for (size_t scene = 0; scene < usages.size(); ++scene)
      ranked.emplace_back(usages[scene].*figure / unit, scenes_[scene].stem());
    std::ranges::sort(ranked, std::greater());
    const auto over = std::ranges::count_if(ranked, [&](const auto& entry) { return entry.first > target; });
    ranked.resize(std::max<size_t>(over, 3));
    fmt::print("  {} of {} scenes over {:g} {}. The most:", over, usages.size(), target, name);
    for (const auto& [value, scene] : ranked) fmt::print(" {} {:.2f};", scene, value);
    fmt::print("\n");
  }

  void dynamics() const {
    const auto show = [&](const char* name, double target, const Words& arguments) {
      fmt::print("{}: {:.2f} units, against {:g}\n", name,
                 typical_seconds(MILLSCAPE_PROGRAM, arguments) / unit_, target);
    };
    const fs::path folder = source("tests/reference/dynamics");
    show("A slot's lobes at 400 speeds", 1,
         {"lobes", folder / "lobes-slot.toml", "--speeds", "5000:25000:400", "--max-depth", "10"});
    show("A serrated cutter's lobes at 100 speeds", 20,
         {"lobes", folder / "chatter-serrated.toml", "--speeds", "5000:15000:100", "--max-depth", "25"});
    show("A chattering wall's default files", 4, {"run", folder / "chatter.toml"});
    show("The same for a serrated one, 18 mm high", 4,
         {"run", folder / "chatter-serrated.toml", "--set", "cut.axial_depth=18"});
  }

  void height_maps() const {
    const Usage usage = run_program(
        "/usr/bin/env", {"PYTHONPATH=" + (fs::path(MILLSCAPE_PROGRAM).parent_path() / "python").string(),
                         "/usr/bin/python3", source("python/examples/data_set.py"), "--count", "500"});
    if (usage.failed) throw std::runtime_error("the data set could not be made");
    fmt::print(
        "500 labelled maps of 256 by 256 points, from Python, on all threads: {:.2f} units, against 10\n",
        usage.cpu_seconds / unit_);
  }

  void scaling() const {
    const auto seconds = [&](int cuts, int teeth) {
      std::string text = fmt::format("[cutter]\ndiameter = {}\nteeth = {}\nhelix = 30\neccentricity = {}\n",
                                     teeth > 4 ? 100 : 12, teeth, teeth > 4 ? 0.005 : 0);
      text += "[cutter.profile]\ntype = 'NR'\npitch = 1.6\ndepth = 0.3\ncrest_radius = 0.6\n";
      for (int cut = 1; cut <= cuts; ++cut)
        text += fmt::format("[[cuts]]\nfeed_per_tooth = {}\nradial_depth = 3\naxial_depth = {}\n",
                            teeth > 4 ? 0.05 : 0.08, teeth > 4 ? 6 : 2 * cut);
      return typical_seconds(MILLSCAPE_PROGRAM,
                             {"run", write_scene(folder_ / "scaling.toml", text), "--write", "none"});
    };
    const auto show = [](const char* name, double few, double many) {
      fmt::print("{}: {:.2f} and {:.2f} s, {:.1f}x\n", name, few, many, many / few);
    };
    show("2 and 20 cuts", seconds(2, 4), seconds(20, 4));
    show("12 and 120 teeth", seconds(1, 12), seconds(1, 120));
  }

  void study() const {
    constexpr int kCases = 48;
    const Words sweep{"sweep",    source("tests/slow/large-default-files.toml"),
                      "--vary",   fmt::format("cutter.profile.depth=0.18:0.29:{}", kCases),
                      "--figure", "forces.peak_force_N,Rz",
                      "--write",  "none"};
    const double own = typical_seconds(MILLSCAPE_PROGRAM, sweep) / kCases;
    fmt::print("A study's case with forces and Rz: {:.3f} s\n", own);
    if (!has_other()) return;
    const double others = typical_seconds(other_, sweep) / kCases;
    fmt::print("  the other build: {:.3f} s ({:.1f}x)\n", others, others / own);
  }

  fs::path other_;
  fs::path folder_;
  int shop_count_;
  std::vector<fs::path> scenes_;  ///< The shop's, and then those of tests/slow.
  double unit_ = 0;
};

}  // namespace
}  // namespace millscape::bench

int main(int count, char** arguments) try {
  std::filesystem::path other;
  std::filesystem::path programs;
  int first_seed = 0;
  int scenes = 100;
  CLI::App app("Times whole runs of ordinary scenes", "scripts/bench --shop");
  app.add_option("--against", other, "The program of another build")->check(CLI::ExistingFile);
  app.add_option("--scenes", scenes, "How many shop scenes; with 0, only flexible cuts and maps are timed")
      ->check(CLI::NonNegativeNumber);
  app.add_option("--programs", programs, "Times only G-code programs, with the public ones in this folder")
      ->check(CLI::ExistingDirectory);
  app.add_option("--seed", first_seed, "The first scene's seed")->check(CLI::NonNegativeNumber);
  CLI11_PARSE(app, count, arguments);
  std::setvbuf(stdout, nullptr, _IOLBF, 0);
  millscape::bench::Shop(other, std::filesystem::path(MILLSCAPE_PROGRAM).parent_path() / "shop", first_seed,
                         scenes)
      .run(programs);
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
