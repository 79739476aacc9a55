#include "exact/general/relaxations/time_prices.hpp"

#include <algorithm>
#include <limits>
#include <utility>

namespace mega::exact::general {
namespace {

/// A job skips a whole block of periods if the block's lowest price cannot tempt it.
constexpr unsigned kBlockBits = 3;

}  // namespace

TimePrices::TimePrices(unsigned bits, std::vector<double> rates)
    : bits_(bits),
      rates_(std::move(rates)),
      totals_(rates_.size()),
      lowest_rates_((rates_.size() >> kBlockBits) + 1, std::numeric_limits<double>::infinity()) {
  const auto period = static_cast<double>(Time{1} << bits_);
  for (std::size_t k = 0; k < rates_.size(); ++k) {
    if (k > 0) totals_[k] = totals_[k - 1] + period * rates_[k - 1];
    lowest_rates_[k >> kBlockBits] = std::min(lowest_rates_[k >> kBlockBits], rates_[k]);
  }
}

TimePrices::Choice TimePrices::cheapest(const Job& job, Time last, Time guess, double margin,
                                        std::vector<Choice>& choices) const {
  const Time first = job.release + job.p;
  Choice best{cost_at(job, guess), guess};
  choices.clear();
  const auto consider = [&](Time end) {
    const Choice choice{cost_at(job, end), end};
    if (choice.cost <= best.cost + margin) choices.push_back(choice);
    if (choice.cost < best.cost) best = choice;
  };
  const Time wanted = std::clamp(job.due, first, last);
  consider(wanted);
  if (job.due_from > first && job.due_from < wanted) consider(job.due_from);
  if (first < wanted) consider(first);
  if (last > wanted) consider(last);

  const unsigned block_bits = bits_ + kBlockBits;
  const Time period = Time{1} << bits_;
  // Returns whether the blocks beyond may still be cheap.
  const auto scan = [&](Time block) {
    const Time from = std::max(block << block_bits, first);
    const Time to = std::min(((block + 1) << block_bits) - 1, last);
    const auto own = static_cast<double>(job.cost(std::clamp(wanted, from, to)));
    if (own > best.cost + margin) return false;
    const double lowest =
        *std::min_element(&lowest_rates_[(from - job.p) >> block_bits], &lowest_rates_[block] + 1);
    if (own + lowest * static_cast<double>(job.p) > best.cost + margin) return true;
    for (const Time offset : {Time{0}, job.p}) {
      for (Time end = from + ((offset - from) & (period - 1)); end <= to; end += period)
        consider(end);
    }
    return true;
  };
  const Time middle = wanted >> block_bits;
  for (Time block = middle; block <= last >> block_bits && scan(block);) ++block;
  for (Time block = middle - 1; block >= first >> block_bits && scan(block);) --block;
  return best;
}

}  // namespace mega::exact::general
