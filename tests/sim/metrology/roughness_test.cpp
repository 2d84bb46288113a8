#include <gmock/gmock.h>

#include <cmath>
#include <numbers>

#include "sim/metrology/texture/filters.h"
#include "sim/metrology/texture/marks.h"
#include "sim/report/measurement.h"
#include "sim/report/report.h"
#include "sim/scene/scene_file.h"
#include "tests/support/dice.h"
#include "tests/support/files.h"
#include "tests/support/scans.h"

namespace millscape::test {
namespace {

using std::numbers::pi;

Json measured(const HeightMap& map, const Filtering& filtering = {}) {
  return Measurement(map, filtering).json;
}

/// One of 1 µm amplitude, which is even about the middle of a whole number of waves, so that levelling leaves
/// it be.
double wave(double place, double wavelength, double step) {
  return 1e-3 * std::cos(2 * pi * (place + step / 2) / wavelength);
}

double cutoff_chosen_for(const HeightMap& profiles) {
  return choose_cutoff(profiles, marks_in(profiles)).length;
}

TEST(Filters, LetHalfThroughAtTheCutoffAndFollowTheGaussianElsewhere) {
  for (const double wavelength : {0.4, 0.8, 2.4}) {
    for (const double step : {0.002, 0.04}) {
      const HeightMap profile = map_of(static_cast<int>(9.6 / step), 1, {step, step},
                                       [&](double x, double) { return std::cos(2 * pi * x / wavelength); });
      EXPECT_NEAR(low_pass(profile, {0.8, 0}).heights(profile.nx() / 2, 0),
                  std::pow(2, -std::pow(0.8 / wavelength, 2)), 1e-5);
    }
  }
}

TEST(Filters, TreatEveryDirectionOfAnAreaAlike) {
  const HeightMap map = map_of(201, 301, {0.02, 0.01}, [](double x, double y) {
    return std::cos(2 * pi * (0.6 * (x - 2) + 0.8 * (y - 1.5)) / 0.8);
  });
  EXPECT_NEAR(low_pass(map, {0.8, 0.8}).heights(100, 150), 0.5, 1e-5);
}

TEST(Filters, LeaveMissingPointsOut) {
  HeightMap map = map_of(200, 100, {0.01, 0.01}, [](double x, double y) { return 5 + 0.1 * x - 0.3 * y; });
  map.heights.block(20, 10, 30, 40) = std::nan("");
  EXPECT_LT(levelled(map).heights.abs().maxCoeff<Eigen::PropagateNumbers>(), 1e-12);
  map.heights = 0 * map.heights + 5;
  const HeightMap smooth = low_pass(map, {0.8, 0.08});
  EXPECT_EQ(smooth.missing(), 1200);
  EXPECT_LT((smooth.heights - 5).abs().maxCoeff<Eigen::PropagateNumbers>(), 1e-9);
}

TEST(Filters, KeepAStylusOutOfAGroovesBottom) {
  const HeightMap groove = map_of(2001, 1, {1e-5, 1e-5}, [](double x, double) { return std::abs(x - 0.01); });
  EXPECT_NEAR(under_stylus(groove.heights, 1e-5, 0.005).minCoeff(), 0.005 * (std::numbers::sqrt2 - 1), 1e-7);
}

TEST(Filters, LetAStylusGiveBackAllThatItCanReach) {
  // A ridge and slopes, with one missing point. The tip's path alone would round the ridge and lift the
  // slopes.
  const auto roof = [](double x, double y) { return -0.5 * std::abs(x - 0.01) + 0.2 * y; };
  HeightMap map = map_of(201, 21, {1e-4, 1e-4}, roof);
  map.heights(30, 5) = std::nan("");
  for (const Eigen::ArrayXXd& traced :
       {under_stylus(map.heights, 1e-4, 0.002), area_under_stylus(map, 0.002)}) {
    EXPECT_LT((traced - map.heights).abs().maxCoeff<Eigen::PropagateNumbers>(), 1e-12);
    EXPECT_EQ(traced.isNaN().count(), 1);
  }
}

TEST(Filters, ThatCannotActAreNotReportedAsApplied) {
  const Filtering fine{.short_cutoff = 0.0025, .stylus_radius = 0.002};
  for (const int rows : {1, 400}) {
    const Measurement measurement(
        map_of(400, rows, {0.01, 0.01}, [](double x, double) { return wave(x, 0.2, 0); }), fine);
    for (const Json& figures : {measurement.json, measurement.json["roughness"]["x"]}) {
      EXPECT_TRUE(figures["short_cutoff_um"].is_null());
      EXPECT_TRUE(figures["stylus_radius_um"].is_null());
    }
    EXPECT_THAT(measurement.cautions(fine),
                testing::ElementsAre(testing::HasSubstr("λs"), testing::HasSubstr("stylus")));
  }
}

TEST(ProfileRoughness, FindsMarksUnderWavinessButNotAFaintRipple) {
  Dice dice(2);
  const auto spacing = [&](double marks, double waves, double wave_height) {
    HeightMap profile = map_of(8000, 1, {0.001, 1}, [&](double x, double) {
      return wave(x, marks, 0) + wave_height * wave(x, waves, 0);
    });
    for (double& height : profile.heights.reshaped()) height += dice.between(-2e-4, 2e-4);
    return marks_in(profile).spacing.value_or(0);
  };
  for (const auto& [marks, waves, height] :
       {std::tuple(0.2, 1.4, 2.0), {0.2, 1.4, 8.0}, {0.3, 2.0, 5.0}, {0.1, 3.1, 12.0}, {0.05, 0.9, 3.0}})
    EXPECT_THAT(spacing(marks, waves, height), is_about(marks, 0.06)) << waves << ' ' << height;
  EXPECT_THAT(spacing(0.02, 0.6, 50), is_about(0.6, 0.02));
  // Three unlike teeth part a pitch into three cells.
  EXPECT_THAT(spacing(0.6, 1.8, 2), is_about(1.8, 0.02));
}

TEST(ProfileRoughness, TakesCuspsForTheMarksAndNamesTheChatterOnThem) {
  for (const auto& [ripple, height] : {std::pair(0.03, 0.3), {0.06, 1.0}, {0.08, 0.5}}) {
    const Json r = measured(map_of(12500, 1, {0.001, 1},
                                   [&](double x, double) {
                                     return 0.04 * std::pow(std::fmod(x / 0.6, 1) - 0.5, 2) +
                                            height * wave(x, ripple, 0);
                                   }),
                            {})["roughness"]["x"];
    EXPECT_EQ(r["cutoff_mm"], 2.5) << ripple;
    EXPECT_THAT(r["cutoff_reason"].get<std::string>(), testing::HasSubstr("a ripple")) << ripple;
  }
}

TEST(ProfileRoughness, GivesAsWavinessWhatTheCutoffTakesAway) {
  const Json r =
      measured(map_of(12000, 1, {0.001, 1},
                      [](double x, double) { return wave(x, 0.05, 0.001) + 3 * wave(x, 2, 0.001); }),
               {.cutoff = 0.8})["roughness"]["x"];
  const double passed = 3 * std::pow(2, -0.16);
  EXPECT_THAT(r["Wt_um"], is_about(2 * passed, 1e-3));
  EXPECT_THAT(r["Wa_um"], is_about(2 / pi * passed, 1e-3));
}

TEST(ProfileRoughness, GivesOneSpacingWhicheverWayATraceRuns) {
  Dice dice(5);
  for (int trial = 0; trial < 10; ++trial) {
    HeightMap trace = low_pass(
        {Eigen::ArrayXXd::NullaryExpr(4800, 1, [&] { return dice.between(-0.01, 0.01); }), {0.001, 1}},
        {0.3, 0});
    const Json forwards = measured(trace, {.cutoff = 0.8})["roughness"]["x"];
    trace.heights.reverseInPlace();
    EXPECT_THAT(measured(trace, {.cutoff = 0.8})["roughness"]["x"]["RSm_um"],
                is_about(forwards["RSm_um"], 1e-4));
  }
}

TEST(Iso21920, TakesItsClassFromTheLimit) {
  for (const auto& [limit, name, cutoff, short_um] : {std::tuple("Ra 0.02", "Sc1", 0.08, 2.5),
                                                      {"Ra 0,1", "Sc2", 0.25, 2.5},
                                                      {"Ra2", "Sc3", 0.8, 2.5},
                                                      {"U Ra 3.2", "Sc4", 2.5, 8},
                                                      {"Rz 16 um", "Sc3", 0.8, 2.5},
                                                      {"rz 25", "Sc4", 2.5, 8},
                                                      {"Rz 100", "Sc5", 8, 25}}) {
    Simulation simulation(
        load_scene(source("scenes/smooth.toml"),
                   {"roughness.standard=ISO 21920", std::string("roughness.limit=") + limit}));
    const Json r = traces_json(*simulation.roughness(1));
    EXPECT_EQ(r["setting_class"], name);
    EXPECT_EQ(r["cutoff_mm"], cutoff);
    EXPECT_EQ(r["short_cutoff_um"], short_um);
    EXPECT_THAT(r["evaluation_length_mm"], is_about(5 * cutoff, 1e-9));
  }
  for (const std::vector<std::string>& settings :
       std::vector<std::vector<std::string>>{{"roughness.standard=ISO 21920"},
                                             {"roughness.limit=Ra 3.2"},
                                             {"roughness.standard=ISO 21920", "roughness.limit=Rq 1"}})
    EXPECT_THAT([&] { load_scene(source("scenes/smooth.toml"), settings); },
                is_refused_with("roughness.limit"));
}

TEST(Iso21920, CountsAHillOnlyInTheSectionThatHoldsItsPeak) {
  // Five sections of ten whole waves. One hill is five times as high, and has its peak just before the first
  // border.
  const auto height = [](double x, double) {
    const double phase = (x - 0.995) / 0.1;
    return 1e-3 * std::cos(2 * pi * phase) *
           (std::abs(phase) < 0.25 || std::abs(phase - 15.5) < 0.25 ? 5 : 1);
  };
  Filtering filtering{.cutoff = 0, .levels = false};
  const HeightMap profile = map_of(50'000, 1, {1e-4, 1}, height);
  EXPECT_THAT(measured(profile, filtering)["roughness"]["x"]["Rp_um"],
              is_about((5 + 5 * std::cos(pi / 10) + 3) / 5, 1e-3));
  filtering.standard = Standard::iso_21920;
  const Json r = measured(profile, filtering)["roughness"]["x"];
  EXPECT_THAT(r["Rp_um"], is_about(9.0 / 5, 1e-3));
  EXPECT_THAT(r["Rz_um"], is_about(18.0 / 5, 1e-3));
}

TEST(ProfileRoughness, OfASine) {
  const Json r =
      measured(map_of(12000, 1, {0.0005, 1}, [](double x, double) { return wave(x, 0.1, 0.0005); }),
               {.cutoff = 0.8, .short_cutoff = 0})["roughness"]["x"];
  EXPECT_THAT(r["Ra_um"], is_about(2 / pi, 1e-3));
  EXPECT_THAT(r["Rq_um"], is_about(std::sqrt(0.5), 1e-3));
  EXPECT_THAT(r["Rz_um"], is_about(2, 1e-3));
  EXPECT_THAT(r["Rt_um"], is_about(2, 1e-3));
  EXPECT_NEAR(r["Rsk"], 0, 1e-3);
  EXPECT_THAT(r["Rku"], is_about(1.5, 1e-3));
  EXPECT_THAT(r["RSm_um"], is_about(100, 1e-3));
  EXPECT_EQ(r["evaluation_length_mm"], 4);
}

TEST(ProfileRoughness, OfRampsIsAllCore) {
  const auto ramps = [](double x, double) { return 4e-3 * std::abs(std::remainder(x / 0.05, 1)); };
  const Json r =
      measured(map_of(48000, 1, {0.0001, 1}, ramps), {.cutoff = 0.8, .short_cutoff = 0})["roughness"]["x"];
  EXPECT_THAT(r["Ra_um"], is_about(0.5, 2e-3));
  EXPECT_THAT(r["Rku"], is_about(1.8, 2e-3));
  EXPECT_THAT(r["Rk_um"], is_about(2, 3e-3));
  EXPECT_LT(r["Rpk_um"].get<double>(), 0.02);
}

TEST(ProfileRoughness, TakesRzAsTheMeanOverSections) {
  // The sections start at 0.4 mm. The second is three times as rough as the others.
  const auto uneven = [](double x, double) {
    return (x > 1.2 && x < 2 ? 3e-3 : 1e-3) * std::sin(2 * pi * x / 0.02);
  };
  const Json r =
      measured(map_of(9600, 1, {0.0005, 1}, uneven), {.cutoff = 0.8, .short_cutoff = 0})["roughness"]["x"];
  EXPECT_THAT(r["Rz_um"], is_about((4 * 2 + 6) / 5.0, 0.01));
  EXPECT_THAT(r["Rt_um"], is_about(6, 0.01));
}

TEST(ProfileRoughness, ChoosesItsCutoffFromTheMarksOrElseFromRa) {
  for (const auto& [spacing, cutoff] :
       {std::pair(0.03, 0.08), {0.1, 0.25}, {0.4, 0.8}, {0.41, 2.5}, {3.0, 8.0}}) {
    EXPECT_EQ(cutoff_chosen_for(map_of(8000, 1, {spacing / 200, 1},
                                       [&, s = spacing](double x, double) { return wave(x, s, 0); })),
              cutoff);
  }
  Dice dice(1);
  HeightMap noise{Eigen::ArrayXXd::NullaryExpr(20000, 1, [&] { return dice.between(-0.01, 0.01); }),
                  {0.001, 1}};
  EXPECT_EQ(cutoff_chosen_for(noise), 2.5);
  noise.heights /= 100;
  EXPECT_EQ(cutoff_chosen_for(noise), 0.25);
}

TEST(ArealTexture, OfRidgesAtAnAngle) {
  const double turn = radians(30);
  const auto ridges = [&](double x, double y) {
    return wave(y * std::cos(turn) - x * std::sin(turn), 0.1, 0);
  };
  const Json s = measured(map_of(1000, 800, {0.002, 0.0015}, ridges));
  const double slope = 2 * pi * 1e-3 / 0.1 / std::numbers::sqrt2;
  EXPECT_THAT(s["Sa_um"], is_about(2 / pi, 2e-3));
  EXPECT_THAT(s["Sz_um"], is_about(2, 5e-3));
  EXPECT_THAT(s["Sdq"], is_about(slope, 2e-3));
  EXPECT_THAT(s["Sdr_percent"], is_about(100 * slope * slope / 2, 5e-3));
  EXPECT_THAT(s["Sal_um"], is_about(100 * std::acos(0.2) / (2 * pi), 5e-3));
  EXPECT_TRUE(s["Str"].is_null());
  EXPECT_NEAR(s["Std_deg"], 30, 0.3);
}

TEST(ArealTexture, GivesTheAspectOfAnEggBox) {
  // Its autocorrelation is cos·cos, which falls to 0.2 soonest along x and latest along y.
  const Json s = measured(map_of(400, 600, {0.002, 0.004}, [](double x, double y) {
    return 1e3 * wave(x, 0.1, 0.002) * wave(y, 0.4, 0.004);
  }));
  EXPECT_THAT(s["Str"], is_about(0.25, 0.02));
}

TEST(ArealTexture, GivesTheCoreAndVolumesOfAKnownCurve) {
  // The material-ratio curve is three straight lines: from 5 to 1 µm by 10%, on to −1 by 80%, and then to −7.
  const auto curve = [](double ratio, double) {
    return 1e-3 * (ratio < 0.1   ? 5 - 40 * ratio
                   : ratio < 0.8 ? 1 - (ratio - 0.1) / 0.35
                                 : -1 - 30 * (ratio - 0.8));
  };
  const ArealTexture s = areal_texture(map_of(20001, 2, {5e-5, 1}, curve));
  const double top = 1 + 0.1 / 0.35;
  const double bottom = -1 - 0.2 / 0.35;
  EXPECT_THAT(1000 * s.core.height, is_about(top - bottom, 1e-3));
  EXPECT_THAT(1000 * s.core.peaks, is_about(5 - top, 2e-3));
  EXPECT_THAT(1000 * s.core.valleys, is_about(bottom + 7, 2e-3));
  EXPECT_THAT(s.core.upper_ratio, is_about((5 - top) / 40, 2e-3));
  EXPECT_THAT(1000 * s.vmp, is_about(0.2, 2e-3));
  EXPECT_THAT(1000 * s.vmc, is_about(0.2 + 0.7, 2e-3));
  EXPECT_THAT(1000 * s.vvc, is_about(0.7 + 0.4, 2e-3));
  EXPECT_THAT(1000 * s.vvv, is_about(0.6, 2e-3));
}

TEST(Spectrum, PeaksAtAWavesLengthAndAmplitude) {
  const auto spectrum =
      amplitude_spectrum(map_of(3000, 1, {0.001, 1}, [](double x, double) { return wave(x, 0.13, 0); }));
  const Vec2 peak = std::ranges::max(spectrum, {}, [](const Vec2& point) { return point.y(); });
  EXPECT_THAT(peak.x(), is_about(0.13, 0.01));
  EXPECT_THAT(peak.y(), is_about(1e-3, 0.02));
}

TEST(SimulatedRoughness, OfParabolicCuspsInBothDirections) {
  // Without runout, an NR cutter's marks are a feed long and a third of its pitch wide. The stock is far
  // shorter than the traces.
  Simulation simulation(
      load_scene(source("scenes/paper-0.6.toml"), {"cutter.runout=[0, 0, 0]", "cutter.profile.depth=0.05",
                                                   "roughness.cutoff=8", "roughness.short_cutoff=0.003"}));
  const Json roughness = roughness_json(simulation, simulation.job().surface);
  const double ra_per_height = 4 / (9 * std::numbers::sqrt3);
  const Json& across = roughness["across_feed"];
  const double cusp_um = 1000 / (8 * simulation.scene().last_cut().cutter.profile.crest_radius);
  EXPECT_THAT(across["RSm_um"], is_about(1000, 0.01));
  EXPECT_EQ(across["evaluation_length_mm"], 40);
  // A trace meets the three teeth's feed marks at different heights, of up to 4.5 µm.
  EXPECT_THAT(across["Rz_um"].get<double>(),
              testing::AllOf(testing::Gt(cusp_um), testing::Lt(cusp_um + 4.5)));

  const Json& along = roughness["along_feed"];
  EXPECT_THAT(along["most"]["Rz_um"], is_about(4.5, 0.01));
  EXPECT_THAT(along["most"]["Ra_um"], is_about(4.5 * ra_per_height, 0.01));
  EXPECT_THAT(along["most"]["RSm_um"], is_about(600, 0.001));
  EXPECT_EQ(roughness["Rz_um"], across["most"]["Rz_um"]);
}

Json areal_of(const char* scene, const std::vector<std::string>& settings) {
  Simulation simulation(load_scene(source("scenes") / scene, settings));
  return areal_json(simulation);
}

TEST(SimulatedRoughness, OfAreasResolvesTheMarksOfALongWindow) {
  // 384 points over this window would each fall on the same places of a mark.
  const Json s = areal_of("smooth.toml", {"cutter.helix=0", "stock.length=80", "window.x=[0, 38.4]"});
  // Parabolic cusps, in climb milling.
  const double cusp_um = 1000 * 0.2 * 0.2 / (8 * (10 - 0.6 / pi));
  EXPECT_THAT(s["Sa_um"], is_about(cusp_um * 4 / (9 * std::numbers::sqrt3), 0.005));
  EXPECT_THAT(s["Sz_um"], is_about(cusp_um, 0.005));
  EXPECT_THAT(s["Sku"], is_about(15.0 / 7, 0.015));
  EXPECT_THAT(s["Sdq"], is_about(4 * cusp_um / 200 / std::numbers::sqrt3, 0.05));
  // A long cut-off leaves the cusps whole, if the grid meets them.
  EXPECT_THAT(areal_of("smooth.toml", {"cutter.helix=0", "roughness.cutoff=2.5"})["Sz_um"],
              is_about(cusp_um, 0.005));
}

TEST(SimulatedRoughness, OfAreasResolvesTheCellsOfATallWall) {
  std::vector<std::string> settings{"cutter.profile.pitch=1", "cutter.profile.crest_radius=0.4",
                                    "cutter.profile.depth=0.2", "cut.axial_depth=48"};
  const Json s = areal_of("nr.toml", settings);
  EXPECT_NEAR(s["Sz_um"], 49.3, 0.05);
  // Against a grid that is far finer, and in step with nothing.
  const Scene scene = load_scene(source("scenes/nr.toml"), settings);
  HeightMap fine = Relief(plan(scene), {{0, 0.6}, {0, 48}}).height_map(61, 19'997);
  const Distribution heights(fine.heights - fine.heights.mean());
  EXPECT_THAT(s["Sku"], is_about(heights.kurtosis(), 0.01));
  EXPECT_THAT(s["Sk_um"], is_about(1000 * heights.core().height, 0.01));
  // With a filter, no exact figure stands in. One of 8 mm leaves cells of 0.25 mm nearly whole.
  settings.emplace_back("roughness.cutoff=8");
  const Json filtered = areal_of("nr.toml", settings);
  EXPECT_THAT(filtered["Sa_um"], is_about(s["Sa_um"], 0.01));
  EXPECT_THAT(filtered["Sz_um"], is_about(49.3, 0.06));
}

TEST(SimulatedRoughness, ExtendsAHelicalWallAsATallOneWouldBe) {
  const auto across = [](const std::vector<std::string>& overrides) {
    Simulation simulation(load_scene(source("tests/reference/nr-helix.toml"), overrides));
    return roughness_json(simulation, simulation.job().surface)["across_feed"];
  };
  // The least eccentricity takes away the period that the first is extended by.
  const Json repeated = across({});
  const Json traced = across({"cutter.eccentricity=1e-9"});
  EXPECT_THAT(repeated["most"]["Rz_um"], is_about(traced["most"]["Rz_um"], 2e-3));
  EXPECT_THAT(repeated["least"]["Ra_um"], is_about(traced["least"]["Ra_um"], 2e-3));
}

}  // namespace
}  // namespace millscape::test
