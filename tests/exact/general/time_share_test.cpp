#include "exact/general/time_share.hpp"

#include <gtest/gtest.h>

namespace mega::testing {
namespace {

TEST(TimeShare, EndsOnlyAnUnlikelyProofThatIsFarFromItsEndAndOutOfTime) {
  const auto ends = [](std::optional<double> seconds, bool is_likely, Cost bound) {
    const Stopper stopper({.seconds = seconds});
    exact::general::Incumbent incumbent(stopper, {});
    incumbent.offer({}, 1000);
    incumbent.raise_bound(bound);
    exact::general::TimeShare share(stopper, incumbent, is_likely, {{}, [] {}});
    EXPECT_EQ(share.must_end_proof(), bound == 1000);
    share.begin_proof();
    while (stopper.seconds() == 0) {
    }
    return share.must_end_proof();
  };
  EXPECT_TRUE(ends(0, false, 900));
  EXPECT_TRUE(ends(1e6, false, 1000));  // The search has met the bound.
  EXPECT_FALSE(ends(0, false, 995));
  EXPECT_FALSE(ends(0, true, 900));
  EXPECT_FALSE(ends(1e6, false, 900));
  EXPECT_FALSE(ends(std::nullopt, false, 900));
}

}  // namespace
}  // namespace mega::testing
