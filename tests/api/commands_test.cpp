#include <regex>

#include "millscape/millscape.h"
#include "sim/metrology/scan/formats.h"
#include "sim/scene/scene_file.h"
#include "tests/support/files.h"
#include "tests/support/scans.h"

namespace millscape::test {
namespace {

/// Its marks are arcs of a 5 mm circle.
SceneData circle_wall() {
  return SceneData::from_toml(
      "cutter = {diameter = 10, teeth = 1}\n"
      "cut = {feed_per_rev = 0.2, radial_depth = 1, axial_depth = 2, path = 'circle'}");
}

TEST(Layers, TheProgramIncludesNothingOfTheSimulator) {
  const std::regex included(R"re(#include "([^"]+)")re");
  for (const auto& entry : std::filesystem::directory_iterator(source("cli"))) {
    const std::string text = contents(entry.path());
    for (std::sregex_iterator match(text.begin(), text.end(), included), end; match != end; ++match)
      EXPECT_THAT(match->str(1), testing::MatchesRegex("(cli|millscape)/.*|sim/base/(text|number).h"));
  }
}

TEST(Library, SweepsAndWritesItsPageAfterItsInputsAreGone) {
  const Report report = sweep(circle_wall(), {"cut.feed_per_rev=0.1,0.3,99"}, {.figures = {"h_max"}});
  const std::vector<ReportValues> rows = report.rows();
  ASSERT_EQ(rows.size(), 3);
  EXPECT_THAT(std::get<double>(rows[1].at("surface.h_max_um")), is_about(cusp_um(5, 0.3), 1e-3));
  EXPECT_THAT(std::get<std::string>(rows[2].at("error")), testing::HasSubstr("feed"));

  const Scratch scratch;
  EXPECT_THAT(report.written_to(scratch / "out").files(), testing::Contains("sweep.csv"));
  EXPECT_THAT(contents(scratch / "out/report.html"), testing::HasSubstr("The surfaces"));
  EXPECT_THAT(report.files(), testing::IsEmpty());
}

TEST(Library, SolvesForAFeed) {
  const Report report = solve(circle_wall(), {"cut.feed_per_rev", {"h_max=4"}});
  EXPECT_THAT(cusp_um(5, report.figure("value").value()), is_about(4, 0.002));
  EXPECT_THAT([&] { std::ignore = report.figure("valeu"); }, is_refused_with("did you mean 'value'"));
  EXPECT_EQ(solve(circle_wall(), {"cut.feed_per_rev", {"h_max=0.001"}, {{0.5, 1}}}).verdict(),
            Verdict::not_met);
}

TEST(Library, AStudyThatIsWoundUpWarnsAndGoesOnLater) {
  const Scratch scratch;
  Monitor monitor;
  std::vector<std::string> heard;
  monitor.on_warning([&](const std::string& message) { heard.push_back(message); });
  const ToleranceOptions draws{.spreads = {"cut.feed_per_rev=0.01"}, .samples = 400};
  const Report part =
      tolerance(circle_wall(), draws,
                {.folder = scratch / "out", .on_case = [&](size_t, size_t) { monitor.wind_up(); }}, monitor);
  EXPECT_EQ(part.verdict(), Verdict::incomplete);
  EXPECT_THAT(heard, testing::ElementsAre(testing::StartsWith("interrupted after")));
  EXPECT_EQ(part.warnings(), heard);

  size_t rest = 0;
  const Report whole = tolerance(
      circle_wall(), draws, {.folder = scratch / "out", .on_case = [&](size_t, size_t) { ++rest; }}, monitor);
  EXPECT_EQ(part.rows().size() + rest, 400);
  EXPECT_EQ(whole.rows(), tolerance(circle_wall(), draws).rows());
}

TEST(Library, AStudyCanBeCancelled) {
  const Monitor monitor;
  EXPECT_THROW(sweep(circle_wall(), {"cut.feed_per_rev=0.1:0.3:400"},
                     {.on_case = [&](size_t, size_t) { monitor.cancel(); }}, monitor),
               Cancelled);
  EXPECT_EQ(sweep(circle_wall(), {"cut.feed_per_rev=0.1,0.3"}, {}, monitor).rows().size(), 2);
}

TEST(Library, MeasuresASine) {
  std::string trace;
  for (int i = 0; i < 2000; ++i)
    trace += std::to_string(i) + ' ' + std::to_string(std::cos(radians(3.6 * i))) + '\n';
  const Scratch scratch;
  const std::filesystem::path file = scratch.write("trace.txt", trace);
  const Report report = measure(file, {.mm_per_unit = 1e-3}, {.cutoff_mm = 0, .short_cutoff_mm = 0});
  EXPECT_THAT(report.figure("roughness.x.Rq_um").value(), is_about(std::sqrt(0.5), 0.002));
  EXPECT_THAT(report.written_to(scratch / "out").files(), testing::Contains("report.html"));

  EXPECT_THAT([&] { measure(file, {.mm_per_unit = -1}); }, is_refused_with("unit"));
  EXPECT_THAT([&] { measure(file, {.mm_per_unit = 1e-3}, {.cutoff_mm = NAN}); }, is_refused_with("cutoff"));
  EXPECT_THAT([&] { measure(file, {.mm_per_unit = 1e-3}, {.stylus_radius_mm = -1}); },
              is_refused_with("stylus-radius"));
}

TEST(Library, AFitGivesASceneThatRuns) {
  const Scratch scratch;
  const std::filesystem::path scene = source("scenes/paper-0.6.toml");
  const std::filesystem::path scan = scratch.write("scan.x3p", x3p_bytes(scan_of(load_scene(scene))));
  const FittedScene fitted = fit(SceneData::from_file(scene).set("cut.feed_per_rev", 0.61), scan, {},
                                 {.free = {"cut.feed_per_rev"}});
  EXPECT_THAT(fitted.report.figure("fitted.cut.feed_per_rev").value(), is_about(0.6, 0.002));
  EXPECT_THAT(Simulator::of(fitted.scene).surface().h_max_um,
              is_about(Simulator(scene).surface().h_max_um, 0.01));
  EXPECT_THAT(fitted.report.written_to(scratch / "out").files(), testing::Contains("fitted.toml"));
}

}  // namespace
}  // namespace millscape::test
