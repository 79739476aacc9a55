#include "io/input/jobs/job_file.hpp"
#include "io/input/scaling/scaling.hpp"

#include <gmock/gmock.h>

#include "io/text/text_file.hpp"
#include "support/families.hpp"
#include "support/orlib.hpp"
#include "support/refusal.hpp"

namespace mega::testing {
namespace {

using namespace std::string_literals;

JobList jobs_in(const std::string& bytes, std::uint32_t k = 1) {
  return read_jobs("jobs", bytes, {k});
}

/// "p α β|p α β"
std::string numbers_in(const std::string& bytes, std::uint32_t k = 1) {
  std::string text;
  for (const auto& job : jobs_in(bytes, k).jobs) {
    text += (text.empty() ? "" : "|") + job[0].text() + ' ' + job[1].text() + ' ' + job[2].text();
  }
  return text;
}

std::string widened(const std::string& ascii, bool little_endian) {
  std::string wide;
  for (const char c : ascii) wide += little_endian ? std::string{c, '\0'} : std::string{'\0', c};
  return wide;
}

TEST(JobFiles, EveryWayOfSavingGivesTheSameJobs) {
  const std::string clean = "p,alpha,beta\n1.5,4,5\n6,0,1500\n";
  for (
      const std::string& bytes : std::vector<std::string>{
          clean,
          "\xEF\xBB\xBF" + clean,
          "\xFF\xFE" + widened(clean, true),
          "\xFE\xFF" + widened(clean, false),
          widened(clean, true),
          widened(clean, false),
          "p,alpha,beta\r\n1.5,4,5\r\n6,0,1500\r\n\x1A",
          "p,alpha,beta\r1.5,4,5\r6,0,1500",
          "sep=;\np;alpha;beta\n1,5;4;5\n6;0;1.500\n",
          "P;A;B;;\n;;;;\n1,50;4,0;5;;\n\n6;0;1 500;;\n;;;;\n",
          "\"p\",\"alpha\",\"beta\"\n\"1.5\",\"4\",\"5\"\n\"6\",\"0\",\"1,500\"\n",
          "p,alpha,beta\n\"1,5\",4,5\n6,0,1.5E+03\n",
          " p , alpha , beta \n 1.5 , 4.0 ,\u00A05 \n 6 , 0 , $1500 \n",
          "SweepPlan for week 12, \"draft\n\nNotes,TARDINESS COST,Processing Time "
          "(h),Earliness_Penalty\nx,5,1.5,4\n\"a\nb\",1500,6,0\n",
          "Β\tΑ\tduration\n5\t4\t1.5\n1500\t0\t6\n",
          ",,\n,p,α,β\n,1.5,4,5\n,6,0,1500\n",
          "p,alpha,beta,notes\n1.5,4,5,rush\n6,0,1500\n",
          "p alpha beta\n1.5 4 5\n6 0 1500\n",
          "1.5,4,5\n6,0,1500",
          "Week 12\nA,1.5,4,5\nB,6,0,1500",
          "1,5;4;5\n6;0;1500",
          "job one\t1.5\t4\t5\njob two\t6\t0\t1500",
          "  1\n  2\n  1.5   4   5\n  6   0   1500\n",
          "2\n1.5\t4\t5\n6\t0\t1500\n",
          "1,,\n2,,\n1.5,4,5\n6,0,1500\n",
          "# p alpha beta\n1,5 4 5\n6 0 1500\n",
          "1.5 4\t5\n6\t0 1500\n",
          R"([{"p": 1.5, "alpha": 4, "beta": 5}, {"beta": 15e2, "alpha": 0, "p": 6.0}])",
          R"({"note": 1, /* why */ "jobs": [{"Duration": "1.5", "a": 4, "b": 5, "x": []}, {"p": 6, "a": 0, "b": 1500}]})"}) {
    EXPECT_NO_THROW(EXPECT_EQ(numbers_in(bytes), "1.5 4 5|6 0 1500") << bytes) << bytes;
  }
}

TEST(JobFiles, ErrorsNameThePlaceAndTheCause) {
  for (const auto& [bytes, message] : std::vector<std::pair<std::string, std::string>>{
           {"", "jobs: the file is empty"},
           {"p,alpha,beta\n", "no jobs below the header"},
           {"p,alpha,beta\n1,2,3\n4,-5,6\n", "jobs, line 3, column 3: alpha is negative"},
           {"0,2,3\n", "line 1, column 1: p is 0"},
           {"p,alpha,beta\n0,2,3\n", "no job is left to plan"},
           {"id,p,alpha,beta\né,1,,3\n", "line 2, column 5: alpha is missing"},
           {"p,alpha,beta\n1,2,3\n4,5",
            "line 3, column 4: beta is missing; is the file truncated?"},
           {"p,alpha,beta\n1,2,3\n\"4,5", "line 3, column 1: this quotation mark is never closed"},
           {"p,alpha,beta\n1:75,2,3\n", "p is not a number: \"1:75\""},
           {"p,alpha,beta\n1,2,nan\n", "beta is not a number"},
           {"p,alpha,beta\n1,2,1e30\n", "beta is too large"},
           {"p;alpha;beta\n1,234;2;3\n",
            "line 2, column 1: p is ambiguous: \"1,234\" could be 1234 or 1.234"},
           {"p;alpha;beta\n1.234;2;3\n", "ambiguous"},
           {"p,alpha,beta\n\"1,234\",2,3\n", "ambiguous"},
           {"p,alpha,beta\n1,234,2,3\n",
            "line 2, column 9: this row has 4 cells and the header has 3"},
           {"1,2,3\n1,234,2,3\n", "4 cells"},
           {"p,alpha,beta,weight\n1,2,3,4\n5,6,7\n", "line 3, column 1: this row has fewer cells"},
           {"id,p,alpha,beta\nA,1,2,3\nB,1,2,3\nA,1,2,3\n",
            "line 4, column 1: the id \"A\" is repeated; line 2"},
           {"id,p,alpha,beta\nA,1,2,3\n,1,2,3\n", "line 3, column 1: the job's id is missing"},
           {"id,p,alpha\nA,1,2\n", "no column for beta"},
           {"p,duration,alpha,beta\n1,1,2,3\n", "both give p"},
           {"late,early,long\n1,2,3\n", "no column for p, the duration; the columns are \"late\""},
           {"x,y,z\n1,2,3\n", "line 1, column 1: this is neither a whole job nor a known header"},
           {"A,1,x,3\nB,1,2,3\n", "line 1, column 1"},
           {"1,2\n1,2,3\n", "line 1, column 1"},
           {"A;1;2;3\nB,1,2,3\n", "line 2"},
           {"A 1 2 3\nB,1,2,3\n", "line 1"},
           {"B,1,2,3\nA;1;2;3\n", "line 1"},
           {"1,2,3\np,alpha,beta\n1,2,3\n", "stands above the header"},
           {"1,2,3,4,5\n", "without a header"},
           {"p,a,b,release\n1,2,3,9\n1,2,3,soon\n",
            "line 3, column 7: the release time \"soon\" is not a time"},
           {"1\n3\n1 2 3\n4 5 6\n", "truncated: it ends after 2 of 3 jobs"},
           {"2\n1\n1 2 3\n", "truncated: it ends after 1 of its 2 job sets"},
           {"1\n1\n1 2 3\n4 5 6\n",
            "line 4, column 1: the file says that it has 1 job sets, and more follows"},
           {"1\n1 2 3\n4 5 6\n", "more rows than the job count"},
           {"1\n99999999999\n1 2 3\n", "more jobs than the limit"},
           {"PK\x03\x04rest", "the workbook is damaged or incomplete"},
           {"\xD0\xCF\x11\xE0rest", "workbook"},
           {"p,alpha,beta\n1,2\0,3\n"s, "line 2, column 4: this is binary data"},
           {"\xFF\xFE" + widened("1,2,3", true) + "4", "cut off"},
           {"id,p,a,b\n\xCF\xF0\xE8\xE2\xE5\xF2,1,2,3\n",
            "line 2, column 1: the text is cut off here, or its encoding"},
           {"[{\"p\": 1, \"alpha\": 2, \"beta\": 3},\n {\"p\": 1, \"alpha\": -2, \"beta\": 3}]",
            "line 2, column 11: job 2: alpha is negative"},
           {"{\"jobs\": [\n{\"p\": 1, \"alpha\": 2}]}",
            "line 2, column 2: job 1: the header has no column for beta"},
           {R"([{"p": 1, "a": 2, "b": 3}, {"p": 1, "b": 3}])", "job 2: alpha is missing"},
           {R"([{"p": 1, "p": 2}])", "column 11: the key \"p\" is repeated"},
           {R"([{"p": 1, "alpha": 2)", "truncated"},
           {R"([{"id": 7, "p": 1, "a": 2, "b": 3}, {"id": "7", "p": 1, "a": 2, "b": 3}])",
            "the id \"7\" is repeated"},
           {"{\"jobs\":" + std::string(100'000, '['), "nested deeper"}}) {
    EXPECT_THAT([text = bytes] { jobs_in(text); }, refuses(message)) << bytes.substr(0, 80);
  }
}

TEST(JobFiles, KeepNamesAndADueDate) {
  const JobList list = jobs_in(
      "Name;p;a;b;due date\nM\xFCller \x80;1;2;3;7,5\n\"x;\"\"y\"\"\";1;2;3;7,50\n007;1;2;3;\n");
  EXPECT_THAT(list.names.ids, ::testing::ElementsAre("Müller €", "x;\"y\"", "007"));
  EXPECT_FALSE(list.names.numeric);
  EXPECT_EQ(list.due_date, (Decimal{75, 1}));
  EXPECT_TRUE(jobs_in("job,p,a,b\n12,1,2,3\n").names.numeric);
  EXPECT_TRUE(jobs_in("job,p,a,b\n,1,2,3\n").names.ids.empty());
  EXPECT_THAT([] { make_instance(jobs_in("p,a,b,due\n1,2,3,2026-03-01\n"), {}, {}); },
              refuses("line 2, column 7: dates need the moment when the plan starts"));
}

TEST(JobFiles, AJobNamedLikeACommentIsNotDropped) {
  EXPECT_EQ(numbers_in("id,p,a,b,note\n# 2,1,2,3,x\n# rush, next\nB,4,5,6,y\n"), "1 2 3|4 5 6");
  EXPECT_THAT([] { jobs_in("id,p,a,b\n# 2,1,,3\nB,4,5,6\n"); }, refuses("alpha is missing"));
}

TEST(JobFiles, ChooseAJobSetByK) {
  const std::string sets = "2\n1\n1 2 3\n2\n4 5 6\n7 8 9\n";
  EXPECT_EQ(numbers_in(sets, 2), "4 5 6|7 8 9");
  EXPECT_THAT([&] { jobs_in(sets, 3); }, refuses("no job set k = 3: the file has 2"));
  EXPECT_THAT([&] { jobs_in("1,2,3", 2); }, refuses("no job set k = 2"));
}

TEST(JobFiles, ReadTheOrLibrary) {
  const auto file = orlib_file("sch200.txt");
  if (!file) GTEST_SKIP() << kNoOrlib;
  for (std::uint32_t k = 1; k <= 10; ++k) {
    EXPECT_TRUE(read_jobs("sch200", read_bytes(*file), {k}).jobs == benchmark_list(200, k).jobs);
  }
}

// A cut inside the last number cannot be seen; any other must not give a wrong job.
TEST(JobFiles, ACountedFileCutAnywhereIsRefused) {
  const std::string whole = "2\n2\n11 2 3\n4 5 6\n1\n7 8 9";
  for (std::size_t length = 0; length < whole.size(); ++length)
    EXPECT_THROW(jobs_in(whole.substr(0, length)), InputError) << length;
}

TEST(Decimals, ScaleExactly) {
  const Instance instance = make_instance(jobs_in("1.5,0.25,3\n0.125,1,0.1\n"), {}, Decimal{2});
  EXPECT_TRUE(std::get<Problem>(instance.problem).jobs() ==
              (std::vector<Job>{{1500, 25, 300}, {125, 100, 10}}));
  EXPECT_EQ(instance.due_date(), 2000);
  EXPECT_EQ(instance.cost(12'500).text(), "0.125");
  EXPECT_EQ(make_instance(jobs_in("90,1,1"), Decimal::parse("0.7"), {}).due_date(), 63);
  EXPECT_EQ(make_instance(jobs_in("10,1,1"), Decimal::parse("0.999999999999999999"), {}).due_date(),
            9);
}

TEST(Decimals, SurviveBeingWrittenAndRead) {
  Random random(1);
  for (int trial = 0; trial < 5000; ++trial) {
    const Decimal number{random(-(Time{1} << 61), Time{1} << 61) >> random(0, 61),
                         static_cast<int>(random(0, 36))};
    ASSERT_EQ(Decimal::parse(number.text()).value().scaled(number.places), number.digits)
        << number.text();
  }
  for (const char* text : {"", ".", "1e", "1.2.3", "0x10", "9223372036854775808", "1e19", "1e-37",
                           "1e99999999999", "--1"}) {
    EXPECT_FALSE(Decimal::parse(text)) << text;
  }
  EXPECT_EQ(Decimal::parse("1.5000000000000000000000000000000000000000"), (Decimal{15, 1}));
}

}  // namespace
}  // namespace mega::testing
