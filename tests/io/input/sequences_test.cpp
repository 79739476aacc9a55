#include "io/input/sequences.hpp"

#include <gmock/gmock.h>

#include "io/output/run_summary.hpp"
#include "io/text/text_file.hpp"
#include "support/refusal.hpp"

namespace mega::testing {
namespace {

ClaimedSchedule claim_in(const std::string& text, const std::vector<std::string>& ids = {}) {
  return read_claimed_schedule(decode_text("solution", text), {ids}, 3);
}

TEST(Sequences, AreReadByNumberOrById) {
  const auto expected = ::testing::ElementsAre(2, 0, 1);
  for (const char* text : {"3 1 2", "2 0 1\n", "3,1,2,", "3, 1, 2", "3\r\n1\r\n2\r\n", "[3, 1, 2]",
                           "3;1;2", "3.0\t1.0\t2.0", R"({"sequence": [3, 1, 2]})"}) {
    EXPECT_THAT(claim_in(text).sequence, expected) << text;
  }
  for (const char* text : {"C A B", "C,A,B", "3 1 2", R"(["C", "A", "B"])", "['C', 'A', 'B']",
                           "('C', 'A', 'B')", "['C' 'A' 'B']", "C -> A → B", "C-A-B", "C - A - B",
                           "Sequence     C A B", "J3 J1 J2", "array([2, 0, 1])"})
    EXPECT_THAT(claim_in(text, {"A", "B", "C"}).sequence, expected) << text;
  for (const char* text : {R"("c, d", a b, b)", R"("c, d" "a b" b)"})
    EXPECT_THAT(claim_in(text, {"a b", "b", "c, d"}).sequence, expected) << text;
  EXPECT_THAT(claim_in("1 2 3", {"2", "3", "1"}).sequence, expected);  // Ids before numbers.
}

TEST(Sequences, ReadBackWhatTheProgramPrints) {
  const std::vector<JobIndex> sequence{2, 0, 1};
  for (const std::vector<std::string>& ids : {std::vector<std::string>{"a b", "c;d;e;f", "\"g\""},
                                              {"x,y", "z", "[1]"},
                                              {"x(1)", "(y)", "a-b-c"},
                                              {"A", "B", "C"}}) {
    EXPECT_EQ(claim_in(sequence_text({ids}, sequence), ids).sequence, sequence) << ids[0];
  }
}

TEST(Sequences, NameTheJobThatIsWrong) {
  EXPECT_THAT([] { claim_in("1 2 2"); },
              refuses("solution, line 1, column 5: job 2 is repeated and job 3 is missing"));
  EXPECT_THAT([] { claim_in("9 0.5 1 2 3"); }, refuses("5 values for 3 jobs"));
  EXPECT_THAT([] { claim_in("0 2"); }, refuses("job 1 is missing"));
  EXPECT_THAT([] { claim_in("1 2 4"); }, refuses("no job \"4\""));
  EXPECT_THAT([] { claim_in("A B X", {"A", "B", "C"}); }, refuses("no job with the id \"X\""));
  EXPECT_THAT([] { claim_in("A B", {"A", "B", "C"}); }, refuses("job \"C\" is missing"));
  EXPECT_THAT([] { claim_in(R"({"sequence": [1, 2, 3], "start": -1})"); },
              refuses("start must be"));
  EXPECT_THAT([] { read_population({"rows", "1 2 3\n\n3 3 1\n"}, {}, 3); },
              refuses("rows, line 3, column 3: job 3 is repeated"));
}

}  // namespace
}  // namespace mega::testing
