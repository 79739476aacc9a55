// Office Open XML (ECMA-376), as Excel, LibreOffice and the Python libraries write it.

#include <fmt/core.h>

#include <charconv>
#include <cmath>
#include <filesystem>
#include <unordered_map>

#include "io/calendar/moment.hpp"
#include "io/text/words.hpp"
#include "io/workbook/formats.hpp"
#include "io/workbook/number_format.hpp"
#include "io/workbook/sheet_builder.hpp"

namespace mega::workbook {
namespace {

struct Reference {
  std::size_t row;
  std::size_t column;
};

/// From "C4". A bad one is beyond any sheet.
Reference reference_of(std::string_view name) {
  std::size_t column = 0;
  for (; !name.empty() && name[0] >= 'A' && name[0] <= 'Z' && column <= kMaxColumns;
       name.remove_prefix(1))
    column = 26 * column + (name[0] - 'A' + 1);
  std::size_t row = 0;
  std::from_chars(name.begin(), name.end(), row);
  return {row - 1, column - 1};
}

/// Plain, or in runs of several styles. A control character is written as _x000D_.
std::string string_of(pugi::xml_node item) {
  std::string written = item.child("t").text().get();
  for (const pugi::xml_node run : item.children("r")) written += run.child("t").text().get();
  std::string text;
  for (std::string_view rest = written; !rest.empty();) {
    unsigned code = 0;
    const bool is_escape = rest.starts_with("_x00") && rest.size() >= 7 && rest[6] == '_' &&
                           std::from_chars(&rest[4], &rest[6], code, 16).ptr == &rest[6] &&
                           code > 0 && code < 0x80;
    text += is_escape ? static_cast<char>(code) : rest.front();
    rest.remove_prefix(is_escape ? 7 : 1);
  }
  return text;
}

std::string target_of(pugi::xml_node relation, const std::filesystem::path& folder) {
  return ("/" / folder / relation.attribute("Target").value()).lexically_normal().relative_path();
}

class XlsxReader {
 public:
  explicit XlsxReader(Archive& archive) : archive_(archive) {}

  std::vector<Sheet> read(const std::filesystem::path& main_part) {
    const std::filesystem::path folder = main_part.parent_path();
    std::unordered_map<std::string, std::string> worksheets;
    const pugi::xml_document relations =
        archive_.read(folder / "_rels" / (main_part.filename() += ".rels"));
    for (const pugi::xml_node relation : relations.document_element().children("Relationship")) {
      const std::string_view type = relation.attribute("Type").value();
      const std::string part = target_of(relation, folder);
      if (type.ends_with("/sharedStrings")) read_strings(archive_.read(part));
      if (type.ends_with("/styles")) read_styles(archive_.read(part));
      if (type.ends_with("/worksheet")) worksheets[relation.attribute("Id").value()] = part;
    }

    const pugi::xml_document document = archive_.read(main_part);
    const pugi::xml_node book = document.document_element();
    counts_from_1904_ = book.child("workbookPr").attribute("date1904").as_bool();
    asks_to_calculate_ = book.child("calcPr").attribute("fullCalcOnLoad").as_bool();
    std::vector<Sheet> sheets;
    for (const pugi::xml_node sheet : book.child("sheets").children("sheet")) {
      const auto part = worksheets.find(sheet.attribute("id").value());
      if (part == worksheets.end()) continue;  // A chart.
      SheetBuilder builder(
          archive_, sheet.attribute("name").value(),
          std::string_view(sheet.attribute("state").as_string("visible")) != "visible");
      read_sheet(archive_.read(part->second).document_element(), builder);
      sheets.push_back(builder.finish());
    }
    return sheets;
  }

 private:
  void read_strings(const pugi::xml_document& document) {
    for (const pugi::xml_node item : document.document_element().children("si")) {
      archive_.charge(sizeof(std::string));
      strings_.push_back(string_of(item));
    }
  }

  void read_styles(const pugi::xml_document& document) {
    const pugi::xml_node styles = document.document_element();
    std::unordered_map<unsigned, NumberFormat> own;
    for (const pugi::xml_node format : styles.child("numFmts").children("numFmt")) {
      own[format.attribute("numFmtId").as_uint()] = NumberFormat::parse(
          std::string_view(format.attribute("formatCode").value()).substr(0, 255));
    }
    for (const pugi::xml_node style : styles.child("cellXfs").children("xf")) {
      const unsigned id = style.attribute("numFmtId").as_uint();
      formats_.push_back(own.contains(id) ? own[id] : NumberFormat::built_in(id));
      archive_.charge(sizeof(NumberFormat) + formats_.back().suffix.size());
    }
  }

  void read_sheet(pugi::xml_node sheet, SheetBuilder& builder) const {
    const bool calculated = !asks_to_calculate_ || has_formula_result(sheet);
    Reference at{0, 0};
    for (const pugi::xml_node row : sheet.child("sheetData").children("row")) {
      at = {row.attribute("r").as_ullong(at.row + 1) - 1, 0};
      if (row.attribute("hidden").as_bool()) builder.hide(at.row);
      for (const pugi::xml_node cell : row.children("c")) {
        if (const pugi::xml_attribute name = cell.attribute("r")) at = reference_of(name.value());
        builder.set(at.row, at.column++, value_of(cell, calculated));
      }
      ++at.row;
    }
    for (const pugi::xml_node merge : sheet.child("mergeCells").children("mergeCell")) {
      const std::string_view range = merge.attribute("ref").value();
      const Reference first = reference_of(range);
      builder.merge_down(first.row, first.column,
                         reference_of(range.substr(range.find(':') + 1)).row);
    }
  }

  /// XlsxWriter stores 0 for every formula, and asks the reader to calculate.
  static bool has_formula_result(pugi::xml_node sheet) {
    for (const pugi::xml_node row : sheet.child("sheetData").children("row")) {
      for (const pugi::xml_node cell : row.children("c")) {
        const std::string_view stored = cell.child_value("v");
        if (cell.child("f") && !stored.empty() && stored != "0") return true;
      }
    }
    return false;
  }

  [[nodiscard]] Cell value_of(pugi::xml_node cell, bool calculated) const {
    const std::string_view type = cell.attribute("t").as_string("n");
    const pugi::xml_text stored = cell.child("v").text();
    if (cell.child("f") && (!calculated || (!stored && type != "str")))
      return {fmt::format("={}", cell.child_value("f")), 0, Cell::kUncalculated};
    if (type == "inlineStr") return {string_of(cell.child("is"))};
    if (!stored) return {};
    if (type == "b") return {stored.as_bool() ? "TRUE" : "FALSE"};
    if (type == "s") {
      if (stored.as_uint() >= strings_.size())
        archive_.fail("the workbook is damaged: a text is missing");
      return {strings_[stored.as_uint()]};
    }
    if (type != "n") return {stored.get()};

    const unsigned style = cell.attribute("s").as_uint();
    const NumberFormat format = style < formats_.size() ? formats_[style] : NumberFormat{};
    if (!format.shows_date && !format.shows_time)
      return number_cell(stored.get(), format.least_digits, format.suffix);
    return time_cell(stored.as_double(NAN), format);
  }

  /// The size tells a date from a duration better than the format, which may hide either part.
  [[nodiscard]] Cell time_cell(double days, const NumberFormat& format) const {
    constexpr double kLongestDuration = 3660;
    constexpr double kSerialOf1904 = 1462;
    constexpr double kLastDay = 2'950'000;
    const bool is_date = days > (format.shows_date ? 60 : kLongestDuration) && days < kLastDay;
    if (!is_date) {
      return format.shows_time ? duration_cell(days * kDaySeconds)
                               : Cell{fmt::format("day {:g} of the calendar", days)};
    }
    const Moment moment = moment_of_serial(days + (counts_from_1904_ ? kSerialOf1904 : 0));
    const std::string text = moment_text(moment);
    return {format.shows_time || moment != midnight_of(moment) ? text
                                                               : text.substr(0, text.find(' '))};
  }

  Archive& archive_;
  std::vector<std::string> strings_;
  std::vector<NumberFormat> formats_;  ///< By style.
  bool counts_from_1904_ = false;
  bool asks_to_calculate_ = false;
};

}  // namespace

std::string xlsx_main_part(Archive& archive) {
  if (archive.has("xl/workbook.xml")) return "xl/workbook.xml";
  if (!archive.has("_rels/.rels")) return {};
  const pugi::xml_document relations = archive.read("_rels/.rels");
  for (const pugi::xml_node relation : relations.document_element().children("Relationship")) {
    std::string part = target_of(relation, {});
    if (std::string_view(relation.attribute("Type").value()).ends_with("/officeDocument") &&
        part.ends_with(".xml") && archive.has(part) && archive.read(part).child("workbook"))
      return part;
  }
  return {};
}

std::vector<Sheet> read_xlsx(Archive& archive, const std::string& main_part) {
  return XlsxReader(archive).read(main_part);
}

}  // namespace mega::workbook
