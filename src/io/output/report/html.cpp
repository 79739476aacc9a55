#include "io/output/report/html.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace mega {
namespace {

constexpr std::string_view kPageStyle = R"(
body{max-width:1500px;margin:1.6em auto;padding:0 1em;background:#fff}
h1{font-size:1.45em;margin:0 0 .6em;overflow-wrap:anywhere}
.scroll{overflow-x:auto}table{border-collapse:collapse;width:100%;font-variant-numeric:tabular-nums;font-size:.87em}
th,td{padding:.25em .5em;text-align:right;border-bottom:1px solid #dde2ea}th:first-child,td:first-child{text-align:left}
ul{margin:.3em 0;padding-left:1.3em;overflow-wrap:anywhere}li.warning{color:#a33f00;font-weight:600}
h3{font-size:1em;margin:1em 0 .2em}td a{color:inherit}tr.late td{color:#a33f00;font-weight:600}tr.down td{color:#566070;font-style:italic}
@page{size:landscape;margin:12mm}
@media print{body{max-width:none;margin:0;padding:0}.scroll{overflow:visible}td a{text-decoration:none}
svg,tr{break-inside:avoid}h2,h3,h2+p,.legend{break-after:avoid}.machine{break-before:page}*{print-color-adjust:exact}}
)";

// These rules keep to the class "mega", so they leave a notebook's page alone. The colours are
// Okabe and Ito's, which stay apart for the colour-blind.
constexpr std::string_view kChartStyle = R"(
.mega{font:15px/1.45 system-ui,sans-serif;color:#1c2430;background:#fff}
.mega h2{font-size:1.1em;margin:1.4em 0 0}.mega p{margin:.15em 0 .4em;color:#566070}
.mega dl{display:flex;flex-wrap:wrap;gap:.6em;margin:0}.mega dl div{flex:1 1 auto;background:#f2f5f9;border-radius:6px;padding:.5em .9em}
.mega dl dt,.mega dl dd{float:none;width:auto;margin:0;padding:0}
.mega dl dt{color:#566070;font-size:.85em;font-weight:400}.mega dl dd{font-size:1.3em;font-weight:600;white-space:nowrap}
.mega svg{width:100%;height:auto;display:block}.mega text{font-size:12px;fill:#566070}
.mega text.inside{fill:#1c2430;font-size:11px;pointer-events:none}.mega .grid{stroke:#e4e8ee}
.mega .early,.mega .main{color:#0072b2}.mega .straddling,.mega .on-time{color:#009e73}
.mega .tardy,.mega .second{color:#d55e00}.mega .due{color:#1c2430}.mega .setup{color:#8892a0}.mega .down{color:#1c2430}
.mega rect,.mega circle{fill:currentColor}.mega rect.job{fill-opacity:.25;stroke:currentColor;stroke-width:.8}
.mega rect.job.tardy{fill-opacity:.55;stroke-width:1.6}.mega rect.job.down{fill-opacity:.12;stroke-dasharray:3 2}
.mega rect.job:target{fill:#f0e442;fill-opacity:1;stroke:#000;stroke-width:3;scroll-margin:40vh}
.mega polyline{fill:none;stroke:currentColor;stroke-width:2}.mega polyline.thin{stroke-width:.8}
.mega polyline.due{stroke-width:1.3;stroke-dasharray:5 3}
.mega .legend{font-size:.85em}.mega .legend i:first-child{margin-left:0}
.mega .legend i{display:inline-block;width:.8em;height:.8em;background:currentColor;margin:0 .4em 0 1.2em}
)";

}  // namespace

std::string escaped(std::string_view text) {
  std::string safe;
  for (const char c : text) {
    switch (c) {
      case '&':
        safe += "&amp;";
        break;
      case '<':
        safe += "&lt;";
        break;
      case '>':
        safe += "&gt;";
        break;
      case '"':
        safe += "&quot;";
        break;
      case '\'':
        safe += "&#39;";
        break;
      default:
        safe += c;
    }
  }
  return safe;
}

std::string html_page(std::string_view title, std::string_view body) {
  return fmt::format(R"(<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>{0}</title><style>{1}{3}</style></head>
<body class="mega"><h1>{0}</h1>
{2}</body></html>
)",
                     escaped(title), kPageStyle, body, kChartStyle);
}

std::string html_fragment(std::string_view body) {
  return fmt::format(
      R"(<div class="mega" style="max-width:1000px;padding:.5em"><style>{}</style>{}</div>)",
      kChartStyle, body);
}

std::string html_section(std::string_view heading, std::string_view explanation,
                         std::string_view body) {
  return fmt::format("<h2>{}</h2><p>{}</p>\n{}\n", escaped(heading), escaped(explanation), body);
}

std::string html_figures(const std::vector<std::pair<std::string, std::string>>& figures) {
  std::string html = "<dl>";
  for (const auto& [label, value] : figures) {
    html += fmt::format("<div><dt>{}</dt><dd>{}</dd></div>", escaped(label), escaped(value));
  }
  return html + "</dl>\n";
}

std::string html_table(const std::vector<std::vector<std::string>>& rows,
                       const std::vector<RowMark>& marks) {
  std::string html = "<div class=\"scroll\"><table><thead>";
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const RowMark mark = i > 0 && i <= marks.size() ? marks[i - 1] : RowMark{};
    html += mark.style.empty() ? "<tr>" : fmt::format("<tr class=\"{}\">", mark.style);
    for (const std::string& cell : rows[i]) {
      const bool is_link = !mark.target.empty() && &cell == rows[i].data();
      html +=
          fmt::format("<{0}>{1}</{0}>", i == 0 ? "th" : "td",
                      is_link ? fmt::format("<a href=\"#{}\">{}</a>", mark.target, escaped(cell))
                              : escaped(cell));
    }
    html += i == 0 ? "</tr></thead>\n" : "</tr>\n";
  }
  return html + "</table></div>";
}

std::string html_legend(const std::vector<std::pair<std::string, std::string>>& entries) {
  std::string html = "<p class=\"legend\">";
  for (const auto& [style, label] : entries)
    html += fmt::format("<i class=\"{}\"></i>{}", style, escaped(label));
  return html + "</p>";
}

std::string html_list(const std::vector<Notes::Note>& notes) {
  std::string html = "<ul>";
  for (const auto& [text, is_warning] : notes)
    html += fmt::format("<li{}{}</li>\n", is_warning ? R"( class="warning">Warning: )" : ">",
                        escaped(text));
  return html + "</ul>";
}

std::string grouped(std::string number) {
  std::size_t at = std::min(number.find_first_not_of("-0123456789"), number.size());
  if (at <= 4) return number;
  while (at > 3) number.insert(at -= 3, "\u202F");
  return number;
}

}  // namespace mega
