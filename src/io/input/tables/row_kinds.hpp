#pragma once

// What a row of a table is, by its looks.

#include <cstdint>
#include <optional>
#include <vector>

#include "io/text/table.hpp"

namespace mega {

bool holds_number(const Cell& cell);
/// With or without a unit.
bool holds_amount(const Cell& cell);
/// How many empty cells it begins with.
std::size_t margin_of(const Row& row);
/// It ends in three numbers.
bool looks_like_job(const Row& row);
bool is_comment(const Row& row);
/// It can be neither a damaged job nor a header.
bool is_title(const Row& row, char separator);
/// The number in a row of just one whole number, as the OR-Library's files have for their counts.
std::optional<std::uint64_t> lone_count(const Row& row);

struct TopRow {
  Row cells;
  Table before;
  Table after;
};

/// As many as titles and a header may take.
std::vector<TopRow> top_rows(Table table);

}  // namespace mega
