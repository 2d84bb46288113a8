#include <fmt/core.h>

#include <cmath>
#include <numbers>

#include "sim/metrology/calibration/steady_cut.h"
#include "sim/scene/scene_file.h"
#include "tests/support/dice.h"
#include "tests/support/files.h"
#include "tests/support/scans.h"

namespace millscape::test {
namespace {

using std::numbers::pi;

/// A tenth of a second of the textbook's force in the slot scene, with straight teeth, as a dynamometer's
/// software saves it.
std::string textbook_record(double feed) {
  std::string text = "DynoWare,Version 2\nSampling rate [Hz]:,36000\nCycles:,1\nTime,Fx,Fy,Fz\ns,N,N,kN\n";
  for (int i = 0; i <= 3600; ++i) {
    const double angle = std::fmod(radians(i + 40.5), pi);
    const Vec3 parts = 3 * (feed * std::sin(angle) * Vec3(800, 300, 100) + Vec3(20, 25, 5));
    const Vec2 force = Eigen::Rotation2Dd(-angle) * -parts.head<2>();
    text += fmt::format("{},{},{},{}\n", i / 36000.0, -force.y(), force.x(), parts.z() / 1000);
  }
  return text;
}

TEST(Calibrate, RecoversTheCoefficientsOfTheTextbooksForce) {
  const Scratch scratch;
  std::vector<std::string> arguments{"calibrate",
                                     source("scenes/slot.toml"),
                                     scratch.write("a.csv", textbook_record(0.04)),
                                     scratch.write("b.csv", textbook_record(0.1)),
                                     "--feed-per-tooth",
                                     "0.04,100um",
                                     "--set",
                                     "cutter.helix=0",
                                     "--out",
                                     scratch / "out",
                                     "--json"};
  EXPECT_THAT(millscape(arguments).err, testing::HasSubstr("--axes"));
  arguments.emplace_back("--axes=Fy,-Fx,Fz");
  const Json found = millscape(arguments).json();
  for (const auto& [key, value] :
       {std::pair("Ktc", 800), {"Krc", 300}, {"Kac", 100}, {"Kte", 20}, {"Kre", 25}, {"Kae", 5}})
    EXPECT_THAT(found["material"][key], is_about(value, 0.012)) << key;
  EXPECT_LT(found["cuts"][1]["rms_error_percent_of_peak"].get<double>(), 4);
  EXPECT_EQ(load_scene(scratch / "out/calibrated.toml").material.value_or(Material{})["Ktc"],
            found["material"]["Ktc"]);
}

TEST(Samples, CalibrateNearThePublishedCoefficients) {
  if (sample("").empty()) GTEST_SKIP() << "MILLSCAPE_SAMPLES is not set";
  const Json found = millscape({"calibrate", source("scenes/slot.toml"), sample("forces/conditions.csv"),
                                "--axes", "Fy,Fx,Fz", "--write", "none", "--json"})
                         .json();
  // The line through the three records' mean Y, by the closed form; and the published fit to five.
  EXPECT_THAT(found["material"]["Ktc"], is_about(4 * (210.739 - 63.018) / 0.1 / 6, 0.005));
  for (const auto& [key, value] : {std::pair("Ktc", 958.86), {"Krc", 250.86}, {"Kac", 146.36}})
    EXPECT_THAT(found["material"][key], is_about(value, 0.03));
}

/// What a dynamometer makes of a cut at 6000 rpm, sampled at 10 kHz, with noise.
struct Recording {
  double air_before_s = 0;
  double ramp_s = 0;  ///< For the cutter to enter, and to leave.
  double steady_s = 1;
  double air_after_s = 0;
  double ripple = 1;  ///< Of the teeth, over the mean.
  Vec3 offset = Vec3::Zero();
  Vec3 drift_per_s = Vec3::Zero();
  double noise = 5;
  Vec3 mean{-80, 200, 60};

  [[nodiscard]] ForceRecord record() const {
    const double end_s = air_before_s + 2 * ramp_s + steady_s;
    const auto count = std::lround(1e4 * (end_s + air_after_s));
    ForceRecord made{"made", Eigen::Matrix3Xd(3, count),
                     Eigen::VectorXd::LinSpaced(count, 0, static_cast<double>(count - 1) / 1e4)};
    Dice dice(4);
    for (Eigen::Index i = 0; i < count; ++i) {
      const double time = made.time_s[i];
      const double share =
          std::clamp((std::min(time - air_before_s, end_s - time) + 1e-6) / (ramp_s + 1e-9), 0.0, 1.0);
      made.force.col(i) = mean * share * (1 + ripple * std::sin(400 * pi * time)) + offset +
                          time * drift_per_s + Vec3::NullaryExpr([&] { return dice.between(-noise, noise); });
    }
    return made;
  }
};

Vec3 steady_mean(const ForceRecord& record, const SteadyCut& steady) {
  return (record.force - steady.zero).middleCols(steady.first, steady.count).rowwise().mean();
}

TEST(SteadyCut, IsFoundBetweenAirAndRampsAndLosesTheZeroAndItsDrift) {
  const Cut cut = load_scene(source("scenes/slot.toml")).last_cut();
  const Vec3 offset(40, -30, 90);
  const Vec3 drift(5, 12, -20);
  int number = 0;
  for (const Recording& recording : std::vector<Recording>{{},
                                                           {.ripple = 0},
                                                           {0.25, 0, 1, 0.25},
                                                           {0.253, 0, 1, 0},
                                                           {0, 0, 1, 0.4},
                                                           {3, 0, 0.2, 3},
                                                           {0.25, 0.5, 1, 0.25},
                                                           {0, 0.5, 1, 0},
                                                           {0.5, 0.3, 1, 0.5, 1, offset},
                                                           {0.5, 0.3, 1, 0, 1, offset},
                                                           {0.5, 0.3, 1, 0.5, 1, offset, drift},
                                                           {0.3, 0.2, 1, 0.3, 0, offset / 4, drift / 4},
                                                           {0.3, 1.5, 0.8, 0.3, 1, offset, drift}}) {
    SCOPED_TRACE(++number);
    ForceRecord record = recording.record();
    const SteadyCut steady = steady_cut(record, cut, {});
    EXPECT_LT((steady_mean(record, steady) - recording.mean).norm(), 0.005 * recording.mean.norm());
    EXPECT_GT(steady.count, 7000 * recording.steady_s);
    EXPECT_EQ(steady.count % 100, 0);
    if (recording.ripple == 0 || recording.steady_s < 1) continue;
    record.time_s.resize(0);
    EXPECT_LT((steady_mean(record, steady_cut(record, cut, {})) - recording.mean).norm(),
              0.01 * recording.mean.norm());
  }
}

TEST(SteadyCut, FindsItsZeroUnderNoiseALargeOffsetOrAnAmplifiersReset) {
  const Cut cut = load_scene(source("scenes/slot.toml")).last_cut();
  const Recording plain{0.5, 0, 1, 0.5, 1, {40, -30, 90}};
  std::vector<ForceRecord> records{Recording{0.5, 0, 1, 0.5, 1, plain.offset, {0, 0, 0}, 100}.record(),
                                   Recording{0.5, 0, 1, 0.5, 1, 20 * plain.offset, {0, 200, 0}}.record(),
                                   plain.record(), plain.record()};
  records[2].force.leftCols(1030).setZero();
  records[3].force.rightCols(2000).setZero();
  for (const ForceRecord& record : records) {
    const SteadyCut steady = steady_cut(record, cut, {});
    EXPECT_LT((steady_mean(record, steady) - plain.mean).norm(), 3);
    EXPECT_THAT(steady.warnings, testing::IsEmpty());
  }
}

TEST(SteadyCut, WarnsOfAirInANamedPartAndOfAForceThatIsNotTheCuts) {
  const Cut cut = load_scene(source("scenes/slot.toml")).last_cut();
  ForceRecord record = Recording{.air_before_s = 0.5, .air_after_s = 0.5, .noise = 12}.record();
  EXPECT_THAT(steady_cut(record, cut, {0.4, 1.4}).warnings,
              testing::ElementsAre(testing::HasSubstr("10% of")));
  record.force.middleCols(2000, 16000).row(1).array() += 30;
  EXPECT_THAT(steady_cut(record, cut, {}).warnings, testing::ElementsAre(testing::HasSubstr("reads 30 N")));
}

TEST(SteadyCut, MayBeNamedAndWarnsOfADriftThatNoAirShows) {
  const Cut cut = load_scene(source("scenes/slot.toml")).last_cut();
  const Recording offset{0.5, 0.3, 1, 0.5, 1, {40, -30, 90}};
  const SteadyCut named = steady_cut(offset.record(), cut, {0.9, 1.205});
  EXPECT_EQ(std::pair(named.first, named.count), std::pair(9000L, 3000L));
  EXPECT_LT((steady_mean(offset.record(), named) - offset.mean).norm(), 1);
  EXPECT_THAT([&] { steady_cut(offset.record(), cut, {7, 8}); }, is_refused_with("--from"));
  EXPECT_THAT(steady_cut(Recording{.drift_per_s = {0, 60, 0}}.record(), cut, {}).warnings,
              testing::ElementsAre(testing::HasSubstr("drifts")));
}

TEST(SteadyCut, WarnsOfClippedSamplesOnlyWhereThereAreSome) {
  const Cut cut = load_scene(source("scenes/slot.toml")).last_cut();
  const ForceRecord record = Recording{}.record();
  Dice dice(7);
  for (const auto& [limit, noise] : {std::pair(1e9, 0.0), {381.37, 0.0}, {360.0, 0.5}}) {
    std::string text = "t (s),Fx (N),Fy (N),Fz (N)\n";
    for (Eigen::Index i = 0; i < record.force.cols(); ++i)
      text +=
          fmt::format("{},{:.1f},{:.2f},{:.0f}\n", record.time_s[i], record.force(0, i),
                      std::min(record.force(1, i), limit) + noise * dice.between(-1, 1), record.force(2, i));
    const auto warnings =
        steady_cut(read_force_record(Table(text, "made"), {"Fx", "Fy", "Fz"}, {}), cut, {}).warnings;
    EXPECT_THAT(warnings,
                testing::Conditional(limit < 1e9,
                                     testing::ElementsAre(testing::HasSubstr("Fy (N) seems to be clipped")),
                                     testing::IsEmpty()));
  }
}

}  // namespace
}  // namespace millscape::test
