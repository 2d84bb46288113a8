#include "tests/support/scans.h"

#include <tbb/parallel_for.h>

#include <cmath>
#include <cstdlib>

#include "tests/support/brute_force.h"
#include "tests/support/dice.h"

namespace millscape::test {

HeightMap map_of(int nx, int ny, const Vec2& step, const std::function<double(double, double)>& height) {
  HeightMap map{Eigen::ArrayXXd(nx, ny), step};
  tbb::parallel_for(0, nx * ny, [&](int i) {
    map.heights(i) = height(map.place(i % nx, 0).x(), map.place(0, i / nx).y());
  });
  return map;
}

HeightMap scan_of(const Scene& scene, const Instrument& instrument) {
  const Vec2 middle = instrument.step * Vec2(instrument.nx, instrument.ny) / 2;
  HeightMap scan =
      map_of(instrument.nx, instrument.ny, Vec2::Constant(instrument.step), [&](double x, double y) {
        const Vec2 own = (Vec2(x, y) - middle).cwiseProduct(Vec2(instrument.mirrored ? -1 : 1, 1));
        const Vec2 place =
            Eigen::Rotation2Dd(radians(instrument.turn_deg)) * own / instrument.scale + Vec2(2.13, 4.4);
        return wall_height(scene, wall_side(scene) * place.x(), place.y()) + 0.007 * x - 0.004 * y + 0.03;
      });
  Dice dice(3);
  for (double& height : scan.heights.reshaped()) {
    height += instrument.noise * std::sqrt(-2 * std::log(dice.between(1e-9, 1))) *
              std::cos(dice.between(0, 2 * std::numbers::pi));
    if (dice.one_in(100)) height = std::nan("");
  }
  return scan;
}

std::filesystem::path sample(const std::string& name) {
  const char* folder = std::getenv("MILLSCAPE_SAMPLES");
  return folder != nullptr && *folder != '\0' ? std::filesystem::path(folder) / name
                                              : std::filesystem::path();
}

}  // namespace millscape::test
