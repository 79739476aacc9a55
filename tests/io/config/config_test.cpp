#include "io/config/config.hpp"

#include <gmock/gmock.h>

#include "io/config/grid.hpp"
#include "io/config/load.hpp"
#include "support/refusal.hpp"

namespace mega::testing {
namespace {

Settings settings_with(const std::string& more) {
  return Settings::from_text(
      {"run.json", "{\"instance\": {\"benchmark\": {\"n\": 10}}, // a comment\n" + more + "}"},
      "/plans");
}

TEST(Config, ErrorsNameThePlaceTheKeyAndTheCure) {
  for (
      const auto& [more, message] : std::vector<std::pair<std::string, std::string>>{
          {R"("h": 1, "ga": {"populaton": 5})",
           R"(run.json, line 2, column 16: unknown key "ga.populaton"; did you mean "ga.population"?)"},
          {R"("h": 1, "population": 5)", R"(did you mean "ga.population")"},
          {R"("h": 1, "outputs": {})", R"(did you mean "output")"},
          {R"("h": -1)", "line 2, column 1: h must be a number, 0 or more"},
          {R"("h": 1, "due_date": 2)", "not both"},
          {R"("seed": 1)", "give h or due_date"},
          {R"("h": 1, "seed": 1.5)", "seed must be a whole number"},
          {R"("h": 1, "ga": {"population": 4294967297})", "from 1 to 1000000000"},
          {R"("h": 1, "ga": {"mutation_rate": 2})", "a number from 0 to 1"},
          {R"("h": 1, "stop": {"seconds": "5"})", "stop.seconds must be a number"},
          {R"("h": 1, "backend": "gpu")", R"(one of "auto", "cuda", "cpu", "reference")"},
          {R"("h": 1, "ga": 3)", "ga must be an object"},
          {R"("h": 1, "instance.file": "a.csv")", "exactly one of"},
          {R"("h": 1e999)", "not valid JSON"},
          {R"("h": 1,)", "line 2, column 8: not valid JSON"}}) {
    EXPECT_THAT([text = more] { read_config(settings_with(text)); }, refuses(message));
  }
}

TEST(Config, AnOverrideReplacesWhatExcludesIt) {
  Settings settings = settings_with(R"("h": 0.5, "stop": {"gap": 0.1}, "sweep": {"seed": [1, 2]})");
  for (const char* assignment :
       {"due_date=7.5", "instance.file=jobs.csv", "seed=18446744073709551615", "ga.v_shape=false",
        "stop.gap=null", "backend=cpu"}) {
    settings.override(assignment);
  }
  const Config config = read_config(settings);
  EXPECT_FALSE(config.h || config.benchmark_n || config.options.stop.gap ||
               config.options.ga.rules.v_shape);
  EXPECT_EQ(std::get<Decimal>(config.due_date.value()), (Decimal{75, 1}));
  EXPECT_EQ(config.file, "/plans/jobs.csv");
  EXPECT_EQ(config.options.seed, ~std::uint64_t{0});
  EXPECT_TRUE(settings.axes().empty());
}

TEST(Config, TheFilledFormReadsBackAsItself) {
  const auto filled = [](const Settings& settings) {
    const LoadedRun run(read_config(settings));
    return dump_pretty(config_json(run.config, run.options));
  };
  const std::string once = filled(settings_with(
      R"("h": 0.123456789012345678, "output": {"result": "r.json"}, "stop": {"cost": 9.5})"));
  EXPECT_THAT(once, ::testing::AllOf(::testing::HasSubstr("0.123456789012345678"),
                                     ::testing::HasSubstr("\"population\": 500"),
                                     ::testing::HasSubstr("/plans/r.json")));
  EXPECT_EQ(filled(Settings::from_text({"again", once}, "/elsewhere")), once);
}

TEST(Grid, RunsTheLastAxisFastestAndMovesJoinedKeysTogether) {
  const Grid grid(
      settings_with(R"("sweep": {"h, seed": [[0.2, 7], [0.4, 8]], "ga": {"islands": [1, 2, 3]}})"));
  ASSERT_EQ(grid.size(), 6);
  EXPECT_EQ(dump_compact(grid.coordinates(4)), R"({"h": 0.4, "seed": 8, "ga.islands": 2})");
  EXPECT_EQ(read_config(grid.settings(2)).options.ga.islands, 3);
}

TEST(Grid, AnOverrideReachesEveryKindOfAxis) {
  const auto runs_of = [](const std::string& axes, const char* assignment) {
    Settings settings = settings_with(R"("h": 1, "sweep": {)" + axes + "}");
    settings.override(assignment);
    const Grid grid(settings);
    std::vector<std::pair<std::uint64_t, std::uint32_t>> runs;
    for (std::size_t run = 0; run < grid.size(); ++run) {
      const Options options = read_config(grid.settings(run)).options;
      runs.emplace_back(options.seed, options.ga.islands);
    }
    return runs;
  };
  using Runs = std::vector<std::pair<std::uint64_t, std::uint32_t>>;
  const std::string joined = R"("seed, ga.islands": [[1, 5], [2, 6], [3, 6]])";
  EXPECT_EQ(runs_of(joined, "seed=2.0"), (Runs{{2, 6}}));
  EXPECT_EQ(runs_of(joined, "seed=9"), (Runs{{9, 5}, {9, 6}}));
  EXPECT_EQ(runs_of(joined, "ga.islands=5"), (Runs{{1, 5}, {2, 5}, {3, 5}}));
  EXPECT_EQ(runs_of(joined, "ga=null"), (Runs{{1, 1}, {2, 1}, {3, 1}}));
  EXPECT_EQ(runs_of(joined, "sweep.seed=[7]"), (Runs{{7, 5}, {7, 6}}));
  const std::string nested = R"("ga": {"islands": [2, 3], "population": [8, 9]})";
  EXPECT_EQ(runs_of(nested, "ga.islands=4"), (Runs{{1, 4}, {1, 4}}));
  EXPECT_EQ(runs_of(nested, "sweep.ga.islands=[4]"), (Runs{{1, 4}, {1, 4}}));
  EXPECT_EQ(runs_of(R"("ga": [{"islands": 2}, {"population": 9}])", "ga.islands=4"),
            (Runs{{1, 4}, {1, 4}}));
}

TEST(Grid, RefusesWhatIsNoGrid) {
  const auto grid_of = [](const std::string& axes) {
    return
        [=] { read_config(Grid(settings_with(R"("h": 1, "sweep": {)" + axes + "}")).settings(0)); };
  };
  EXPECT_THAT(grid_of(R"("seed": [])"), refuses("one value or more"));
  EXPECT_THAT(grid_of(R"("sede": [1])"), refuses("did you mean \"seed\""));
  EXPECT_THAT(grid_of(R"("seed": [-1])"), refuses("line 2, column 28: seed must be"));
  EXPECT_THAT(grid_of(R"("output.result": ["a"])"), refuses("cannot be swept"));
  EXPECT_THAT(grid_of(R"("h, seed": [[1]])"), refuses("a list of 2"));
  std::string many;
  for (const char* key : {"seed", "h", "device", "threads", "ga.islands", "ga.population"})
    many += std::string(",\"") + key + "\": [1,2,3,4,5,6,7,8,9,10]";
  EXPECT_THAT(grid_of(many.substr(1)), refuses("limit of 100000"));
}

}  // namespace
}  // namespace mega::testing
