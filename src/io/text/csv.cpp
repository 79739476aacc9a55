#include "io/text/csv.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "io/text/strings.hpp"

namespace mega {

bool RowReader::ends_cell(char c) const {
  return c == separator_ || c == '\n' || (separator_ == ' ' && c == '\t');
}

void RowReader::skip_padding() {
  // std::string has a '\0' after its end, and Text none before it.
  const std::string& all = text_->content;
  while (all[at_] == ' ' || (all[at_] == '\t' && separator_ != '\t')) ++at_;
}

bool RowReader::next(Row& row) {
  const std::string& all = text_->content;
  for (row.clear(); row.empty() && at_ < all.size();) {
    for (bool more = true; more;) {
      if (row.size() == most_cells_) {
        text_->fail(at_, fmt::format("a row has more than {} cells", most_cells_));
      }
      row.push_back(read_cell());
      more = at_ < all.size() && all[at_] != '\n';
      at_ = std::min(at_ + 1, all.size());
    }
    cells_written_ = row.size();
    while (!row.empty() && row.back().text.empty()) row.pop_back();
  }
  return !row.empty();
}

void RowReader::skip_line_from(std::size_t offset) {
  at_ = std::min(text_->content.find('\n', offset), text_->content.size() - 1) + 1;
}

Cell RowReader::read_cell() {
  const std::string& all = text_->content;
  skip_padding();
  const std::size_t first = at_;
  if (all[at_] == '"') {
    const std::string quoted = read_quotation();
    if (separator_ != ' ') skip_padding();
    if (at_ == all.size() || ends_cell(all[at_])) return {std::string(trimmed(quoted)), first};
    at_ = first;  // Text goes on after the quotation, so the marks are part of it.
  }
  while (at_ < all.size() && !ends_cell(all[at_])) ++at_;
  return {std::string(trimmed(std::string_view(all).substr(first, at_ - first))), first};
}

std::string RowReader::read_quotation() {
  const std::string& all = text_->content;
  const std::size_t opening = at_;
  std::string quoted;
  while (true) {
    const std::size_t mark = all.find('"', at_ + 1);
    if (mark == std::string::npos) {
      const bool in_last_line = all.find('\n', opening) == std::string::npos;
      text_->fail(opening, fmt::format("this quotation mark is never closed{}",
                                       in_last_line ? "; is the file truncated?" : ""));
    }
    quoted.append(all, at_ + 1, mark - at_ - 1);
    at_ = mark + 1;
    if (all[at_] != '"') return quoted;
    quoted += '"';
  }
}

std::string csv_cell(std::string_view text) {
  std::string cell;
  // A spreadsheet set to another separator starts a new cell after each of these, quoted or not.
  bool cell_may_start = true;
  for (const char c : text) {
    if (cell_may_start && std::string_view("=+-@").find(c) != std::string_view::npos) cell += '\'';
    const bool ignored = c == ' ' || c == '"';
    cell_may_start = c == ';' || c == '\t' || c == '\n' || c == '\r' || (cell_may_start && ignored);
    cell.append(c == '"' ? 2 : 1, c);
  }
  return cell.find_first_of(",;\"\t\n\r") == std::string::npos ? cell : '"' + cell + '"';
}

std::string from_csv_cell(std::string_view text) {
  std::string plain;
  for (const char c : text) {
    if (plain.ends_with('\'') && std::string_view("=+-@").find(c) != std::string_view::npos)
      plain.pop_back();
    plain += c;
  }
  return plain;
}

}  // namespace mega
