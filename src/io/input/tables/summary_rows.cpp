#include "io/input/tables/summary_rows.hpp"

#include <algorithm>
#include <cctype>
#include <cmath>
#include <optional>
#include <string>
#include <unordered_set>

#include "io/text/words.hpp"

namespace mega {
namespace {

constexpr std::string_view kTotalWords =
    "total totals grandtotal subtotal subtotals sum average avg mean summe gesamt gesamtsumme "
    "zwischensumme insgesamt gesamtergebnis teilergebnis mittelwert durchschnitt somme soustotal "
    "totalgeneral totaux moyenne suma totales promedio soma totalgeral totais";
constexpr std::string_view kStatisticWords =
    "median min max minimum maximum count stdev stddev all anzahl media mediana";

/// The sums of some jobs' numbers.
struct Block {
  void add(const RowOutline& job) {
    ++count;
    for (std::size_t k = 0; k < sums.size(); ++k) sums[k] += job.numbers[k];
  }
  [[nodiscard]] bool has_sum(const RowOutline& row, std::size_t k) const {
    return std::abs(row.numbers[k] - sums[k]) <= 1e-6 * sums[k];
  }
  /// A mean is mostly shown rounded.
  [[nodiscard]] bool has_sum_or_mean(const RowOutline& row) const {
    const double mean = sums[0] / count;
    return count > 0 && (has_sum(row, 0) || std::abs(row.numbers[0] - mean) <= 0.01 * mean);
  }
  [[nodiscard]] bool has_all_sums(const RowOutline& row) const {
    const auto agrees = [&](std::size_t k) {
      return std::isnan(row.numbers[k]) || has_sum(row, k);
    };
    return has_sum(row, 0) && agrees(1) && agrees(2);
  }

  double count = 0;
  std::array<double, 3> sums{};
};

Block block_of(std::span<const RowOutline> rows) {
  Block block;
  for (const RowOutline& row : rows) {
    if (row.label == RowLabel::kJob) block.add(row);
  }
  return block;
}

/// For a row with an ordinary name. The more numbers agree, the less likely is chance.
std::optional<SummaryRow::Verdict> verdict_by_numbers(const RowOutline& row, const Block& others,
                                                      bool is_at_edge) {
  const bool has_rates = !std::isnan(row.numbers[1]) && !std::isnan(row.numbers[2]);
  const bool many = others.count >= 5;
  if (others.count < 3 || !others.has_all_sums(row) || !(has_rates || many)) return std::nullopt;
  return has_rates && many && is_at_edge ? SummaryRow::kLikely : SummaryRow::kUnlikely;
}

std::optional<SummaryRow::Verdict> verdict_by_label(const RowOutline& row, bool adds_up,
                                                    bool follows_summary) {
  switch (row.label) {
    case RowLabel::kTotal:
      return adds_up || !row.is_whole ? SummaryRow::kSure : SummaryRow::kLikely;
    case RowLabel::kMentionsTotal:
      if (adds_up) return SummaryRow::kSure;
      return row.is_whole ? SummaryRow::kUnlikely : SummaryRow::kLikely;
    case RowLabel::kStatistic:
      if (follows_summary) return SummaryRow::kLikely;
      return adds_up ? std::optional(SummaryRow::kUnlikely) : std::nullopt;
    default:
      return adds_up ? std::optional(SummaryRow::kLikely) : std::nullopt;
  }
}

}  // namespace

RowLabel label_of(std::string_view name) {
  if (name.empty()) return RowLabel::kBlank;
  const auto is_alphanumeric = [](char c) {
    return std::isalnum(static_cast<unsigned char>(c)) != 0;
  };
  if (is_digit(name.back()) && std::ranges::all_of(name, is_alphanumeric)) return RowLabel::kJob;
  const auto set_of = [](std::string_view list) {
    const std::vector<std::string_view> words = listed_words(list);
    return std::unordered_set(words.begin(), words.end());
  };
  static const auto totals = set_of(kTotalWords);
  static const auto statistics = set_of(kStatisticWords);
  const std::vector<std::string> words = words_of(folded(name));
  const std::string whole = joined(words);
  if (totals.contains(whole)) return RowLabel::kTotal;
  if (statistics.contains(whole)) return RowLabel::kStatistic;
  const auto is_total = [](const std::string& word) {
    return totals.contains(word) || word == "ergebnis";
  };
  return std::ranges::any_of(words, is_total) ? RowLabel::kMentionsTotal : RowLabel::kJob;
}

std::vector<SummaryRow> find_summary_rows(std::span<const RowOutline> rows) {
  const auto is_job = [](const RowOutline& row) { return row.label == RowLabel::kJob; };
  const Block all = block_of(rows);
  Block since_last;
  Block so_far;
  std::vector<SummaryRow> found;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const RowOutline& row = rows[i];
    std::optional<SummaryRow::Verdict> verdict;
    if (!is_job(row)) {
      const std::span after = rows.subspan(i + 1);
      const Block next = block_of({after.begin(), std::ranges::find_if_not(after, is_job)});
      const bool adds_up =
          std::ranges::any_of(std::array{since_last, so_far, next, all}, [&](const Block& block) {
            // A job that lacks its id may be about as long as the others, or as the only other.
            return row.label == RowLabel::kBlank ? block.count > 1 && block.has_all_sums(row)
                                                 : block.has_sum_or_mean(row);
          });
      verdict = verdict_by_label(row, adds_up,
                                 !found.empty() && found.back().row + 1 == i &&
                                     found.back().verdict != SummaryRow::kUnlikely);
    } else {
      const bool is_last = i + 1 == rows.size();
      verdict = verdict_by_numbers(row,
                                   i == 0    ? block_of(rows.subspan(1))
                                   : is_last ? so_far
                                             : since_last,
                                   i == 0 || is_last);
    }
    if (verdict) found.push_back({i, *verdict});
    if (verdict.value_or(SummaryRow::kUnlikely) == SummaryRow::kUnlikely) {
      since_last.add(row);
      so_far.add(row);
    } else if (since_last.has_sum(row, 0)) {
      since_last = {};
    }
  }
  return found;
}

}  // namespace mega
