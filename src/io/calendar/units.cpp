#include "io/calendar/units.hpp"

#include <array>

#include "io/text/words.hpp"

namespace mega {
namespace {

/// In the order of Unit. The first word is its name.
constexpr auto kUnitWords = std::to_array<std::string_view>({
    "second seconds s sec secs sek sekunde sekunden seconde secondes seg segundo segundos",
    "minute minutes m min mins mn minuten minuto minutos",
    "hour hours h hr hrs std stunde stunden heure heures hora horas",
    "day days d workday workdays tag tage tagen arbeitstag arbeitstage j jour jours dia dias",
    "week weeks wk wks woche wochen semaine semaines semana semanas",
    "millisecond milliseconds ms",
    "shift shifts schicht schichten turno turnos",
    "month months monat monate mois mes meses",
    "year years yr annum jahr jahre an annee ano anos",
});

}  // namespace

std::optional<Unit> unit_named(std::string_view word) {
  for (std::size_t unit = 0; unit < kUnitWords.size(); ++unit) {
    if (is_among(word, kUnitWords[unit])) return static_cast<Unit>(unit);
  }
  return std::nullopt;
}

std::string_view unit_name(Unit unit) {
  const std::string_view words = kUnitWords[static_cast<std::size_t>(unit)];
  return words.substr(0, words.find(' '));
}

std::string_view unit_symbol(Unit unit) {
  constexpr auto kSymbols = std::to_array<std::string_view>(
      {"s", "min", "h", "days", "weeks", "ms", "shifts", "months", "years"});
  return kSymbols.at(static_cast<std::size_t>(unit));
}

}  // namespace mega
