#include <gmock/gmock.h>
#include <vtkCellData.h>
#include <vtkNew.h>
#include <vtkPointData.h>
#include <vtkPolyData.h>
#include <vtkXMLPolyDataReader.h>

#include "sim/scene/scene_file.h"
#include "sim/tables/table.h"
#include "tests/support/brute_force.h"
#include "tests/support/files.h"
#include "tests/support/solids.h"

namespace millscape::test {
namespace {

namespace fs = std::filesystem;
using testing::ContainsRegex;
using testing::HasSubstr;

class RunCommand : public testing::Test {
 protected:
  std::vector<std::string> arguments(std::vector<std::string> more) {
    more.insert(more.begin(), {"run", scene, "--out", out, "--json"});
    return more;
  }

  Scratch scratch;
  fs::path scene = source("scenes/paper-0.6.toml");
  fs::path out = scratch / "out";
};

TEST_F(RunCommand, WritesItsFilesWithNoDisplay) {
  const Ran ran = millscape(arguments({}));
  ASSERT_EQ(ran.status, 0) << ran.err;
  EXPECT_EQ(ran.err, "");
  EXPECT_EQ(ran.out, contents(out / "report.json"));
  for (const char* name : {"surface.png", "teeth.png", "chips.png", "workpiece.stl", "surface.vtp",
                           "cells.csv", "chips/tooth-3.stl"}) {
    EXPECT_GT(fs::file_size(out / name), 1000) << name;
  }
  EXPECT_LT(fs::file_size(out / "workpiece.stl"), 10e6);
  EXPECT_FALSE(ran.json().contains("timing_s"));
  // 10 revolutions of 10 rows, of which the first and last are halves.
  EXPECT_EQ(Table(out / "cells.csv").row_count(), 100);
}

TEST_F(RunCommand, StlFilesAreSoundWhenReadBack) {
  scene = source("tests/reference/benchmark.toml");
  const Json report = millscape(arguments({"--write", "stl,chips"})).json();
  const Mesh workpiece = read_stl(out / "workpiece.stl");
  EXPECT_TRUE(is_sound_solid(workpiece));
  EXPECT_NEAR(workpiece.volume(), 31.8963, 0.0318);
  EXPECT_NEAR(report["workpiece"]["volume_mm3"], 31.8963, 0.0318);
  // The summits are not cut off. This wall is down-milled, so its heights run along +Y.
  const float highest =
      std::ranges::max(workpiece.points, {}, [](const auto& point) { return point.y(); }).y();
  EXPECT_NEAR(1000 * highest, report["surface"]["highest"]["height_um"],
              1000 * report["workpiece"]["mesh_tolerance_mm"].get<double>());

  for (const char* name : {"workpiece.stl", "chips/tooth-2.stl"}) {
    const std::string verdict = shell("admesh " + shell_word(out / name)).out;
    EXPECT_THAT(verdict, ContainsRegex("Total disconnected facets +: +0 ")) << name;
    EXPECT_THAT(verdict, ContainsRegex("Degenerate facets +: +0\n")) << name;
    EXPECT_THAT(verdict, ContainsRegex("Facets reversed +: +0\n")) << name;
  }
}

TEST_F(RunCommand, TheMeshToleranceSetsTheSizeButNotTheVolume) {
  const Json fine = millscape(arguments({"--write", "stl"})).json();
  const auto fine_size = fs::file_size(out / "workpiece.stl");
  const Json coarse = millscape(arguments({"--write", "stl", "--set", "mesh.tolerance='20 um'"})).json();
  EXPECT_LT(fs::file_size(out / "workpiece.stl"), fine_size * 0.7);
  EXPECT_EQ(coarse["workpiece"]["volume_mm3"], fine["workpiece"]["volume_mm3"]);
}

TEST_F(RunCommand, TheVtpHoldsHeightsAndTeeth) {
  ASSERT_EQ(millscape(arguments({"--write", "vtp"})).status, 0);
  vtkNew<vtkXMLPolyDataReader> reader;
  reader->SetFileName((out / "surface.vtp").c_str());
  reader->Update();
  vtkPolyData& data = *reader->GetOutput();
  const Scene read = load_scene(scene);
  ASSERT_GT(data.GetNumberOfPoints(), 1000);
  for (vtkIdType i = 0; i < data.GetNumberOfPoints(); i += 97) {
    const double* point = data.GetPoint(i);
    ASSERT_NEAR(data.GetPointData()->GetArray("height_um")->GetTuple1(i),
                1000 * wall_height(read, point[0], point[2]), 0.01);
  }
  EXPECT_EQ(data.GetCellData()->GetArray("tooth")->GetRange()[0], 1);
  EXPECT_EQ(data.GetCellData()->GetArray("tooth")->GetRange()[1], 3);
}

TEST_F(RunCommand, FiguresDependOnNeitherFilesVoxelsNorThreads) {
  const Json bare = millscape(arguments({"--write", "none"})).json();
  EXPECT_FALSE(fs::exists(out));
  EXPECT_FALSE(bare.contains("workpiece"));
  const Json full = millscape(arguments({"--write", "stl", "--threads", "1"})).json();
  const std::string stl = contents(out / "workpiece.stl");
  for (const char* key : {"surface", "cells", "chips"}) EXPECT_EQ(full[key], bare[key]);
  EXPECT_EQ(millscape(arguments({"--write", "stl", "--set", "grid.voxel=0.04"})).json()["workpiece"],
            full["workpiece"]);
  ASSERT_EQ(millscape(arguments({"--write", "stl", "--threads", "2"})).status, 0);
  EXPECT_TRUE(contents(out / "workpiece.stl") == stl);
}

TEST_F(RunCommand, WithoutXvfbItWritesTheRestAndSaysWhatToInstall) {
  const Ran ran = shell("PATH=/nonexistent " + command_line(arguments({"--write", "png,stl"})));
  EXPECT_EQ(ran.status, 0);
  EXPECT_THAT(ran.err, HasSubstr("apt install xvfb"));
  EXPECT_TRUE(fs::exists(out / "workpiece.stl"));
  EXPECT_FALSE(fs::exists(out / "surface.png"));
}

TEST_F(RunCommand, ADeadDisplayFallsBackOnAPrivateOneThatThenEnds) {
  // The stand-in notes its process's number, and then becomes the real server.
  const fs::path wrapper =
      scratch.write("Xvfb", "#!/bin/sh\necho $$ >\"$0.pid\"\nPATH=${PATH#*:} exec Xvfb \"$@\"\n");
  fs::permissions(wrapper, fs::perms::owner_all);
  const Ran ran = shell("DISPLAY=none PATH=" + shell_word(scratch / "") + ":$PATH " +
                        command_line(arguments({"--write", "png"})));
  EXPECT_EQ(ran.status, 0) << ran.err;
  EXPECT_TRUE(fs::exists(out / "surface.png"));
  EXPECT_FALSE(fs::exists("/proc/" + std::to_string(std::stoi(contents(scratch / "Xvfb.pid")))));
}

TEST_F(RunCommand, AFullDiskLeavesEarlierResultsWhole) {
  const std::string report = millscape(arguments({"--write", "stl"})).out;
  const std::string stl = contents(out / "workpiece.stl");
  for (const char* kind : {"stl", "vtp", "vdb", "png"}) {
    const Ran ran = shell("ulimit -f 100; " +
                          command_line(arguments({"--write", kind, "--set", "cut.feed_per_rev=0.7"})));
    EXPECT_EQ(ran.status, 1) << kind;
    EXPECT_THAT(ran.err, HasSubstr("cannot write")) << kind;
  }
  EXPECT_EQ(contents(out / "report.json"), report);
  EXPECT_TRUE(contents(out / "workpiece.stl") == stl);
  EXPECT_EQ(std::distance(fs::directory_iterator(out), {}), 4);
}

TEST_F(RunCommand, SaysWhichFilesAreFromAnEarlierRun) {
  millscape(arguments({"--write", "stl"}));
  const auto theirs = scratch.write("out/notes.txt", "mine");
  for (int again = 0; again < 2; ++again) {
    const Ran ran = millscape(arguments({"--write", "vtp"}));
    EXPECT_EQ(ran.json()["earlier_files"], Json{"workpiece.stl"});
    EXPECT_THAT(ran.err, HasSubstr("earlier run: workpiece.stl"));
  }
  EXPECT_EQ(contents(theirs), "mine");
}

TEST_F(RunCommand, ALongRunShowsProgressOnATerminalAndEndsOnAnInterrupt) {
  // `script` gives it a terminal. No machine meshes a wall of 4 m in four seconds.
  const std::string long_run =
      command_line(arguments({"--write", "stl", "--threads", "1", "--set", "stock.length=4000", "--set",
                              "cut.axial_depth=40", "--set", "grid.voxel=0.1"}));
  const Ran ran = shell("script -qec " + shell_word("timeout --preserve-status -s INT 4 " + long_run) +
                        " /dev/null </dev/null");
  EXPECT_EQ(ran.status, 130);
  EXPECT_THAT(ran.out, ContainsRegex("[0-9] s: [a-z]+"));
  EXPECT_FALSE(fs::exists(out / "report.json"));
}

TEST_F(RunCommand, WritesEachProbesFilesUnderASafeName) {
  const Ran ran = millscape(arguments(
      {"--set", "probe=[{name='../<b>', at=[3, 0, 4], size=[2, 2]}]", "--write", "png,x3p,html", "--json"}));
  ASSERT_EQ(ran.status, 0) << ran.err;
  EXPECT_EQ(ran.json()["probes"][0]["name"], "../<b>");
  for (const char* name : {"____b_.png", "____b_.csv"})
    EXPECT_GT(fs::file_size(out / "probes" / name), 100) << name;
  EXPECT_THAT(
      millscape({"measure", out / "probes/____b_.x3p", "--level", "none", "--write", "none", "--json"})
          .json()["Sa_um"],
      is_about(ran.json()["probes"][0]["surface"]["Sa_um"], 0.01));
  EXPECT_EQ(contents(out / "report.html").find("../<b>"), std::string::npos);
}

TEST_F(RunCommand, BadInputExitsWithTwoAndPrintsNoResult) {
  for (const auto& bad : std::vector<std::vector<std::string>>{{"--set", "cutter.teth=3"},
                                                               {"--write", "jpeg"},
                                                               {"--threads", "0"},
                                                               {"--fast"},
                                                               {"--set", "grid.voxel=1e-5"}}) {
    const Ran ran = millscape(arguments(bad));
    EXPECT_EQ(ran.status, 2) << bad.back();
    EXPECT_EQ(ran.out, "");
    EXPECT_NE(ran.err, "");
  }
  EXPECT_FALSE(fs::exists(out));
}

}  // namespace
}  // namespace millscape::test
