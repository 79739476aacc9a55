#include "io/text/csv.hpp"

#include <gmock/gmock.h>

namespace mega::testing {
namespace {

TEST(Names, CannotBecomeAFormula) {
  EXPECT_EQ(csv_cell("=1+1"), "'=1+1");
  EXPECT_EQ(csv_cell(" @SUM(A1)"), " '@SUM(A1)");
  EXPECT_EQ(csv_cell("a;-2,\"b\""), "\"a;'-2,\"\"b\"\"\"");
  EXPECT_EQ(csv_cell("A-7"), "A-7");
}

}  // namespace
}  // namespace mega::testing
