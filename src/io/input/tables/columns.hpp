#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "io/input/tables/heading.hpp"
#include "io/text/notes.hpp"
#include "io/text/table.hpp"

namespace mega {

/// Which column is read for each role.
class Columns {
 public:
  Columns() = default;
  /// By the names in the header. Throws InputError where two have an equal claim, or none is p.
  static Columns named(const Row& header, const Places& places);
  /// By the user's list, which begins at the column `first`. `header` may be empty. It only gives
  /// units. Throws InputError.
  static Columns listed(std::span<const std::string> list, const Row& header,
                        std::size_t first = 0);

  [[nodiscard]] std::optional<std::size_t> index(Role role) const { return indices_[role]; }
  [[nodiscard]] const Heading& heading(Role role) const { return headings_[*indices_[role]]; }
  [[nodiscard]] const std::vector<Heading>& headings() const { return headings_; }
  [[nodiscard]] bool is_listed() const { return is_listed_; }
  /// Its name in quotation marks, or its number.
  [[nodiscard]] std::string label(std::size_t column) const;
  /// The flag that gives these columns, but with `role` read as `instead`.
  [[nodiscard]] std::string as_flag(Role role = Role::kUnknown,
                                    Role instead = Role::kUnknown) const;

  /// Says which columns are not read, but for `taken_as_id`, and which are read in doubt.
  void add_notes(Notes& notes, std::optional<std::size_t> taken_as_id) const;

 private:
  explicit Columns(const Row& header);

  void choose(const Row& header, const Places& places);
  [[noreturn]] void refuse(const Places& places, std::size_t offset,
                           const std::string& cause) const;

  std::vector<Heading> headings_;
  ByRole<std::optional<std::size_t>> indices_{};
  bool is_listed_ = false;
};

/// How many used roles the cells name.
std::size_t roles_named(const Row& row);

/// For a message: "the columns are …", and how to say what they hold.
std::string columns_advice(const Row& header,
                           const std::string& flag = "--columns id,p,alpha,beta,due");

}  // namespace mega
