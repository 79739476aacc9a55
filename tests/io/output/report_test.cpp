#include "io/output/report/report.hpp"
#include "io/input/scaling/scaling.hpp"

#include <gmock/gmock.h>

#include "mega/solve.hpp"

namespace mega::testing {
namespace {

TEST(Report, KeepsNamesAsTextAndItsSizeBounded) {
  for (const std::size_t n : {1, 10, 100'000}) {
    JobList list = benchmark_list(n, 1);
    list.source = "<script>.csv";
    for (std::size_t job = 0; job < n; ++job)
      list.names.ids.push_back("\"><script>" + std::to_string(job));
    const Instance instance = make_instance(list, Decimal{4, 1}, {});
    const GeneralSolution solution{
        {solve(std::get<Problem>(instance.problem), {.algorithm = Algorithm::kExact}), {}}};
    const std::string html = report_html(
        instance, solution, std::vector<Progress>(n, {1, 1, solution.schedule.cost, 0, 0, 0}));
    EXPECT_THAT(html, ::testing::HasSubstr("&quot;&gt;&lt;script&gt;"));
    for (const char* unwanted : {"<script", "nan", "inf\""})
      EXPECT_EQ(html.find(unwanted), std::string::npos) << unwanted;
    EXPECT_LT(html.size(), 200'000);
  }
}

}  // namespace
}  // namespace mega::testing
