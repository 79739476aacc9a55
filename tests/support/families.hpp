#pragma once

// Seeded instances of the kinds that tests and benchmarks share.

#include <algorithm>
#include <array>
#include <cstdint>
#include <functional>
#include <numeric>
#include <random>
#include <string>
#include <vector>

#include "mega/options.hpp"
#include "mega/problem.hpp"

namespace mega::testing {

/// The same numbers with every standard library.
class Random {
 public:
  explicit Random(std::uint64_t seed) : engine_(seed) {}

  std::int64_t operator()(std::int64_t least, std::int64_t most) {
    return least +
           static_cast<std::int64_t>(engine_() % static_cast<std::uint64_t>(most - least + 1));
  }

  template <class T>
  void shuffle(T* items, std::size_t count) {
    for (std::size_t i = count; i > 1; --i) std::swap(items[i - 1], items[engine_() % i]);
  }

 private:
  std::mt19937_64 engine_;
};

struct Family {
  std::string name;
  std::function<Job(Random&)> draw;
  std::size_t kinds = 0;  ///< If not 0, only this many jobs are drawn, and then repeated.

  [[nodiscard]] std::vector<Job> jobs(std::size_t n, std::uint64_t seed) const {
    Random random(seed);
    std::vector<Job> drawn;
    while (drawn.size() < n) {
      const bool repeat = kinds > 0 && drawn.size() >= kinds;
      drawn.push_back(repeat ? drawn[random(0, static_cast<std::int64_t>(kinds) - 1)]
                             : draw(random));
    }
    return drawn;
  }
};

inline const std::vector<Family>& families() {
  const auto usual = [](Random& d) { return Job{d(1, 20), d(1, 10), d(1, 15)}; };
  const auto symmetric = [](Time p, Rate rate) { return Job{p, rate, rate}; };
  const auto proportional = [](Time p) { return Job{p, p, p}; };
  const auto near = [](Random& d, Time p, Time per, Rate noise) {
    return Job{p, p / per + d(1, noise), p / per + d(1, noise)};
  };
  static const std::vector<Family> all{
      {"usual", usual},
      {"wide", [](Random& d) { return Job{d(1, 1000), d(1, 100), d(1, 100)}; }},
      {"correlated", [=](Random& d) { return near(d, d(1, 100), 1, 20); }},
      {"correlated_wide", [=](Random& d) { return near(d, d(1, 1000), 10, 10); }},
      {"correlated_closely", [=](Random& d) { return near(d, d(1, 100), 1, 3); }},
      {"unit_rates", [=](Random& d) { return symmetric(d(1, 20), 1); }},
      {"unit_rates_wide", [=](Random& d) { return symmetric(d(1, 100), 1); }},
      {"alpha_is_beta",
       [=](Random& d) {
         const Time p = d(1, 20);
         return symmetric(p, d(1, 10));
       }},
      {"alpha_is_beta_wide",
       [=](Random& d) {
         const Time p = d(1, 100);
         return symmetric(p, d(1, 100));
       }},
      {"rates_are_p", [=](Random& d) { return proportional(d(1, 20)); }},
      {"rates_are_p_wide", [=](Random& d) { return proportional(d(1, 100)); }},
      {"few_types", usual, 5},
      {"dozen_types", usual, 12},
      {"fixed_rates", [](Random& d) { return Job{d(1, 100), 2, 5}; }},
      {"long_among_short",
       [](Random& d) {
         return Job{std::array<Time, 4>{1, 2, 3, 400}[d(0, 3)], d(1, 3), d(20, 90)};
       }},
      {"unequal_long_among_short",
       [](Random& d) {
         const Time kind = d(1, 4);
         return Job{kind < 4 ? kind : d(380, 420), d(1, 3), d(20, 90)};
       }},
      {"zero_rates", [](Random& d) { return Job{d(1, 9), d(0, 2), d(0, 2)}; }},
      {"unit_times", [](Random& d) { return Job{1, d(0, 9), d(0, 9)}; }},
      {"quarter_hours", [](Random& d) { return Job{15 * d(1, 8), 10 * d(1, 5), 10 * d(1, 9)}; }},
      {"large", [](Random& d) { return Job{d(1, 1'000'000), d(0, 100'000), d(0, 100'000)}; }},
  };
  return all;
}

inline const Family& family(const std::string& name) {
  const auto& all = families();
  return all.at(std::find_if(all.begin(), all.end(), [&](auto& one) { return one.name == name; }) -
                all.begin());
}

/// With d = floor(percent / 100 · Σp).
inline Problem due_at(std::vector<Job> jobs, Time percent) {
  Time total = 0;
  for (const Job& job : jobs) total += job.p;
  return {std::move(jobs), total / 100 * percent + total % 100 * percent / 100};
}

/// `count` random permutations of n jobs, row after row.
inline std::vector<Gene> random_rows(std::size_t n, std::size_t count, std::uint64_t seed) {
  Random random(seed);
  std::vector<Gene> rows(n * count);
  for (Gene* row = rows.data(); row != rows.data() + rows.size(); row += n) {
    std::iota(row, row + n, Gene{0});
    random.shuffle(row, n);
  }
  return rows;
}

}  // namespace mega::testing
