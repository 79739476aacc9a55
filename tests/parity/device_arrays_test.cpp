// Evaluator::evaluate_on_device, on a GPU where there is one and in the simulator.

#include <gmock/gmock.h>

#include "backends/backend_factory.hpp"
#include "handles.hpp"
#include "mega/evaluator.hpp"
#include "support/families.hpp"
#include "support/refusal.hpp"

namespace mega::testing {
namespace {

/// A caller's batch in device memory. Its rows start `offset` numbers into their array.
template <class Number>
struct OnGpu {
  OnGpu(const std::vector<Gene>& genes, std::size_t n, std::size_t skipped = 0)
      : host(genes.begin(), genes.end()),
        count(genes.size() / n),
        offset(skipped),
        given(host.size() + offset),
        sorted(host.size()),
        costs(count),
        starts(count) {}

  /// Queues the upload, and the evaluation behind it.
  void evaluate(Evaluator& evaluator, Rows rows = Rows::kChecked) {
    stream.upload(given.data() + offset, host.data(), host.size());
    evaluator.evaluate_on_device(std::span<const Number>(given.data() + offset, host.size()),
                                 {sorted.data(), host.size()}, {costs.data(), count},
                                 {starts.data(), count}, stream.get(), rows);
  }

  template <class T>
  std::vector<std::int64_t> fetch(const cuda::DeviceArray<T>& array) {
    std::vector<T> items(array.size());
    stream.download(items.data(), array.data(), items.size());
    stream.wait();
    return {items.begin(), items.end()};
  }

  std::vector<Number> host;
  std::size_t count;
  std::size_t offset;
  cuda::Stream stream;
  cuda::DeviceArray<Number> given;
  cuda::DeviceArray<Number> sorted;
  cuda::DeviceArray<Cost> costs;
  cuda::DeviceArray<Time> starts;
};

class DeviceArrays : public ::testing::Test {
 protected:
  void SetUp() override {
    if (cuda_device_count() == 0) GTEST_SKIP() << "no usable GPU";
  }
};

template <class Number>
void expect_reference_results(std::size_t n, std::size_t count, std::size_t offset) {
  SCOPED_TRACE(::testing::Message() << "n " << n << ", " << sizeof(Number) << " bytes");
  const Problem problem = due_at(benchmark_jobs(n, 1), 50);
  std::vector<Gene> rows = random_rows(n, count, 1);
  OnGpu<Number> batch(rows, n, offset);
  Evaluator evaluator(problem, {Backend::kCuda});
  batch.evaluate(evaluator, offset == 0 ? Rows::kTrusted : Rows::kChecked);

  std::vector<Cost> costs(count);
  std::vector<Time> starts(count);
  Evaluator(problem, {Backend::kReference}).evaluate(rows, rows, costs, starts);
  EXPECT_EQ(batch.fetch(batch.sorted), std::vector<std::int64_t>(rows.begin(), rows.end()));
  EXPECT_EQ(batch.fetch(batch.costs), costs);
  EXPECT_EQ(batch.fetch(batch.starts), starts);
}

TEST_F(DeviceArrays, EveryTypeAndAlignmentEqualsTheReferenceOnTheGpu) {
  for (const std::size_t n : {1, 8, 11, 50, 200, 2504}) {
    const std::size_t count = n < 1000 ? 43 : 3;
    for (const std::size_t offset : {0, 1, 2}) expect_reference_results<Gene>(n, count, offset);
    expect_reference_results<std::int32_t>(n, count, 1);
    expect_reference_results<std::int64_t>(n, count, 0);
  }
}

TEST_F(DeviceArrays, ARowThatIsNoPermutationIsReportedFromTheGpu) {
  Evaluator evaluator(due_at(benchmark_jobs(20, 1), 50), {Backend::kCuda});
  for (const std::int64_t disguise :
       {std::int64_t{1}, std::int64_t{1} << 16, -(std::int64_t{1} << 32)}) {
    OnGpu<std::int64_t> batch(random_rows(20, 9, 1), 20);
    batch.host[7 * 20 + 3] += disguise;
    batch.evaluate(evaluator);
    EXPECT_THAT([&] { evaluator.synchronize(batch.stream.get()); },
                refuses<RowError>("row 7 is not"));
    const std::vector<std::int64_t> costs = batch.fetch(batch.costs);
    EXPECT_EQ(costs[7], kNoCost);
    EXPECT_EQ(std::count(costs.begin(), costs.end(), kNoCost), 1);

    batch.evaluate(evaluator);
    batch.stream.wait();
    EXPECT_THAT([&] { batch.evaluate(evaluator); }, refuses<RowError>("row 7 is not"));
    batch.stream.wait();
  }
}

TEST_F(DeviceArrays, HostMemoryIsRefusedByTheGpu) {
  const Problem problem = due_at(benchmark_jobs(4, 1), 50);
  std::vector<Gene> rows = random_rows(4, 1, 1);
  std::vector<Cost> one(1);
  const auto on = [&](Backend backend) {
    return [&, backend] {
      Evaluator(problem, {backend}).evaluate_on_device(rows, rows, one, one, nullptr);
    };
  };
  EXPECT_THAT(on(Backend::kCuda), refuses("not in device memory"));
  EXPECT_THAT(on(Backend::kCpu), refuses<UnavailableError>("need the cuda back end"));
}

}  // namespace
}  // namespace mega::testing
