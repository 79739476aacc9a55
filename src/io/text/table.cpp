#include "io/text/table.hpp"

#include <fmt/core.h>

#include <utility>

#include "io/text/decimal.hpp"
#include "mega/errors.hpp"

namespace mega {

Places Places::of(const Text& text) {
  return {text.name, [&text](std::size_t offset) { return text.place(offset); },
          [&text](std::size_t offset) { return fmt::format("line {}", text.line_of(offset)); }};
}

void Places::fail(std::size_t offset, const std::string& cause) const {
  throw InputError(fmt::format("{}: {}", cell(offset), cause));
}

void Places::fail(const std::string& cause) const {
  throw InputError(fmt::format("{}: {}", table, cause));
}

Table::Table(const Text& text, char separator)
    : places_(std::make_shared<Places>(Places::of(text))), reader_(RowReader(text, separator)) {}

Table::Table(std::vector<Row> rows, Places places)
    : places_(std::make_shared<Places>(std::move(places))),
      stored_(std::make_shared<std::vector<Row>>(std::move(rows))) {}

bool Table::next(Row& row) {
  if (!reader_) {
    row = next_stored_ < stored_->size() ? (*stored_)[next_stored_++] : Row{};
    return !row.empty();
  }
  if (!reader_->next(row)) return false;
  if (std::string& last = row.back().text; last.ends_with(';')) {
    const std::size_t end = last.find_last_not_of("; ") + 1;
    if (Decimal::is_well_formed(std::string_view(last).substr(0, end))) last.resize(end);
  }
  return true;
}

std::vector<Table> tables_of(const Text& text) {
  return {{text, '\t'}, {text, ';'}, {text, ','}, {text, '|'}, {text, ' '}};
}

}  // namespace mega
