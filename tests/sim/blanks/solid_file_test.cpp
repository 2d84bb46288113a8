#include <openvdb/openvdb.h>
#include <openvdb/tools/LevelSetSphere.h>

#include <regex>

#include "sim/blanks/solid_file.h"
#include "sim/scene/scene_file.h"
#include "sim/scene/scene_json.h"
#include "tests/support/blocky_solid.h"
#include "tests/support/dice.h"
#include "tests/support/files.h"

namespace millscape::test {
namespace {

std::vector<Facet> box_facets(const Vec3& from, const Vec3& to) {
  return BlockySolid{{{{from.x(), to.x()}, {from.y(), to.y()}, {from.z(), to.z()}}}}.facets();
}

std::vector<Facet> flipped(std::vector<Facet> facets) {
  for (Facet& facet : facets) std::swap(facet[0], facet[1]);
  return facets;
}

std::vector<Facet> joined(std::vector<Facet> facets, const std::vector<Facet>& more) {
  facets.insert(facets.end(), more.begin(), more.end());
  return facets;
}

double length_within(const Solid& solid, const Ray& ray) {
  double length = 0;
  for (const MaterialSpan& span : solid.spans(ray, {-100, 100})) length += length_of(span.t);
  return length;
}

class SolidFile : public testing::Test {
 protected:
  [[nodiscard]] std::shared_ptr<const Solid> read(const std::string& bytes, std::optional<double> unit = {}) {
    return read_solid(scratch.write(std::to_string(++files) + ".stl", bytes), unit);
  }
  [[nodiscard]] std::filesystem::path write_vdb(const openvdb::GridCPtrVec& grids) {
    openvdb::initialize();
    const std::filesystem::path path = scratch / (std::to_string(++files) + ".vdb");
    openvdb::io::File(path).write(grids);
    return path;
  }
  [[nodiscard]] Scene scene_on(const std::string& bytes, std::vector<std::string> settings = {}) {
    settings.push_back("stock.file=" + scratch.write(std::to_string(++files) + ".stl", bytes).string());
    return load_scene(source("tests/reference/benchmark.toml"), settings);
  }

  Scratch scratch;
  int files = 0;
  std::vector<Facet> box = box_facets({1, 2, 3}, {7, 3.5, 12});
};

TEST(MeshSolid, RaysAlongEdgesAndThroughCornersCountEachShellOnce) {
  const auto solid = mesh_solid(BlockySolid{{{{0, 1, 2, 3}, {0, 1, 2, 3}, {0, 1, 2, 3}}}}.facets());
  for (const Vec3& origin : {Vec3(1, 1, 1), Vec3(2, 1.5, 1), Vec3(1.5, 1.5, 1.5)}) {
    for (int axis = 0; axis < 3; ++axis)
      EXPECT_DOUBLE_EQ(length_within(*solid, {origin, Vec3::Unit(axis)}), 3);
  }
  EXPECT_NEAR(length_within(*solid, {Vec3::Zero(), Vec3::Ones().normalized()}), std::sqrt(27), 1e-12);
}

TEST(MeshSolid, DistancesAreThoseOfAHollowBox) {
  const Box outer(Vec3::Zero(), Vec3(4, 3, 2));
  const Box inner(Vec3(1, 1, 0.5), Vec3(2, 2, 1.5));
  const auto solid =
      mesh_solid(joined(box_facets(outer.min(), outer.max()), flipped(box_facets(inner.min(), inner.max()))));
  const auto from_box = [](const Box& box, const Vec3& point) {
    return box.contains(point) ? (box.min() - point).cwiseMax(point - box.max()).maxCoeff()
                               : box.exteriorDistance(point);
  };
  const Lattice lattice{Vec3::Constant(-0.43), 0.61, 8};
  std::vector<float> values(512);
  solid->distances(lattice, 0.7, values);
  for (int index = 0; index < 512; ++index) {
    const Vec3 point = lattice.point(index);
    const double expected = std::clamp(std::max(from_box(outer, point), -from_box(inner, point)), -0.7, 0.7);
    ASSERT_NEAR(values[index], expected, 1e-6) << index;
    ASSERT_NEAR(solid->distance(point, 0.7).distance, expected, 1e-12) << index;
  }
  EXPECT_EQ(solid->fills(grown(Box(inner.center()), 0.2)), false);
  EXPECT_EQ(solid->fills(grown(Box(Vec3(3, 1.5, 1)), 0.2)), true);
  EXPECT_EQ(solid->fills(inner), std::nullopt);
}

TEST(MeshSolid, ShellsMayTouchAndOverlap) {
  const auto solid =
      mesh_solid(joined(joined(box_facets({0, 0, 0}, {1, 1, 1}), box_facets({1, 0, 0}, {2, 2, 2})),
                        box_facets({1.5, 0, 0}, {3, 1, 1})));
  const MaterialSpans spans = solid->spans({{0, 0.3, 0.4}, Vec3::UnitX()}, {-1, 9});
  ASSERT_EQ(spans.size(), 1);
  EXPECT_NEAR(length_of(spans[0].t), 3, 1e-12);
}

TEST_F(SolidFile, AnStlIsReadHoweverItWasSaved) {
  const std::string text = text_stl(box);
  std::string capitals = text;
  std::ranges::transform(text, capitals.begin(), [](char letter) { return std::toupper(letter); });
  for (const std::string& bytes :
       {binary_stl(box), binary_stl(box) + "\n", text, capitals,
        "\xEF\xBB\xBF" + std::regex_replace(text, std::regex("\n"), "\r\n"),
        std::regex_replace(text, std::regex(R"(\.)"), ","),
        text_stl({box.begin(), box.begin() + 5}) + text_stl({box.begin() + 5, box.end()})}) {
    EXPECT_TRUE(read(bytes)->bounds.isApprox(Box(Vec3(1, 2, 3), Vec3(7, 3.5, 12)))) << bytes;
  }
}

TEST_F(SolidFile, RoundedCornersAndPartedEdgesAreClosed) {
  const auto [a, b, c] = box.back();
  box.back() = {a, (a + b) / 2, c};
  box.push_back({(a + b) / 2, b, c + Vec3::Constant(2e-6)});
  EXPECT_NEAR(length_within(*read(text_stl(box)), {{2, 3, 4}, Vec3::UnitZ()}), 9, 1e-5);
}

TEST_F(SolidFile, ABrokenMeshIsRefusedWithItsFault) {
  std::vector<Facet> one_flipped = box;
  std::swap(one_flipped[3][0], one_flipped[3][1]);
  const std::string binary = binary_stl(box);
  const std::string text = text_stl(box);
  for (const auto& [bytes, words] : std::vector<std::pair<std::string, std::string>>{
           {binary_stl({box.begin() + 1, box.end()}), "the mesh is open"},
           {binary_stl(flipped(box)), "the mesh is inside out"},
           {binary_stl(one_flipped), "neighbours face opposite ways"},
           {binary_stl(joined(box, flipped(box_facets({20, 0, 0}, {21, 1, 1})))),
            "a part of the mesh is inside out"},
           {binary_stl(joined({box[0]}, flipped({box[0]}))), "enclose nothing"},
           {binary.substr(0, binary.size() - 60), "cut short"},
           {text.substr(0, text.rfind("vertex")), "cut short"},
           {std::regex_replace(text, std::regex("7.000000e.00"), "seven"), "three numbers"},
           {binary_stl(box, "CAD UNITS=in"), R"(set unit = "in")"},
           {"ISO-10303-21;", "Export the part as STL"}}) {
    EXPECT_THAT([&] { std::ignore = read(bytes); }, is_refused_with(".stl", words));
  }
}

TEST_F(SolidFile, AFileInOtherUnitsIsNamedWithItsSizeAndTheRemedy) {
  for (Facet& facet : box) {
    for (Vec3& corner : facet) corner /= 25.4;
  }
  EXPECT_THAT([&] { std::ignore = scene_on(binary_stl(box)); },
              is_refused_with("stock.file", "0.23622 × 0.059055 × 0.354331 mm", "stock.unit"));
  const Scene scene = scene_on(text_stl(box), {"stock.unit=in"});
  EXPECT_THAT(scene.stock, testing::FieldsAre(6, 1.5, 9, 0));
  EXPECT_EQ(scene_json(parse_scene(scene_toml(scene))), scene_json(scene));
  EXPECT_THAT([&] { std::ignore = scene_on(text_stl(box), {"stock.length=3"}); },
              is_refused_with("stock.length", "together with stock.file"));
}

TEST_F(SolidFile, ALevelSetIsTheSphereThatOpenVdbMade) {
  const auto sphere = openvdb::tools::createLevelSetSphere<openvdb::FloatGrid>(1, {3, -2, 0.5}, 0.05F);
  const auto solid = read_solid(write_vdb({sphere}), 2);
  const Vec3 centre(6, -4, 1);
  EXPECT_LT((solid->bounds.min() - (centre - Vec3::Constant(2))).norm(), 1e-3);
  EXPECT_LT((solid->bounds.max() - (centre + Vec3::Constant(2))).norm(), 1e-3);
  Dice dice(1);
  for (int i = 0; i < 50; ++i) {
    const Vec3 way = Vec3(dice.between(-1, 1), dice.between(-1, 1), dice.between(-1, 1)).normalized();
    const double aside = dice.between(0, 1.5);
    EXPECT_NEAR(length_within(*solid, {centre + aside * way.unitOrthogonal(), way}),
                2 * std::sqrt(4 - aside * aside), solid->precision);
  }
}

TEST_F(SolidFile, AVdbThatIsNoStockIsRefused) {
  const auto sphere = openvdb::tools::createLevelSetSphere<openvdb::FloatGrid>(1, {0, 0, 0}, 0.1F);
  const auto fog = sphere->deepCopy();
  fog->setGridClass(openvdb::GRID_FOG_VOLUME);
  const std::string whole = contents(write_vdb({sphere}));
  EXPECT_THAT([&] { read_solid(write_vdb({fog}), {}); }, is_refused_with("fog volume"));
  EXPECT_THAT(
      [&] {
        read_solid(write_vdb({sphere, sphere->deepCopy()}), {});
      },
      is_refused_with("several level sets"));
  EXPECT_THAT([&] { read_solid(write_vdb({openvdb::createLevelSet<openvdb::FloatGrid>()}), {}); },
              is_refused_with("no surface"));
  for (const size_t size : {size_t{30}, size_t{300}, whole.size() / 2, whole.size() - 9})
    EXPECT_THAT([&] { std::ignore = read(whole.substr(0, size)); }, is_refused_with("cut short"));
}

}  // namespace
}  // namespace millscape::test
