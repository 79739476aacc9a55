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
  /// By the names in the header, and by the user's entries such as "p=Booked load". Those for
  /// headers that it lacks are passed over.
  static Columns named(const Row& header, std::span<const std::string> entries = {});
  /// By the user's list, which begins at the column `first`. `header` may be empty. It only gives
  /// units. Throws InputError.
  static Columns listed(std::span<const std::string> list, const Row& header,
                        std::size_t first = 0);

  /// Calls edit(headings), and chooses again.
  template <class Edit>
  void revise(const Edit& edit) {
    edit(headings_);
    choose();
  }
  /// Throws InputError where two have an equal claim, or one is missing.
  void require_complete(const Places& places, bool has_other_beta) const;

  [[nodiscard]] std::optional<std::size_t> index(Role role) const { return indices_[role]; }
  [[nodiscard]] const Heading& heading(Role role) const { return headings_[*indices_[role]]; }
  [[nodiscard]] const std::vector<Heading>& headings() const { return headings_; }
  [[nodiscard]] Row header() const;
  /// Several columns may give the state, or the durations on a machine each.
  [[nodiscard]] bool is_read(std::size_t column) const;
  [[nodiscard]] bool is_listed() const { return is_listed_; }
  /// Its name in quotation marks, or its number.
  [[nodiscard]] std::string label(std::size_t column) const;
  /// The flag that reads the column for `role` as `instead`.
  [[nodiscard]] std::string as_flag(Role role, Role instead) const;
  /// What is made of it, in a few words.
  [[nodiscard]] std::string use_of(std::size_t column) const;

  /// Says which columns are not read, but for `taken_as_id`, and which are read in doubt.
  void add_notes(Notes& notes, std::optional<std::size_t> taken_as_id) const;

 private:
  explicit Columns(const Row& header);

  void choose();
  /// Why it may change the plan that it is not read. Empty if it is harmless.
  [[nodiscard]] std::string objection(std::size_t column) const;

  std::vector<Heading> headings_;
  std::vector<std::size_t> offsets_;
  ByRole<std::optional<std::size_t>> indices_{};
  ByRole<std::optional<std::size_t>> rivals_{};  ///< With as good a claim.
  std::optional<std::size_t> flat_beta_;
  bool is_listed_ = false;
};

/// Whether the user's entries name their columns by the headers.
bool are_by_header(std::span<const std::string> entries);
/// The headers that those entries name and the row lacks.
std::vector<std::string> headers_lacking(const Row& row, std::span<const std::string> entries);

/// How many of the roles that mark jobs the cells name.
std::size_t roles_named(const Row& row);

/// For a message: "the columns are …", with all of them, and how to say what they hold.
std::string columns_advice(const Row& header);

}  // namespace mega
