#include "io/input/tables/heading.hpp"

#include <algorithm>
#include <span>
#include <unordered_map>
#include <vector>

#include "io/text/strings.hpp"
#include "io/text/words.hpp"

namespace mega {
namespace {

constexpr std::string_view kPieceWords =
    "piece pc pcs part item each ea stuck stueck stk st unite pieza unidad peca unidade";
constexpr std::string_view kFlatWords =
    "flat fixed once lump pauschal* fix forfait* fixe fijo fija fixo fixa";
/// In brackets, these do not change what a number means.
constexpr std::string_view kFillerWords =
    "alpha beta time unit units decimal cost late early work working planned estimated optional";
constexpr std::string_view kJobWords = "job order late tardy auftrag commande pedido";

/// With words for signs, and for the capitals within "dueDate".
std::vector<std::string> heading_words(std::string_view text) {
  std::string spaced;
  for (const char c : text) {
    if (c >= 'A' && c <= 'Z' && !spaced.empty() && is_letter(spaced.back())) spaced += ' ';
    spaced += c;
  }
  std::string spelled;
  for (const char c : folded(spaced))
    spelled += c == '/' ? " per " : c == '$' ? " eur " : std::string(1, c);
  return words_of(spelled);
}

std::optional<Unit> unit_of_adverb(std::string_view word) {
  if (word == "hourly") return Unit::kHour;
  if (word == "daily") return Unit::kDay;
  if (word == "weekly") return Unit::kWeek;
  if (word == "monthly") return Unit::kMonth;
  return is_among(word, "yearly annual") ? std::optional(Unit::kYear) : std::nullopt;
}

/// The end of kColumnNames if there is none.
const ColumnNames* first_entry_naming(std::string key) {
  static const auto by_name = [] {
    std::unordered_map<std::string_view, const ColumnNames*> entries;
    for (const ColumnNames& entry : kColumnNames) {
      if (entry.trait == ColumnNames::kWithCostWord) continue;
      for (const std::string_view name : listed_words(entry.names)) entries.emplace(name, &entry);
    }
    return entries;
  }();
  constexpr std::size_t kLongestName = 30;
  const ColumnNames* first = kColumnNames.end();
  const auto look_up = [&](const std::string& name) {
    if (const auto found = by_name.find(name); found != by_name.end())
      first = std::min(first, found->second);
  };
  look_up(key);
  for (key.resize(std::min(key.size(), kLongestName)); !key.empty(); key.pop_back())
    look_up(key + '*');
  return first;
}

/// Takes the units and other qualifiers out of a heading, and looks up the name that is left.
class HeadingParser {
 public:
  explicit HeadingParser(Heading& heading) : heading_(heading) {
    const std::string_view text = heading.text;
    const std::size_t bracket = std::min({text.find_first_of("(["), text.find("（"), text.size()});
    take_qualifiers(heading_words(text.substr(0, bracket)), /*in_brackets=*/false);
    if (!take_pattern(folded(text.substr(bracket))))
      take_qualifiers(heading_words(text.substr(bracket)), /*in_brackets=*/true);
    if (unit_in_name_ && !name_.empty() && is_among(name_.back(), "in en em")) name_.pop_back();
    heading.per_piece |= per_unit_ && heading.unit;  // "Per unit" alone is mostly of time.
  }

  void look_up() {
    const std::string key = joined(name_);
    heading_.key = key;
    heading_.only_units = key.empty() && (heading_.unit || has_money_ || heading_.date_order);
    // "Machine hours" is a time, and so is "Hours".
    const bool implies_time = unit_in_name_ && !heading_.per_time;
    const auto find_as = [&](const std::string& name) {
      return (implies_time && find(name + "time")) || find(name);
    };
    find_as(key.empty() && heading_.text == "#" ? "no" : key);
    if (!is_used(heading_.role)) look_up_without_qualifiers(find_as);
    const bool counts_pieces = heading_.role == Role::kQuantity || (key == "rate" && has_pieces_);
    if (counts_pieces && heading_.per_time && heading_.unit) heading_.role = Role::kSpeed;
    if (heading_.role == Role::kSpeed && !(heading_.per_time && heading_.unit))
      heading_.role = Role::kUnknown;
    heading_.has_unknown_words |= has_pieces_ && !is_count(heading_.role);
    const bool says_time = heading_.unit && !heading_.per_time && !has_money_;
    if (heading_.role == Role::kP)
      heading_.per_piece |= per_unit_ || heading_.trait == ColumnNames::kPerPiece;
    if (heading_.trait == ColumnNames::kMayBeResult && says_time) {
      heading_.may_be_result = true;
      heading_.rank += 2 * kColumnNames.size();
    }
    if (heading_.role == Role::kWeight && has_mass_) heading_.role = Role::kIrrelevant;
    heading_.may_be_flat =
        !heading_.unit && !heading_.per_time && !per_unit_ && has_word("fee fine");
  }

 private:
  /// Such a name yields to one without them.
  template <class Find>
  void look_up_without_qualifiers(const Find& find_as) {
    std::string bare;
    for (const std::string& word : name_) bare += is_among(word, kQualifiers) ? "" : word;
    const Heading whole = heading_;
    if (bare.size() > 2 && find_as(bare) && is_number(heading_.role)) {
      heading_.rank += 2 * kColumnNames.size();
    } else {
      heading_ = whole;
    }
  }

  /// A pattern such as (dd/mm/yyyy) or (mm:ss), whose letters are no units.
  bool take_pattern(const std::string& remark) {
    const std::vector<std::string> parts = words_of(remark);
    if (parts.size() >= 3 && is_among(parts[2], "yy yyyy jj jjjj aa aaaa")) {
      heading_.date_order =
          parts[0].starts_with('m') ? DateOrder::kMonthFirst : DateOrder::kDayFirst;
      return true;
    }
    if (parts.size() < 2 || remark.find(':') == std::string::npos) return false;
    if (is_among(parts[0], "m mm min") && is_among(parts[1], "s ss sec"))
      heading_.unit = Unit::kMinute;
    return is_among(parts[0], "h hh m mm min yyyy");
  }

  void take_qualifiers(const std::vector<std::string>& words, bool in_brackets) {
    for (std::size_t i = 0; i < words.size(); ++i) {
      const std::string& word = words[i];
      const std::span after = std::span(words).subspan(i + 1);
      if (const std::size_t taken = is_among(word, kPerWords) ? take_denominator(after) : 0) {
        i += taken;
      } else if (is_among(word, kCurrencyWords)) {
        has_money_ = true;
      } else if (is_among(word, kFlatWords) && !fixes_a_job(words)) {
        heading_.is_flat = true;
      } else if (word == "each") {
        heading_.per_piece = true;
      } else if (const std::optional<Unit> each = unit_of_adverb(word)) {
        heading_.unit = each;
        heading_.per_time = true;
      } else if (unit_named(word) && is_meant_as_unit(word, in_brackets, after)) {
        heading_.unit = unit_named(word);
        unit_in_name_ |= !in_brackets;
      } else if (in_brackets && is_among(word, "pc pcs piece* part* units stk stuck stueck")) {
        has_pieces_ = word != "units";
      } else if (in_brackets) {
        has_mass_ |= is_among(word, "kg g t lb lbs");
        heading_.has_unknown_words |=
            is_digit(word[0]) || (word.size() > 2 && !is_among(word, kFillerWords));
      } else {
        heading_.has_unknown_words |= word == "per";
        name_.push_back(word);
      }
    }
  }

  /// As in "Fixed start" and a lone "Fixed", but not in "Fixed fee".
  static bool fixes_a_job(std::span<const std::string> words) {
    const ColumnNames* const entry = first_entry_naming(joined(words));
    return entry != kColumnNames.end() && entry->trait == ColumnNames::kFixed;
  }

  /// What follows "per". Returns how many words that is, or 0 if it is nothing known.
  std::size_t take_denominator(std::span<const std::string> words) {
    if (words.empty()) return 0;
    const auto filler = [](const std::string& word) { return is_among(word, "unit of de time"); };
    const std::span phrase(words.begin(), std::ranges::find_if_not(words, filler));
    if (std::ranges::count(phrase, "time") > 0) {  // "Per unit of time".
      heading_.per_time = true;
      return phrase.size();
    }
    const std::size_t skipped = words.size() > 1 && is_among(words[0], "working work") ? 1 : 0;
    if (const std::optional<Unit> unit = unit_named(words[skipped])) {
      heading_.unit = unit;
      heading_.per_time = true;
      return skipped + 1;
    }
    // "Per 1000" or "per 100 pcs", but not "per 8 h".
    const bool is_lot =
        words[0].size() < 8 && words[0][0] != '0' && std::ranges::all_of(words[0], is_digit);
    const bool of_pieces =
        words.size() > 1 && (is_among(words[1], kPieceWords) || is_among(words[1], "pieces units"));
    if (is_lot && (words.size() == 1 || of_pieces)) {
      heading_.per_piece = true;
      heading_.lot = std::stoi(words[0]);
      return of_pieces ? 2 : 1;
    }
    per_unit_ |= words[0] == "unit";
    heading_.per_piece |= is_among(words[0], kPieceWords);
    heading_.is_flat |= is_among(words[0], kJobWords);
    return words[0] == "unit" || is_among(words[0], kPieceWords) || is_among(words[0], "job order")
               ? 1
               : 0;
  }

  /// Single letters are mostly symbols and subscripts, as in d_j and p(j).
  [[nodiscard]] bool is_meant_as_unit(const std::string& word, bool in_brackets,
                                      std::span<const std::string> after) const {
    if (in_brackets) return word != "j" || (!name_.empty() && name_.front().size() > 5);
    const bool ends_name = after.empty() || is_among(after.front(), kPerWords);
    if (name_.empty() && (after.empty() || !ends_name))
      return is_among(word,
                      "hours hrs minutes mins seconds days stunden minuten heures horas minutos");
    return ends_name && (word.size() > 1 || word == "h" || word == "s");
  }

  [[nodiscard]] bool has_word(std::string_view list) const {
    return std::ranges::any_of(name_,
                               [&](const std::string& word) { return is_among(word, list); });
  }

  /// As in "Late penalty", "Cost of earliness" and "Lagerkosten".
  [[nodiscard]] bool pairs_with_cost(const ColumnNames& entry, const std::string& key) const {
    const auto starts_a_word = [&](std::string_view stem) {
      return std::ranges::any_of(name_,
                                 [&](const std::string& word) { return word.starts_with(stem); });
    };
    const auto is_in_key = [&](std::string_view stem) {
      return key.find(stem) != std::string::npos;
    };
    return any_listed(entry.names, starts_a_word) && any_listed(kCostStems, is_in_key);
  }

  bool find(const std::string& key) {
    const ColumnNames* const named = first_entry_naming(key);
    const ColumnNames* const entry =
        std::find_if(kColumnNames.begin(), named, [&](const ColumnNames& one) {
          return one.trait == ColumnNames::kWithCostWord && pairs_with_cost(one, key);
        });
    if (entry == kColumnNames.end()) return false;
    heading_.role = entry->role;
    heading_.rank = 2 * (entry - kColumnNames.begin()) + (unit_in_name_ ? 1 : 0);
    heading_.trait = entry->trait;
    heading_.why_not = entry->why_not;
    return true;
  }

  Heading& heading_;
  std::vector<std::string> name_;
  bool unit_in_name_ = false;
  bool has_money_ = false;
  bool has_mass_ = false;
  bool has_pieces_ = false;
  bool per_unit_ = false;
};

}  // namespace

Heading::Heading(std::string_view cell) : text(printable(cell, 200)) {
  if (text.empty() || is_digit(text.front())) return;
  HeadingParser(*this).look_up();
  is_flat &= !per_time && !unit;
  if (role != Role::kUnknown || only_units || text.find_first_of("([") != 0) return;
  // As databases write it: [Duration].
  const std::string whole = text;
  *this = Heading(
      std::string_view(whole).substr(std::min(whole.find_first_not_of("(["), whole.size())));
  text = whole;
}

}  // namespace mega
