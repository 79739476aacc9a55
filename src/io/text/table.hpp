#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "io/text/csv.hpp"

namespace mega {

/// How messages name the parts of a table, given a cell's offset. That can be slow.
struct Places {
  static Places of(const Text& text);

  /// Both throw InputError.
  [[noreturn]] void fail(std::size_t offset, const std::string& cause) const;
  [[noreturn]] void fail(const std::string& cause) const;

  std::string table;
  std::function<std::string(std::size_t)> cell;  ///< With the table's name.
  std::function<std::string(std::size_t)> row;   ///< Such as "line 4".
};

/// Rows of cells, from separated text or from memory. A copy goes on from the same row.
class Table {
 public:
  /// `text` must outlive it.
  Table(const Text& text, char separator);
  /// No row is empty or ends in an empty cell.
  Table(std::vector<Row> rows, Places places);

  /// As RowReader::next(), but without a semicolon that ends a line of numbers.
  bool next(Row& row);

  [[nodiscard]] const Places& places() const { return *places_; }
  /// Null for rows in memory.
  [[nodiscard]] RowReader* reader() { return reader_ ? &*reader_ : nullptr; }
  [[nodiscard]] char separator() const { return reader_ ? reader_->separator() : '\0'; }

 private:
  std::shared_ptr<const Places> places_;
  std::optional<RowReader> reader_;
  std::shared_ptr<const std::vector<Row>> stored_;
  std::size_t next_stored_ = 0;
};

/// The text under each separator, the likelier first.
std::vector<Table> tables_of(const Text& text);

}  // namespace mega
