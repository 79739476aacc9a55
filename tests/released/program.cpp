// A user's program, written against 1.0.0 and, without ONLY_1_0, 1.1.0. It prints the
// answers that tools/test_releases.sh compares between releases. Only add to it.

#include <algorithm>
#include <iostream>
#include <mega/errors.hpp>
#include <mega/evaluator.hpp>
#include <mega/solve.hpp>
#include <numeric>
#include <random>
#include <vector>

#ifndef ONLY_1_0
#include <mega/dated_solve.hpp>
#endif

namespace {

template <class Values>
void print(const char* name, const Values& values) {
  std::cout << name;
  for (const auto value : values) std::cout << ' ' << value;
  std::cout << '\n';
}

void print_run(const mega::Solution& solution) {
  print("sequence", solution.schedule.sequence);
  std::cout << "start " << solution.schedule.start << ", cost " << solution.schedule.cost
            << ", bound " << solution.lower_bound << ", stopped by "
            << static_cast<int>(solution.stop_reason) << " after " << solution.generations
            << " generations and " << solution.evaluations << " evaluations, digest "
            << solution.population_digest.value_or(0) << '\n';
}

void print_batch(mega::Evaluator evaluator, std::size_t length) {
  constexpr std::size_t kRows = 20;
  std::vector<mega::Gene> rows(kRows * length);
  std::mt19937 random(length);
  for (mega::Gene* row = rows.data(); row != rows.data() + rows.size(); row += length) {
    std::iota(row, row + length, 0);
    std::shuffle(row, row + length, random);
  }
  std::vector<mega::Cost> costs(kRows);
  std::vector<mega::Time> starts(kRows);
  evaluator.evaluate(rows, rows, costs, starts);
  print("rows", rows);
  print("costs", costs);
  print("starts", starts);
  std::cout << "on " << evaluator.platform().threads << " thread\n";

  rows[3 * length] = rows[(3 * length) + 1];
  try {
    evaluator.evaluate(rows, rows, costs, starts);
  } catch (const mega::RowError& error) {
    std::cout << "row " << error.row << " is refused\n";
  }
}

constexpr mega::Hardware kOneThread{mega::Backend::kCpu, 1};

void use_common_due_date(std::uint32_t k) {
  const mega::Problem problem(mega::benchmark_jobs(40, k), mega::Time{100} * k);
  const mega::Solution proof = mega::solve(problem, {.algorithm = mega::Algorithm::kExact});
  std::cout << "optimum " << proof.schedule.cost << ", proven " << proof.optimal() << '\n';

  mega::Options options{.hardware = kOneThread, .seed = k};
  options.ga = {.population = 60, .generations = 30, .islands = k, .migration_interval = 4};
  std::vector<mega::Cost> history;
  const mega::Hooks hooks{.on_progress = [&](const auto& now) { history.push_back(now.best); }};
  const mega::Solution found = mega::solve(problem, options, hooks);
  print_run(found);
  print("history", history);
  const mega::Time start = mega::best_start(problem, found.schedule.sequence);
  std::cout << "from " << start << ": " << mega::cost_of(problem, found.schedule.sequence, start)
            << '\n';

  for (const mega::StartRule rule : {mega::StartRule::kAlgorithm1, mega::StartRule::kMean})
    print_batch(mega::Evaluator(problem, kOneThread, {.start_rule = rule}), problem.size());
}

#ifndef ONLY_1_0
void use_due_dates(std::uint32_t machines) {
  const mega::DatedProblem problem = mega::generate_dated_problem(
      {.n = 16, .machines = machines, .windows = machines > 1, .releases = machines > 2}, 1);
  const mega::DatedSolution proof =
      mega::solve_dated(problem, {.algorithm = mega::Algorithm::kExact});
  std::cout << "optimum " << mega::cost_of_assignments(problem, proof.assignments) << ", proven "
            << proof.optimal() << '\n';

  mega::Options options = mega::dated_options();
  options.hardware = kOneThread;
  options.ga.generations = 20;
  const mega::DatedSolution found = mega::solve_dated(problem, options);
  print_run(found);
  for (const mega::Assignment& one : mega::best_timing(problem, found.schedule.sequence))
    std::cout << "job " << one.job << " on " << one.machine << " from " << one.start << '\n';
  print_batch(mega::Evaluator::dated(problem, kOneThread), problem.row_length());
}
#endif

}  // namespace

int main() try {
  for (std::uint32_t k = 1; k <= 3; ++k) {
    use_common_due_date(k);
#ifndef ONLY_1_0
    use_due_dates(k);
#endif
  }
  try {
    const mega::Problem problem({{.p = 0}}, 1);
  } catch (const mega::InputError& error) {
    std::cout << error.what() << '\n';
  }
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
