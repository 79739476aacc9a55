#include "experiment/hardware_share.hpp"

#include <gmock/gmock.h>

namespace mega::testing {
namespace {

TEST(Binding, IsReportedOnlyWhereItLeavesCoresIdle) {
  EXPECT_THAT(experiment::binding_advice(2, 1, 16).value_or(""),
              ::testing::HasSubstr("only 2 of its 16"));
  EXPECT_TRUE(experiment::binding_advice(2, 2, 16));
  EXPECT_FALSE(experiment::binding_advice(2, 16, 16));
  EXPECT_FALSE(experiment::binding_advice(2, 1, 2));
  EXPECT_FALSE(experiment::binding_advice(8, 2, 16));
}

}  // namespace
}  // namespace mega::testing
