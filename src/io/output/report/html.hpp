#pragma once

// The parts that both reports are made of. A page has no script and loads nothing.

#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "io/text/notes.hpp"

namespace mega {

/// Any text as text, in an element or an attribute.
std::string escaped(std::string_view text);

/// `title` is text; `body` is HTML.
std::string html_page(std::string_view title, std::string_view body);
/// Figures and charts with their style, for another page to hold.
std::string html_fragment(std::string_view body);
/// A heading and a line of explanation, both text, above HTML.
std::string html_section(std::string_view heading, std::string_view explanation,
                         std::string_view body);
/// Labels and values, as text.
std::string html_figures(const std::vector<std::pair<std::string, std::string>>& figures);
/// A style class, and the id of the element that the row's first cell leads to. Neither is the
/// user's.
struct RowMark {
  std::string style;
  std::string target;
};
/// Cells as text; the first row is the header. The marks are for the rows below it.
std::string html_table(const std::vector<std::vector<std::string>>& rows,
                       const std::vector<RowMark>& marks = {});
std::string html_list(const std::vector<Notes::Note>& notes);
/// Style classes and their labels.
std::string html_legend(const std::vector<std::pair<std::string, std::string>>& entries);

/// "1 234 567.5", with narrow spaces.
std::string grouped(std::string number);

}  // namespace mega
