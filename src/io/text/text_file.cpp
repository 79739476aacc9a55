#include "io/text/text_file.hpp"

#include <fmt/core.h>
#include <iconv.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cerrno>
#include <cstring>
#include <fstream>
#include <utility>

#include "io/text/strings.hpp"
#include "mega/errors.hpp"

namespace mega {
namespace {

using namespace std::string_view_literals;

struct Converted {
  std::string text;
  bool whole;
};

/// As far as `bytes` are valid in `from`.
Converted convert(std::string& bytes, const char* from, const char* to, bool keep = true) {
  iconv_t converter = iconv_open(to, from);
  if (std::bit_cast<std::intptr_t>(converter) == -1) {
    throw InputError(fmt::format("this system cannot read text in {}", from));
  }
  Converted converted{{}, true};
  std::string buffer(std::min<std::size_t>(4 * bytes.size() + 8, 1 << 16), '\0');
  char* in = bytes.data();
  for (std::size_t left = bytes.size(); left > 0 && converted.whole;) {
    char* out = buffer.data();
    std::size_t room = buffer.size();
    const bool stopped = iconv(converter, &in, &left, &out, &room) == static_cast<std::size_t>(-1);
    converted.whole = !stopped || errno == E2BIG;
    if (keep) converted.text.append(buffer.data(), out);
  }
  iconv_close(converter);
  return converted;
}

/// Any bytes can be read as Windows-1252, but its languages have no long runs of accented letters,
/// and none of the pairs that UTF-8 makes of them.
bool may_be_western(std::string_view bytes) {
  std::size_t run = 0;
  for (std::size_t i = 0; i < bytes.size(); ++i) {
    const bool letter = (bytes[i] & 0x80) != 0 && bytes[i] != '\xA0' &&
                        bytes[i] != '\x97';  // Not padding or a rule.
    run = letter ? run + 1 : 0;
    const bool pair = i > 0 && continues_character(bytes[i]) &&
                      "\xC2\xC3\xC5\xE2\xEF"sv.find(bytes[i - 1]) != std::string_view::npos;
    if (run > 4 || (pair && bytes[i] != '\xA0')) return false;
  }
  return true;
}

/// Takes a byte-order mark off. Null for UTF-8.
const char* detect_encoding(std::string& bytes) {
  constexpr std::array kMarks{
      std::pair{"\xFF\xFE\0\0"sv, "UTF-32LE"}, std::pair{"\0\0\xFE\xFF"sv, "UTF-32BE"},
      std::pair{"\xFF\xFE"sv, "UTF-16LE"}, std::pair{"\xFE\xFF"sv, "UTF-16BE"}};
  for (const auto& [mark, encoding] : kMarks) {
    if (!bytes.starts_with(mark)) continue;
    bytes.erase(0, mark.size());
    return encoding;
  }
  // Without a mark, UTF-16 shows by the zeros in every other byte of its digits and separators.
  std::array<std::size_t, 2> zeros{};
  const std::size_t sample = std::min<std::size_t>(bytes.size(), 512);
  for (std::size_t i = 0; i < sample; ++i) zeros[i % 2] += bytes[i] == '\0' ? 1 : 0;
  if (zeros[1] > sample / 4 && zeros[0] < zeros[1] / 4) return "UTF-16LE";
  if (zeros[0] > sample / 4 && zeros[1] < zeros[0] / 4) return "UTF-16BE";

  if (is_utf8(bytes)) return nullptr;
  return may_be_western(bytes) ? "WINDOWS-1252" : "UTF-8";  // The latter then fails at its place.
}

void unify_line_ends(std::string& text) {
  std::size_t kept = 0;
  char previous = 0;
  for (const char c : text) {
    const bool second_half = std::exchange(previous, c) == '\r' && c == '\n';
    if (!second_half) text[kept++] = c == '\r' ? '\n' : c;
  }
  text.resize(kept);
}

}  // namespace

Text decode_text(std::string name, std::string bytes) {
  Text text{std::move(name), {}};
  if (bytes.starts_with("PK\x03\x04") || bytes.starts_with("\xD0\xCF\x11\xE0")) {
    text.fail(bytes.starts_with("PK")
                  ? "this is a workbook or an archive, not text"
                  : "this is an old (.xls) or encrypted workbook; save it as .xlsx "
                    "without a password, or save the sheet as CSV");
  }
  if (bytes.starts_with("\x1F\x8B"))
    text.fail("this file is compressed with gzip; unpack it first");

  const char* encoding = detect_encoding(bytes);
  Converted converted =
      encoding != nullptr ? convert(bytes, encoding, "UTF-8") : Converted{std::move(bytes), true};
  text.content = std::move(converted.text);
  while (text.content.starts_with("\xEF\xBB\xBF")) text.content.erase(0, 3);
  if (text.content.ends_with('\x1A')) text.content.pop_back();  // DOS's end-of-file mark.
  unify_line_ends(text.content);

  if (const std::size_t zero = text.content.find('\0'); zero != std::string::npos) {
    text.fail(zero, "this is binary data, not text; save the file as CSV");
  }
  if (!converted.whole) {
    text.fail(
        text.content.size(),
        fmt::format("the text is cut off here, or its encoding is not {}; save it as CSV UTF-8",
                    encoding));
  }
  return text;
}

bool is_utf8(std::string& bytes) {
  return std::ranges::all_of(bytes, [](char c) { return (c & 0x80) == 0; }) ||
         convert(bytes, "UTF-8", "UTF-16LE", false).whole;
}

std::string read_bytes(const std::filesystem::path& path) {
  const Text named{path.string(), {}};
  const std::string too_large =
      fmt::format("the file is larger than the limit of {} MiB", kMaxFileBytes >> 20);
  std::error_code no_size;
  if (std::filesystem::is_directory(path, no_size)) named.fail("this is a folder, not a file");
  const std::uintmax_t size = std::filesystem::file_size(path, no_size);
  if (!no_size && size > kMaxFileBytes) named.fail(too_large);
  std::ifstream in(path, std::ios::binary);
  if (!in) named.fail(fmt::format("cannot open the file: {}", std::strerror(errno)));

  std::string bytes;
  if (!no_size) bytes.reserve(size);
  for (std::string block(1 << 16, '\0'); in.read(block.data(), std::ssize(block)).gcount() > 0;) {
    if (bytes.size() >= kMaxFileBytes) named.fail(too_large);
    bytes.append(block, 0, static_cast<std::size_t>(in.gcount()));
  }
  if (in.bad()) named.fail(fmt::format("cannot read the file: {}", std::strerror(errno)));
  return bytes;
}

Text read_text(const std::filesystem::path& path) {
  return decode_text(path.string(), read_bytes(path));
}

}  // namespace mega
