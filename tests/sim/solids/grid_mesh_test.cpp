#include "sim/solids/grid/grid_mesh.h"

#include <set>

#include "sim/blanks/mesh_solid.h"
#include "sim/solids/grid/contour.h"
#include "sim/stock/level_set_grid.h"
#include "tests/support/blocky_solid.h"
#include "tests/support/dice.h"
#include "tests/support/solids.h"

namespace millscape::test {
namespace {

TEST(Contour, IsClosedRoundVoxelsOfRandomSigns) {
  Stock stock({Box(Vec3::Zero(), Vec3::Ones())}, 0.05);
  stock.carve({});
  Dice dice(2);
  auto values = stock.level_set().grid().vdb->getAccessor();
  for (const openvdb::Coord& voxel : openvdb::CoordBBox({0, 0, 0}, {19, 19, 19}))
    values.setValue(voxel, static_cast<float>(dice.between(-0.1, 0.1)));

  std::set<std::pair<int, int>> edges;
  const FittedMesh mesh = contour(CarvedSurface(stock, 1e-3));
  for (const auto& [a, b, c] : mesh.triangles)
    ASSERT_TRUE(edges.emplace(a, b).second && edges.emplace(b, c).second && edges.emplace(c, a).second);
  for (const auto& [from, to] : edges) ASSERT_TRUE(edges.contains({to, from}));
  EXPECT_GT(mesh.triangles.size(), 20'000);
}

TEST(GridMesh, KeepsTheCornersOfATurnedBlockWithAPocket) {
  const BlockySolid block{{{{0, 0.5, 1.5, 2}, {0, 0.6, 1}, {0, 0.4, 1, 1.5}}},
                          [](const Vec3& at) { return (at - Vec3(1, 0.8, 0.7)).norm() > 0.1; }};
  std::vector<Facet> facets = block.facets();
  const Eigen::AngleAxisd turn(0.7, Vec3(1, 2, 3).normalized());
  for (Facet& facet : facets) {
    for (Vec3& corner : facet) corner = turn * corner;
  }
  const auto solid = mesh_solid(facets);
  Stock stock({solid->bounds, solid}, 0.04);
  stock.carve({});
  const auto [mesh, tolerance, volume, crossed] = grid_mesh(stock, 1e-4);

  EXPECT_TRUE(is_sound_solid(mesh));
  EXPECT_NEAR(mesh.volume(), 3 - 1 * 0.4 * 0.6, 1e-5);
  EXPECT_LT(tolerance, 1e-3);
  EXPECT_LT(mesh.triangles.size(), 500);
  for (int corner = 0; corner < 8; ++corner) {
    for (const Box& box : {Box(Vec3::Zero(), Vec3(2, 1, 1.5)), Box(Vec3(0.5, 0.6, 0.4), Vec3(1.5, 1, 1))}) {
      const Eigen::Vector3f wanted = (turn * box.corner(static_cast<Box::CornerType>(corner))).cast<float>();
      EXPECT_TRUE(std::ranges::any_of(mesh.points, [&](const Eigen::Vector3f& point) {
        return (point - wanted).norm() < 1e-3;
      })) << wanted.transpose();
    }
  }
}

}  // namespace
}  // namespace millscape::test
