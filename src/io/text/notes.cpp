#include "io/text/notes.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace mega {

void Notes::add(Note added) {
  if (std::ranges::count(notes_, added.text, &Note::text) == 0) notes_.push_back(std::move(added));
}

void Notes::add_all(const Notes& others) {
  for (const Note& other : others.notes_) add(other);
}

std::vector<std::string> Notes::texts() const {
  std::vector<std::string> texts;
  texts.reserve(notes_.size());
  for (const Note& one : notes_) texts.push_back(one.text);
  return texts;
}

std::string Mentions::text() const {
  if (count_ > most_shown_)
    return fmt::format("{} and {} more", fmt::join(shown_, ", "), count_ - most_shown_);
  if (count_ < 2) return count_ == 0 ? "" : shown_.front();
  return fmt::format("{} and {}", fmt::join(shown_.begin(), shown_.end() - 1, ", "), shown_.back());
}

}  // namespace mega
