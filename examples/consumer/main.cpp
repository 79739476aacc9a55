#include <iostream>
#include <mega/evaluator.hpp>
#include <mega/solve.hpp>
#include <vector>

int main() try {
  const mega::Problem problem(mega::benchmark_jobs(10, 1), /*due_date=*/23);

  const mega::Solution solution = mega::solve(problem, {.algorithm = mega::Algorithm::kExact});
  std::cout << "optimum " << solution.schedule.cost << '\n';

  std::vector<mega::Gene> rows{3, 1, 6, 2, 8, 5, 4, 7, 0, 9};
  std::vector<mega::Cost> costs(1);
  std::vector<mega::Time> starts(1);
  mega::Evaluator(problem).evaluate(rows, rows, costs, starts);
  std::cout << "evaluated " << costs[0] << " from " << starts[0] << '\n';
} catch (const mega::Error& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
