#include "tests/bench/programs.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <fstream>

#include "tests/bench/process.h"

namespace millscape::bench {
namespace {

namespace fs = std::filesystem;

/// The middle one of three.
Usage typical_run(const fs::path& scene, Words flags) {
  flags.insert(flags.begin(), {"run", scene, "--threads", "1"});
  std::vector<Usage> usages(3);
  for (Usage& usage : usages) usage = run_program(MILLSCAPE_PROGRAM, flags);
  if (std::ranges::any_of(usages, &Usage::is_unfinished))
    throw std::runtime_error(fmt::format("{} failed", fmt::join(flags, " ")));
  std::ranges::sort(usages, {}, &Usage::cpu_seconds);
  return usages[1];
}

/// A ball finishes a wavy face of 40 mm in some tracks, with some lines to each.
fs::path wavy_face(const fs::path& folder, int tracks, int lines) {
  std::ofstream program(folder / "wavy.nc");
  program << "G21 S10000 M3 F1000\nG0 Z5\n";
  for (int track = 0; track < tracks; ++track) {
    for (int line = 0; line < lines; ++line) {
      const double x = 40.0 * (track % 2 == 0 ? line : lines - 1 - line) / (lines - 1);
      const double y = 40.0 * track / (tracks - 1);
      program << fmt::format("G1 X{:.4f} Y{:.4f} Z{:.4f}\n", x, y, 2 * std::sin(x / 5) * std::cos(y / 7) - 3);
    }
  }
  std::ofstream(folder / "wavy.toml") << "cutter = {diameter = 6, teeth = 2, corner_radius = 3}\n"
                                         "program.file = 'wavy.nc'\ngrid.voxel = 0.25\n"
                                         "stock = {from = [0, 0, -8], to = [40, 40, 0]}\n";
  return folder / "wavy.toml";
}

void time_samples(const fs::path& folder, const fs::path& samples, double unit) {
  const fs::path box = folder / "nist-box.toml";
  fs::copy_file(samples / "mastercam_nist_box_op1.nc", folder / "box.nc",
                fs::copy_options::overwrite_existing);
  // The block holds all that the tools reach. The comments describe every tool but this one.
  std::ofstream(box) << "cutter = {diameter = 6, teeth = 2}\nprogram.file = 'box.nc'\n"
                        "stock = {from = [-50, -133, -79], to = [178, 50, 0]}\n";
  for (const auto& [scene, voxel, target] : {std::tuple(samples / "pocket.toml", 0.25, "1 and 0.3"),
                                             {samples / "finish.toml", 0.1, "1 and 0.3"},
                                             {box, 0.25, "20 and 2"}}) {
    const Usage usage = typical_run(scene, {"--write", "stl", "--set", fmt::format("grid.voxel={}", voxel)});
    fmt::print("{} at {} mm, to an STL: {:.2f} units and {:.2f} GB, against {}\n", scene.filename().string(),
               voxel, usage.cpu_seconds / unit, usage.peak_gb, target);
  }
}

}  // namespace

void time_programs(const fs::path& folder, const fs::path& samples, double unit) {
  if (!samples.empty()) time_samples(folder, samples, unit);
  const auto seconds = [&](int tracks, int lines) {
    return typical_run(wavy_face(folder, tracks, lines), {"--write", "stl"}).cpu_seconds;
  };
  const double few = seconds(80, 80);
  fmt::print(
      "6400 lines: {:.2f} units. Ten times the tracks: {:.1f}x; ten times the lines in each: {:.1f}x; "
      "against 12\n",
      few / unit, seconds(800, 80) / few, seconds(80, 800) / few);

  const fs::path pocket = fs::path(MILLSCAPE_SOURCE) / "scenes/pocket.nc";
  std::ifstream example(fs::path(pocket).replace_extension("toml"));
  std::string text;
  for (std::string line; std::getline(example, line) && line != "[material]";) text += line + '\n';
  std::ofstream(folder / "probed.toml") << text;
  fs::copy_file(pocket, folder / "pocket.nc", fs::copy_options::overwrite_existing);
  const auto probe = [&](const char* name, const fs::path& scene, const char* at, const char* size) {
    const std::string setting = fmt::format("probe=[{{name='p', at=[{}], size=[{}]}}]", at, size);
    const double more = typical_run(scene, {"--write", "none", "--set", setting}).cpu_seconds -
                        typical_run(scene, {"--write", "none"}).cpu_seconds;
    fmt::print("One more probe of [{}] mm, on {}: {:.2f} units, against 0.33\n", size, name, more / unit);
  };
  probe("a finished corner", folder / "probed.toml", "-28.5, 16.5, -5", "5, 2");
  probe("a serrated wall", folder / "probed.toml", "12, 17.6, -5", "4, 4");
  probe("a serrated corner", folder / "probed.toml", "27.8, 15.8, -5", "12, 3.2");
  probe("a free-form slope", wavy_face(folder, 80, 80), "15.7, 22, -3", "2, 2");
  probe("a free-form face, under the dead centre", wavy_face(folder, 80, 80), "14, 12, -3", "2, 2");
}

}  // namespace millscape::bench
