#include "io/input/jobs/job_ids.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <unordered_map>

#include "io/text/cell_number.hpp"
#include "io/text/strings.hpp"
#include "io/text/words.hpp"

namespace mega {
namespace {

/// One that JSON can show as a number without changing it.
bool is_plain_integer(const std::string& id, std::size_t most_digits) {
  return id.size() <= most_digits && std::ranges::all_of(id, is_digit) &&
         (id.size() < 2 || id[0] != '0');
}

/// Text, or whole numbers in a first column that has a name. One without may be a frame's index.
std::optional<std::size_t> possible_ids(const Columns& columns, const Row& row) {
  for (std::size_t column = 0; column < columns.headings().size() && !columns.is_listed();
       ++column) {
    const Heading& heading = columns.headings()[column];
    const std::string& cell = row[column].text;
    if (heading.role != Role::kUnknown || cell.empty()) continue;
    const bool numbers_the_jobs =
        column == 0 && !heading.text.empty() && std::ranges::all_of(cell, is_digit);
    if (numbers_the_jobs || !CellNumber(cell).is_number()) return column;
  }
  return std::nullopt;
}

}  // namespace

void JobIds::add(const Columns& columns, const Row& row) {
  const std::optional<std::size_t> named = columns.index(Role::kId);
  if (offsets_.empty() && !named && !rows_.are_records) stand_in_ = possible_ids(columns, row);
  if (named && offsets_.empty()) {
    has_steps_ = std::ranges::any_of(
        columns.headings(), [](const Heading& one) { return is_among(one.key, kStepNames); });
  }
  if (named)
    may_repeat_ &= (columns.heading(Role::kId).trait == ColumnNames::kMayRepeat || has_steps_) &&
                   rows_.has_header;
  const std::optional<std::size_t> column = named ? named : stand_in_;
  offsets_.push_back(row[column.value_or(0)].offset);
  numbers_.push_back(offsets_.size() + skipped_);
  if (!column || !is_filled(row[*column])) return;
  const Cell& cell = row[*column];
  names_.ids.resize(offsets_.size());
  names_.ids.back() = cell.text;
  names_.numeric &= rows_.are_records
                        ? cell.kind == Cell::kNumber && is_plain_integer(cell.text, 19)
                        : is_plain_integer(cell.text, 15);
}

JobNames JobIds::finish(Notes& notes) {
  std::vector<std::string>& ids = names_.ids;
  if (!ids.empty()) ids.resize(offsets_.size());
  if (stand_in_ && (std::ranges::count(ids, "") > 0 || names_.first_repeat())) {
    stand_in_.reset();
    names_ = {};
  }
  if (ids.empty() && skipped_ > 0) {
    for (const std::size_t number : numbers_) ids.push_back(std::to_string(number));
  }
  for (std::size_t job = 0; job < ids.size(); ++job) {
    if (!ids[job].empty()) continue;
    if (!rows_.are_records && !may_repeat_)
      rows_.places.fail(offsets_[job], "the job's id is missing");
    ids[job] = fmt::format("{}{}", rows_.are_records ? "" : "job ", numbers_[job]);
    if (rows_.are_records) continue;
    names_.numeric = false;
    notes.note("a job without an id is called by its place in the list, such as \"job 3\"");
  }
  if (const auto repeat = names_.first_repeat()) {
    const auto [job, earlier] = *repeat;
    if (!may_repeat_) {
      rows_.places.fail(offsets_[job],
                        fmt::format("the id {} is repeated; {} has it too", cited(ids[job]),
                                    rows_.places.row(offsets_[earlier])));
    }
    has_repeats_ = true;
    make_unique(notes);
  }
  return std::move(names_);
}

void JobIds::make_unique(Notes& notes) {
  std::unordered_map<std::string, std::size_t> uses;
  for (const std::string& id : names_.ids) uses.emplace(id, 0);
  Mentions renamed;
  for (std::string& id : names_.ids) {
    std::size_t& count = uses[id];
    if (++count == 1) continue;
    while (!uses.emplace(fmt::format("{} ({})", id, count), 1).second) ++count;
    id = fmt::format("{} ({})", id, count);
    renamed.add([&] { return cited(id); });
  }
  names_.numeric = false;
  notes.note("rows that share an id are separate jobs: " + renamed.text());
}

}  // namespace mega
