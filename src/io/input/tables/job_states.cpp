#include "io/input/tables/job_states.hpp"

#include <array>

#include "io/text/words.hpp"

namespace mega {
namespace {

/// In the order of JobState, and without spaces.
constexpr auto kStateWords = std::to_array<std::string_view>({
    "open new planned scheduled released pending todo waiting queued ready confirmed created "
    "active notstarted unscheduled offen neu geplant freigegeben ouvert planifie afaire abierto "
    "pendiente planificado aberto pendente planejado",
    "fixed locked frozen pinned fixiert verrouille fige fijo fixo",
    "running inprogress inprocess started wip inproduction ongoing inarbeit lauft laeuft begonnen "
    "encours encurso enproceso emandamento emproducao",
    "done finished complete completed closed shipped delivered erledigt fertig abgeschlossen "
    "geliefert termine fini livre terminado completado entregado concluido finalizado entregue",
    "cancelled canceled void deleted storniert annule cancelado anulado",
});

}  // namespace

std::optional<bool> yes_or_no(std::string_view cell) {
  const std::string word = folded(cell);
  if (is_among(word, "yes y x true 1 ja j wahr oui vrai si sim verdadero verdadeiro ✓ ✔ ☑"))
    return true;
  if (word.empty() || is_among(word, "no n false 0 - nein falsch non faux nao falso ☐"))
    return false;
  return std::nullopt;
}

std::optional<JobState> state_in(const Heading& heading, std::string_view cell) {
  if (heading.trait >= ColumnNames::kRunning) {
    constexpr std::array kMeant{JobState::kRunning, JobState::kFixed, JobState::kFinished,
                                JobState::kCancelled};
    // A date under "Completed" says when it was.
    const std::optional<bool> says =
        WrittenDate::parse(cell) && !yes_or_no(cell) ? true : yes_or_no(cell);
    if (says) return *says ? kMeant.at(heading.trait - ColumnNames::kRunning) : JobState::kOpen;
  }
  const std::string key = joined(words_of(folded(cell)));
  for (std::size_t state = 0; state < kStateWords.size(); ++state) {
    if (key.empty() || is_among(key, kStateWords[state])) return static_cast<JobState>(state);
  }
  return std::nullopt;
}

}  // namespace mega
