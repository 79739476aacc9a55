#include "io/input/sequences.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <sstream>
#include <unordered_map>

#include "io/text/csv.hpp"
#include "io/text/json.hpp"
#include "io/text/strings.hpp"
#include "model/permutation.hpp"

namespace mega {
namespace {

class SequenceReader {
 public:
  SequenceReader(const Text& text, const JobNames& names, std::size_t n)
      : text_(text), names_(names), n_(n) {
    for (JobIndex job = 0; job < names.ids.size(); ++job) by_id_.emplace(names.ids[job], job);
  }

  /// Calls visit(words) for each line that has any.
  template <class Visit>
  void for_each_line(Visit visit) const {
    RowReader rows(text_, separator(), n_ + 1000);
    for (Row row, words; rows.next(row); words.clear()) {
      for (const Cell& cell : row) add_words(cell, words);
      if (!words.empty()) visit(words);
    }
  }

  [[nodiscard]] std::vector<JobIndex> resolve(const Row& words) const {
    if (words.size() > n_) {
      text_.fail(words.front().offset,
                 fmt::format("the sequence has {} values for {} jobs", words.size(), n_));
    }
    const auto count = [&](auto test) { return std::count_if(words.begin(), words.end(), test); };
    const auto ids = count([&](const Cell& word) { return by_id_.contains(word.text); });
    const JobIndex base = count([&](const Cell& word) { return number_of(word) == 0; }) > 0 ? 0 : 1;
    const auto in_range = [&](const Cell& word) {
      const std::optional<std::size_t> number = number_of(word);
      return number && *number >= base && *number - base < n_;
    };
    const bool by_id = !by_id_.empty() && ids >= count(in_range);

    std::vector<JobIndex> sequence;
    std::vector<bool> seen(n_);
    std::optional<std::size_t> repeat;
    for (const Cell& word : words) {
      if (by_id && !by_id_.contains(word.text))
        text_.fail(word.offset, fmt::format("there is no job with the id {}", cited(word.text)));
      if (!by_id && !in_range(word)) {
        text_.fail(word.offset,
                   fmt::format("there is no job {}: this sequence numbers the jobs from {} to {}",
                               cited(word.text), base, n_ - 1 + base));
      }
      sequence.push_back(by_id ? by_id_.at(word.text)
                               : static_cast<JobIndex>(number_of(word).value_or(0) - base));
      if (seen[sequence.back()] && !repeat) repeat = word.offset;
      seen[sequence.back()] = true;
    }
    const auto name = [&](JobIndex job) {
      return by_id ? cited(names_(job)) : std::to_string(job + base);
    };
    if (const auto fault = permutation_fault(sequence, n_, name)) {
      text_.fail(repeat.value_or(words.empty() ? 0 : words.front().offset), *fault);
    }
    return sequence;
  }

 private:
  /// The one that the file has most of outside quotations, since ids may hold the others.
  [[nodiscard]] char separator() const {
    const std::string_view candidates = ",;\t ";
    const std::size_t first = text_.content.find_first_not_of(" \t\n");
    std::array<std::size_t, 4> counts{};
    bool quoted = false;
    for (std::size_t i = first; i < text_.content.size() && (text_.content[i] != '\n' || quoted);
         ++i) {
      quoted ^= text_.content[i] == '"';
      if (const std::size_t which = candidates.find(text_.content[i]);
          which != std::string_view::npos && !quoted)
        ++counts[which];
    }
    const auto* most = std::max_element(counts.begin(), counts.begin() + 3);
    const bool spaced = *most == 0 && counts[3] > 0 && text_.content.find('"') != std::string::npos;
    return spaced ? ' ' : candidates[static_cast<std::size_t>(most - counts.begin())];
  }

  /// A cell that is an id is one word, whatever it holds.
  void add_words(const Cell& cell, Row& words) const {
    if (const std::optional<std::string> id = id_in(cell.text))
      return words.push_back({*id, cell.offset});
    constexpr const char* kBetween = " \t,;[]";
    for (std::size_t at = cell.text.find_first_not_of(kBetween); at != std::string::npos;) {
      const std::size_t end = cell.text.find_first_of(kBetween, at);
      if (words.size() > 2 * n_)
        text_.fail(cell.offset + at,
                   fmt::format("this sequence has far more than the {} jobs", n_));
      add_word(cell.text.substr(at, end - at), cell.offset + at, words);
      at = cell.text.find_first_not_of(kBetween, end);
    }
  }

  /// Of "(3" or "A-B-C", where that is no id.
  void add_word(std::string word, std::size_t offset, Row& words) const {
    if (const std::optional<std::string> id = id_in(word)) return words.push_back({*id, offset});
    word.erase(0, word.find_first_not_of("({"));
    word.erase(word.find_last_not_of(")}") + 1);
    if (word.empty()) return;
    if (static_cast<std::size_t>(std::ranges::count(word, '-')) + 1 == n_ && n_ > 1 &&
        word.front() != '-') {
      std::istringstream parts(word);
      for (std::string part; std::getline(parts, part, '-');) words.push_back({part, offset});
    } else if (word != "-") {
      words.push_back({word, offset});
    }
  }

  /// The id within the brackets and quotation marks of a printed list.
  [[nodiscard]] std::optional<std::string> id_in(std::string_view text) const {
    while (!text.empty() && !by_id_.contains(text)) {
      const std::size_t size = text.size();
      if (text.find_first_of("[({") == 0)
        text.remove_prefix(1);
      else if (text.find_last_of("])}") == size - 1)
        text.remove_suffix(1);
      else if (size > 1 && text.front() == text.back() && text.find_first_of("'\"") == 0)
        text = text.substr(1, size - 2);
      else
        return std::nullopt;
    }
    return text.empty() ? std::nullopt : std::optional<std::string>(text);
  }

  static std::optional<std::size_t> number_of(const Cell& word) {
    const bool is_symbol = word.text.starts_with('J') || word.text.starts_with('j');
    const std::optional<Decimal> number =
        Decimal::parse(std::string_view(word.text).substr(is_symbol ? 1 : 0));
    if (!number || number->places > 0 || number->digits < 0) return std::nullopt;
    return number->digits;
  }

  const Text& text_;
  const JobNames& names_;
  std::size_t n_;
  std::unordered_map<std::string_view, JobIndex> by_id_;
};

/// With commas for arrows, and without a label before the list. Every byte keeps its place.
Text as_plain_list(Text text, const JobNames& names) {
  if (trimmed(text.content).starts_with('{')) return text;
  const auto blank = [&](std::string_view mark, char first, std::size_t within) {
    const auto holds_it = [&](const std::string& id) { return id.find(mark) != std::string::npos; };
    if (std::ranges::any_of(names.ids, holds_it)) return;
    for (std::size_t at = 0; (at = text.content.find(mark, at)) < within;)
      text.content.replace(at, mark.size(), first + std::string(mark.size() - 1, ' '));
  };
  for (const std::string_view arrow : {"-->", "->", "=>", "→", ">", "|"})
    blank(arrow, ',', std::string::npos);
  for (const std::string_view label :
       {"Sequence:", "Sequence ", "sequence:", "Order:", "array", "tensor"})
    blank(label, ' ', 1);
  return text;
}

ClaimedSchedule read_json_schedule(const Text& text, const SequenceReader& reader) {
  const Json document = parse_json(text);
  const Json& list =
      document.is_object() && document.contains("sequence") ? document["sequence"] : document;
  if (!list.is_array())
    text.fail(0, R"(expected the result of one run, with its "sequence", or a list of jobs)");
  const std::size_t offset = locate(text, {"sequence"});
  Row words;
  for (const Json& job : list)
    words.push_back({job.is_string() ? job.get<std::string>() : dump_compact(job), offset});

  const auto number = [&](const char* key) -> std::optional<Decimal> {
    if (!document.contains(key) || document[key].is_null()) return std::nullopt;
    const std::optional<Decimal> value = as_decimal(document[key]);
    if (!value || value->digits < 0)
      text.fail(locate(text, {key}),
                fmt::format("{} must be a number, 0 or more, of 18 digits at most", key));
    return value;
  };
  return {reader.resolve(words), number("start"), number("cost")};
}

}  // namespace

std::vector<JobIndex> read_population(const Text& text, const JobNames& names, std::size_t n) {
  const SequenceReader reader(text, names, n);
  std::vector<JobIndex> rows;
  reader.for_each_line([&](const Row& words) {
    const std::vector<JobIndex> sequence = reader.resolve(words);
    rows.insert(rows.end(), sequence.begin(), sequence.end());
  });
  if (rows.empty()) text.fail("there is no sequence in the file");
  return rows;
}

ClaimedSchedule read_claimed_schedule(const Text& given, const JobNames& names, std::size_t n) {
  const Text text = as_plain_list(given, names);
  const SequenceReader reader(text, names, n);
  const std::string_view content = trimmed(text.content);
  const bool list_of_strings =
      content.starts_with('[') && trimmed(content.substr(1)).starts_with('"');
  if (content.starts_with('{') || list_of_strings) return read_json_schedule(text, reader);
  Row all;
  reader.for_each_line([&](const Row& words) {
    if (all.size() > 2 * n)
      text.fail(words.front().offset,
                fmt::format("the file has far more than one sequence of {} jobs", n));
    all.insert(all.end(), words.begin(), words.end());
  });
  if (all.empty()) text.fail("there is no sequence in the file");
  return {reader.resolve(all), std::nullopt, std::nullopt};
}

}  // namespace mega
