#pragma once

#include <cstddef>
#include <string>
#include <utility>
#include <vector>

namespace mega {

/// What was assumed, converted, rounded, skipped or ignored on the way from a file to a problem.
class Notes {
 public:
  struct Note {
    std::string text;
    bool is_warning;  ///< The plan may not be the one that the user wants.
  };

  /// Nothing is said twice.
  void note(std::string text) { add({std::move(text), false}); }
  void warn(std::string text) { add({std::move(text), true}); }
  void add(Note added);
  void add_all(const Notes& others);

  [[nodiscard]] const std::vector<Note>& all() const { return notes_; }
  [[nodiscard]] std::vector<std::string> texts() const;

 private:
  std::vector<Note> notes_;
};

/// The first few of a list that may be long, for a sentence.
class Mentions {
 public:
  static constexpr std::size_t kAll = -std::size_t{1};

  Mentions() = default;
  explicit Mentions(std::size_t most_shown) : most_shown_(most_shown) {}

  /// Calls describe() only if the item is among those shown.
  template <class Describe>
  void add(Describe describe) {
    if (count_++ < most_shown_) shown_.push_back(describe());
  }
  [[nodiscard]] std::size_t count() const { return count_; }
  explicit operator bool() const { return count_ > 0; }
  /// "a, b and c", or "a, b, … and 7 more".
  [[nodiscard]] std::string text() const;

 private:
  std::size_t most_shown_ = 12;
  std::vector<std::string> shown_;
  std::size_t count_ = 0;
};

}  // namespace mega
