#include <gtest/gtest.h>
#include <openvdb/openvdb.h>

#include "tests/support/files.h"

namespace millscape::test {
namespace {

TEST(Vdb, OpenVdbReadsTheLevelSetInTheSolidsFrame) {
  const Scratch scratch;
  const Ran ran = millscape(
      {"run", source("scenes/smooth.toml"), "--write", "vdb", "--out", scratch / "", "--timings", "--json"});
  EXPECT_GT(ran.json()["timing_s"]["carve"], 0);

  openvdb::initialize();
  openvdb::io::File file(scratch / "workpiece.vdb");
  file.open(false);
  const auto grid = openvdb::gridPtrCast<openvdb::FloatGrid>(file.readGrid("workpiece"));
  EXPECT_EQ(grid->getGridClass(), openvdb::GRID_LEVEL_SET);
  // The material lies below the down-milled wall at Y = 0.
  for (const auto& [y, distance] :
       {std::pair(0.015, 0.015), {-0.005, -0.005}, {-0.245, -0.03}, {0.305, 0.03}, {-0.495, -0.005}}) {
    const auto voxel = grid->transform().worldToIndexCellCentered({1.005, y, 2.005});
    EXPECT_NEAR(grid->tree().getValue(voxel), distance, 6e-4) << y;
  }
}

}  // namespace
}  // namespace millscape::test
