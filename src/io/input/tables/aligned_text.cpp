#include "io/input/tables/aligned_text.hpp"

#include <algorithm>
#include <utility>

#include "io/input/tables/columns.hpp"
#include "io/text/strings.hpp"

namespace mega {
namespace {

struct AlignedCell {
  Cell cell;
  std::ptrdiff_t first;  ///< In characters.
  std::ptrdiff_t end;
};

std::vector<AlignedCell> fields_of(std::string_view line, std::size_t offset) {
  std::vector<AlignedCell> fields;
  std::ptrdiff_t characters = 0;
  for (std::size_t at = 0, end = 0;
       (at = line.find_first_not_of(' ', end)) != std::string_view::npos;) {
    characters += static_cast<std::ptrdiff_t>(at - end);
    end = std::min(line.find("  ", at), line.size());
    const std::string_view text = line.substr(at, end - at);
    const std::ptrdiff_t first =
        std::exchange(characters, characters + std::ssize(text) -
                                      std::ranges::count_if(text, continues_character));
    fields.push_back({{std::string(trimmed(text)), offset + at}, first, characters});
  }
  return fields;
}

Row cells_of(const std::vector<AlignedCell>& fields) {
  Row row(fields.size());
  std::ranges::transform(fields, row.begin(), &AlignedCell::cell);
  return row;
}

bool is_header(std::string_view line, const std::vector<AlignedCell>& fields) {
  const auto has_space = [](const AlignedCell& field) {
    return field.cell.text.find(' ') != std::string::npos;
  };
  return line.find_first_of("\t;|,#") == std::string_view::npos &&
         std::ranges::any_of(fields, has_space) && roles_named(cells_of(fields)) > 1;
}

Row under(const std::vector<AlignedCell>& header, const std::vector<AlignedCell>& fields,
          const Text& text) {
  if (fields.size() == header.size() || fields.size() == 1) return cells_of(fields);
  Row row;
  for (const AlignedCell& field : fields) {
    const auto overlaps = [&](const AlignedCell& name) {
      return name.first < field.end && field.first < name.end;
    };
    const auto column =
        static_cast<std::size_t>(std::ranges::find_if(header, overlaps) - header.begin());
    if (std::ranges::count_if(header, overlaps) != 1 || column < row.size())
      text.fail(field.cell.offset, "this cell is not lined up under one name of the header");
    row.resize(column, {{}, field.cell.offset});
    row.push_back(field.cell);
  }
  return row;
}

}  // namespace

std::optional<Table> aligned_table(const Text& text) {
  constexpr std::size_t kMostTitles = 20;
  const std::string_view all = text.content;
  std::vector<AlignedCell> header;
  std::vector<Row> rows;
  for (std::size_t at = 0, end = 0; at < all.size(); at = end + 1) {
    end = std::min(all.find('\n', at), all.size());
    const std::string_view line = all.substr(at, end - at);
    if (header.empty() && (rows.size() == kMostTitles || line.size() > 10'000)) return std::nullopt;
    if (trimmed(line).empty()) continue;
    const std::vector<AlignedCell> fields = fields_of(line, at);
    if (header.empty() && is_header(line, fields)) header = fields;
    rows.push_back(header.empty() ? Row{{std::string(trimmed(line)), at}}
                                  : under(header, fields, text));
    while (!rows.back().empty() && !is_filled(rows.back().back())) rows.back().pop_back();
  }
  return header.empty() ? std::nullopt
                        : std::make_optional<Table>(std::move(rows), Places::of(text));
}

}  // namespace mega
