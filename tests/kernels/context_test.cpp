// The CUDA back end on a machine with several cards, and inside a caller's own CUDA code.

#include <cuda.h>
#include <gmock/gmock.h>

#include <optional>
#include <thread>
#include <utility>

#include "handles.hpp"
#include "mega/evaluator.hpp"
#include "mega/general_solve.hpp"
#include "ptx_sim/device.hpp"
#include "support/families.hpp"
#include "support/refusal.hpp"

namespace mega::testing {
namespace {

class TwoCards : public ::testing::Test {
 protected:
  void SetUp() override {
    device_.count = 2;
    device_.contexts.clear();
  }
  void TearDown() override {
    device_.count = 1;
    device_.occupied.clear();
    EXPECT_EQ(device_.memory.used(), 0);
  }

  /// Such a thread has no context, and must be left with none and with no error.
  static void on_a_new_thread(const std::function<void()>& work) {
    std::thread([&] {
      EXPECT_NO_THROW(work());
      CUcontext context = nullptr;
      cuCtxGetCurrent(&context);
      EXPECT_EQ(context, nullptr);
      EXPECT_EQ(cudaGetLastError(), cudaSuccess);
    }).join();
  }

  static constexpr Hardware kSecondCard{Backend::kCuda, 0, 1};
  const Problem problem_ = due_at(benchmark_jobs(10, 1), 60);
  const Options options_{.hardware = kSecondCard, .ga = {.population = 8, .generations = 3}};
  ptx_sim::Device& device_ = ptx_sim::runtime_device();
};

TEST_F(TwoCards, WorkOnTheSecondMakesNoContextOnTheFirst) {
  on_a_new_thread([&] { solve(problem_, options_); });
  on_a_new_thread([&] { solve_general(generate_general_problem({10, 2}, 1), options_); });

  std::optional<Evaluator> evaluator;
  on_a_new_thread([&] { evaluator.emplace(problem_, kSecondCard); });
  on_a_new_thread([&] {
    std::vector<Gene> row = random_rows(problem_.size(), 1, 1);
    std::array<Cost, 2> results{};
    evaluator->evaluate(row, row, {results.data(), 1}, {&results[1], 1});
    evaluator->synchronize(nullptr);
  });
  on_a_new_thread([&] { evaluator.reset(); });
  EXPECT_THAT(device_.contexts, ::testing::ElementsAre(1));
}

TEST_F(TwoCards, AnOccupiedCardIsRefusedAndTheOtherStillRuns) {
  device_.occupied = {0};
  on_a_new_thread([&] {
    EXPECT_THAT([&] { solve(problem_, {.hardware = {Backend::kCuda}}); },
                refuses<UnavailableError>("busy or unavailable"));
    EXPECT_EQ(solve(problem_, options_).platform.device, "PTX simulator 1");
  });
}

TEST_F(TwoCards, TheCallersCardStaysCurrent) {
  const cuda::DeviceScope callers(1);
  solve(problem_, {.hardware = {Backend::kCuda}, .ga = options_.ga});
  EXPECT_EQ(cuda::current_device(), 1);
}

// Its launches share scratch memory, so they take turns by an event.
TEST_F(TwoCards, AnEvaluationInTheCallersGraphTakesItsTurnAtEachReplay) {
  const GeneralProblem problem = generate_general_problem({1500, 2}, 1);
  Evaluator evaluator = Evaluator::general(problem, kSecondCard);
  const cuda::DeviceScope callers(1);
  const std::array<cuda::Stream, 2> streams;
  const std::size_t n = problem.row_length();
  const cuda::DeviceArray<Gene> row(n);
  const cuda::DeviceArray<Cost> results(2);
  const auto evaluate = [&](const cuda::Stream& stream) {
    evaluator.evaluate_on_device({row.data(), n}, std::span(row.data(), n), {results.data(), 1},
                                 {results.data() + 1, 1}, stream.get());
  };
  device_.counts.clear();
  evaluate(streams[1]);
  const cuda::Graph graph(streams[0], [&] { evaluate(streams[0]); });
  graph.launch(streams[0]);
  evaluate(streams[1]);
  streams[1].wait();
  EXPECT_EQ(device_.counts.begin()->second.launches, 3);
}

}  // namespace
}  // namespace mega::testing
