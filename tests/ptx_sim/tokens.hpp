#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace ptx_sim {

/// PTX as words and single marks, without comments.
class Tokens {
 public:
  explicit Tokens(std::string_view text);

  [[nodiscard]] bool done() const { return current_.empty(); }
  [[nodiscard]] unsigned line() const { return line_; }
  [[nodiscard]] std::string_view peek() const;
  std::string_view next();
  bool accept(std::string_view token);
  void expect(std::string_view token);
  void skip_past(std::string_view token);
  /// An integer, or the bits of a floating-point literal.
  std::uint64_t number();

  [[noreturn]] void fail(const std::string& what) const;

 private:
  void advance();

  std::string_view rest_;
  std::string_view current_;
  unsigned line_ = 1;
  unsigned previous_line_ = 1;
};

}  // namespace ptx_sim
