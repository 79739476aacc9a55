#include "tokens.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>

#include "fault.hpp"

namespace ptx_sim {
namespace {

bool in_word(char c) {
  return std::isalnum(static_cast<unsigned char>(c)) != 0 || c == '_' || c == '$' || c == '%' ||
         c == '.' || c == '-';
}

}  // namespace

Tokens::Tokens(std::string_view text) : rest_(text) { advance(); }

void Tokens::advance() {
  previous_line_ = line_;
  while (!rest_.empty()) {
    if (rest_.starts_with("//")) {
      rest_.remove_prefix(std::min(rest_.find('\n'), rest_.size()));
    } else if (std::isspace(static_cast<unsigned char>(rest_.front())) != 0) {
      line_ += rest_.front() == '\n' ? 1 : 0;
      rest_.remove_prefix(1);
    } else {
      break;
    }
  }
  const auto word = std::find_if_not(rest_.begin(), rest_.end(), in_word) - rest_.begin();
  current_ = rest_.substr(0, std::max<std::size_t>(word, 1));
  rest_.remove_prefix(current_.size());
}

std::string_view Tokens::peek() const {
  if (done()) fail("the text ends too soon");
  return current_;
}

std::string_view Tokens::next() {
  const std::string_view token = peek();
  advance();
  return token;
}

bool Tokens::accept(std::string_view token) {
  if (current_ != token) return false;
  advance();
  return true;
}

void Tokens::expect(std::string_view token) {
  if (!accept(token)) fail(fmt::format("expected {} and found {}", token, current_));
}

void Tokens::skip_past(std::string_view token) {
  while (next() != token) {
  }
}

std::uint64_t Tokens::number() {
  const std::string text(next());
  if (text.starts_with("0d") || text.starts_with("0f")) {
    return std::stoull(text.substr(2), nullptr, 16);
  }
  return std::stoull(text, nullptr, 0);  // Wraps a negative number, as PTX does.
}

void Tokens::fail(const std::string& what) const {
  throw Fault(fmt::format("PTX line {}: {}", previous_line_, what));
}

}  // namespace ptx_sim
