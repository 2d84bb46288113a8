#include "viz/render/pictures.h"

#include <gmock/gmock.h>
#include <vtkImageData.h>
#include <vtkNew.h>
#include <vtkPNGReader.h>

#include "sim/scene/scene_file.h"
#include "tests/support/files.h"
#include "viz/palette.h"

namespace millscape::test {
namespace {

/// A picture, with its origin at the lower left.
class Picture {
 public:
  explicit Picture(const std::filesystem::path& path) {
    reader_->SetFileName(path.c_str());
    reader_->Update();
  }

  [[nodiscard]] Colour at(int x, int y) const {
    Colour colour;
    for (int i = 0; i < 3; ++i)
      colour[i] = reader_->GetOutput()->GetScalarComponentAsDouble(x, y, 0, i) / 255;
    return colour;
  }

  /// The teeth whose colours a line of pixels crosses, in order.
  [[nodiscard]] std::string teeth_along(const Scene& scene, int x, int y, int step_x, int step_y) const {
    std::string teeth;
    for (int i = 0; i < 700; ++i) {
      const Colour hue = at(x + i * step_x, y + i * step_y).normalized();
      for (const char tooth : {'1', '2', '3'}) {
        if ((hue - tooth_colour(scene, 1, tooth - '0').normalized()).norm() < 0.02 && !teeth.ends_with(tooth))
          teeth += tooth;
      }
    }
    return teeth;
  }

 private:
  vtkNew<vtkPNGReader> reader_;
};

Scene draw(const Scratch& scratch, const std::string& name, const std::vector<std::string>& overrides) {
  Simulation simulation(load_scene(source("scenes/" + name + ".toml"), overrides));
  write_pictures(simulation, relief_view(simulation), scratch / "");
  return simulation.scene();
}

// Seen from the cutter with the spindle upwards, an up-milled wall is cut from left to right, and a
// down-milled one from right to left. Each tooth's row lies above the last one's either way.
TEST(Pictures, AreNotMirroredAlongTheFeed) {
  for (const auto& [direction, order] : {std::pair("up", "1231"), std::pair("down", "3213")}) {
    const Scratch scratch;
    const Scene scene = draw(scratch, "smooth", {std::string("cut.direction=") + direction});
    EXPECT_THAT(Picture(scratch / "teeth.png").teeth_along(scene, 140, 300, 1, 0), testing::HasSubstr(order));
  }
}

TEST(Pictures, AreNotMirroredAlongTheAxis) {
  const Scratch scratch;
  const Scene scene = draw(scratch, "paper-0.6", {});
  EXPECT_THAT(Picture(scratch / "teeth.png").teeth_along(scene, 200, 200, 0, 1), testing::HasSubstr("2312"));
}

TEST(Pictures, ShowHalfAMicrometreInTheWholeRangeOfColours) {
  const Scratch scratch;
  draw(scratch, "smooth", {});
  const Picture picture(scratch / "surface.png");
  Interval greens{1, 0};
  for (int x = 200; x < 600; ++x)
    greens = {std::min(greens[0], picture.at(x, 300).y()), std::max(greens[1], picture.at(x, 300).y())};
  EXPECT_LT(greens[0], 0.3);
  EXPECT_GT(greens[1], 0.8);
}

}  // namespace
}  // namespace millscape::test
