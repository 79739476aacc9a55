#include "io/text/json.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <istream>
#include <streambuf>
#include <utility>

#include "io/text/strings.hpp"
#include "mega/problem.hpp"

namespace mega {
namespace {

constexpr std::size_t kMostValues = 8 * kMaxJobs;
constexpr std::size_t kMostKeys = 1000;  ///< In one object, whose look-up is linear.

/// The parser does not say where it is, but its stream does.
class WatchedBuffer final : public std::streambuf {
 public:
  explicit WatchedBuffer(const std::string& text) {
    char* begin = const_cast<char*>(text.data());  // Only read.
    setg(begin, begin, begin + text.size());
  }
  [[nodiscard]] std::size_t offset() const { return static_cast<std::size_t>(gptr() - eback()); }
};

/// Builds the document, and notes how far along `sought` it gets and where.
class JsonBuilder final : public nlohmann::json_sax<Json> {
 public:
  JsonBuilder(const Text& text, JsonPath sought)
      : text_(text), sought_(std::move(sought)), buffer_(text.content) {
    std::istream stream(&buffer_);
    Json::sax_parse(stream, this, Json::input_format_t::json, true, true);
  }

  Json take() { return std::move(root_); }
  [[nodiscard]] std::size_t found() const { return found_; }

  bool null() override { return add(nullptr); }
  bool boolean(bool value) override { return add(value); }
  bool number_integer(number_integer_t value) override { return add(value); }
  bool number_unsigned(number_unsigned_t value) override { return add(value); }
  bool number_float(number_float_t /*value*/, const string_t& text) override {
    std::string spelled = text;  // The parser puts the locale's decimal mark in.
    std::replace(spelled.begin(), spelled.end(), ',', '.');
    return add(spelled_number(spelled));
  }
  bool string(string_t& value) override { return add(std::move(value)); }
  bool binary(binary_t& /*value*/) override { return false; }
  bool start_object(std::size_t /*size*/) override { return add(Json::object()); }
  bool start_array(std::size_t /*size*/) override { return add(Json::array()); }
  bool end_object() override { return close(); }
  bool end_array() override { return close(); }

  bool key(string_t& name) override {
    key_offset_ = next_token();
    if (open_.back()->contains(name))
      text_.fail(key_offset_, fmt::format("the key {} is repeated", cited(name)));
    if (open_.back()->size() == kMostKeys)
      text_.fail(key_offset_, fmt::format("an object has more than {} keys", kMostKeys));
    key_ = std::move(name);
    return true;
  }

  bool parse_error(std::size_t position, const std::string& /*token*/,
                   const Json::exception& error) override {
    std::string cause = error.what();  // "[json.exception.…] parse error at line…: the cause"
    cause.erase(0, cause.find(error.id < 200 ? ": " : "] ") + 2);
    std::replace_if(
        cause.begin(), cause.end(), [](char c) { return (c & 0x80) != 0; },
        '?');  // May be half a character.
    const bool at_end = position > text_.content.size();
    text_.fail(position - 1,
               fmt::format("not valid JSON{}: {}", at_end ? "; is the file truncated?" : "",
                           printable(cause, 200)));
  }

 private:
  /// Where the token just read began.
  std::size_t next_token() {
    const std::string& all = text_.content;
    std::size_t at = std::exchange(read_up_to_, buffer_.offset());
    // After a number the parser has read one more character, which may open a comment.
    if (at > 0 && all[at - 1] == '/') --at;
    while ((at = all.find_first_not_of(" \t\n,:", at)) != std::string::npos && all[at] == '/') {
      at = all[at + 1] == '/' ? all.find('\n', at) : all.find("*/", at + 2) + 2;
    }
    return std::min(at, all.size());
  }

  bool add(Json value) {
    const std::size_t offset = next_token();
    if (++values_ > kMostValues)
      text_.fail(offset, fmt::format("more than {} values, the limit; set-ups by family take fewer",
                                     kMostValues));
    Json* added = &root_;
    if (!open_.empty()) {
      Json& parent = *open_.back();
      if (parent.is_array() && parent.size() == kMaxJobs) {
        text_.fail(offset, fmt::format("a list is longer than the limit of {} jobs", kMaxJobs));
      }
      if (open_.size() == matched_ + 1 && matched_ < sought_.size() && !left_ &&
          sought_[matched_] == (parent.is_array() ? std::to_string(parent.size()) : key_)) {
        ++matched_;
        found_ = parent.is_array() ? offset : key_offset_;
        left_ = !value.is_structured();
      }
      added = parent.is_array() ? &parent.emplace_back() : &parent[key_];
    }
    *added = std::move(value);
    if (!added->is_structured()) return true;
    if (open_.size() == kMaxJsonDepth)
      text_.fail(offset, fmt::format("nested deeper than the limit of {} levels", kMaxJsonDepth));
    open_.push_back(added);
    return true;
  }

  bool close() {
    next_token();
    left_ |= open_.size() == matched_ + 1;
    open_.pop_back();
    return true;
  }

  const Text& text_;
  JsonPath sought_;
  WatchedBuffer buffer_;
  Json root_;
  std::vector<Json*> open_;
  std::string key_;
  std::size_t key_offset_ = 0;
  std::size_t read_up_to_ = 0;
  std::size_t values_ = 0;
  std::size_t matched_ = 0;
  std::size_t found_ = 0;
  bool left_ = false;  ///< The value that matched last has ended.
};

/// `margin` is a line break and the indentation, or empty for all on one line.
void write_json(const Json& value, std::string margin, std::string& out) {
  if (value.is_binary()) {
    out.append(value.get_binary().begin(), value.get_binary().end());
  } else if (value.is_number_unsigned()) {
    out += std::to_string(value.get<std::uint64_t>());
  } else if (!value.is_structured() || value.empty()) {
    out += value.dump(-1, ' ', false, Json::error_handler_t::replace);
  } else {
    const auto flat = [](const Json& item) { return !item.is_structured(); };
    if (value.is_array() && flat(value.front())) margin.clear();
    const std::string inner = margin.empty() ? "" : margin + "  ";
    out += value.is_array() ? '[' : '{';
    for (auto item = value.begin(); item != value.end(); ++item) {
      if (item != value.begin()) out += margin.empty() ? ", " : ",";
      out += inner;
      if (value.is_object()) out += dump_compact(item.key()) + ": ";
      const bool one_line = value.is_array() && std::all_of(item->begin(), item->end(), flat);
      write_json(*item, one_line ? "" : inner, out);
    }
    out += margin;
    out += value.is_array() ? ']' : '}';
  }
}

}  // namespace

Json parse_json(const Text& text) { return JsonBuilder(text, {}).take(); }

std::size_t locate(const Text& text, const JsonPath& path) {
  return JsonBuilder(text, path).found();
}

Json spelled_number(const std::string& text) { return Json::binary({text.begin(), text.end()}); }

Json exact_json(const Decimal& number) {
  if (number.places == 0) return number.digits;
  return spelled_number(number.text());
}

std::optional<std::string> number_text(const Json& value) {
  return value.is_number() || value.is_binary() ? std::optional(dump_compact(value)) : std::nullopt;
}

std::optional<Decimal> as_decimal(const Json& value) {
  return Decimal::parse(number_text(value).value_or(""));
}

double as_double(const Json& value) {
  const std::optional<std::string> text = number_text(value);
  return text ? Json::parse(*text).get<double>() : std::nan("");
}

std::string dump_compact(const Json& value) {
  std::string out;
  write_json(value, "", out);
  return out;
}

std::string dump_pretty(const Json& value) {
  std::string out;
  write_json(value, "\n", out);
  return out += '\n';
}

}  // namespace mega
