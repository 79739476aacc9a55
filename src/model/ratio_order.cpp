#include "model/ratio_order.hpp"

#include <algorithm>
#include <numeric>

namespace mega {

RatioOrders::RatioOrders(const Problem& problem) : early(problem.size()) {
  const std::vector<Job>& jobs = problem.jobs();
  std::iota(early.begin(), early.end(), Gene{0});
  tardy = early;
  // Any p times any rate is below kCostLimit.
  std::stable_sort(early.begin(), early.end(), [&jobs](Gene i, Gene j) {
    return jobs[i].p * jobs[j].alpha > jobs[j].p * jobs[i].alpha;
  });
  std::stable_sort(tardy.begin(), tardy.end(), [&jobs](Gene i, Gene j) {
    return jobs[i].p * jobs[j].beta < jobs[j].p * jobs[i].beta;
  });
}

}  // namespace mega
