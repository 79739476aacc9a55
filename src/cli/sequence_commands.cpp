// `evaluate` and `verify`: the user's own sequences.

#include <fmt/core.h>

#include "cli/commands.hpp"
#include "cli/console.hpp"
#include "experiment/sequence_checks.hpp"
#include "io/output/result.hpp"
#include "io/output/run_summary.hpp"
#include "io/text/csv.hpp"
#include "io/text/strings.hpp"
#include "mega/errors.hpp"

namespace mega::cli {
namespace {

Config config_of_one_run(const Arguments& arguments) {
  const Settings settings = arguments.settings();
  if (!settings.axes().empty()) {
    settings.axes().front().list.fail(
        "this command takes one instance, not a sweep; fix each swept key with --set");
  }
  return read_config(settings);
}

void print_notes(const Arguments& arguments, const Notes& notes) {
  for (const auto& [text, is_warning] : notes.all()) {
    if (is_warning || !arguments.quiet)
      print_aside(fmt::format("{}: {}\n", is_warning ? "warning" : "note", text));
  }
}

}  // namespace

void evaluate_command(const Arguments& arguments) {
  const auto [instance, platform, schedules] =
      experiment::evaluate_sequences(config_of_one_run(arguments), arguments.file);
  print_notes(arguments, instance.notes);
  const JobNames names = instance.row_names();
  const bool has_limits =
      instance.has(Feature::kLatestEnds) || instance.has(Feature::kBarredMachines);
  Json list = Json::array();
  std::string csv;
  for (const Schedule& one : schedules) {
    const Decimal miss = instance.time(instance.miss_in(one.cost));
    const auto cost = miss.digits > 0 ? std::nullopt : std::optional(instance.cost(one.cost));
    const Decimal start = instance.instant(one.start);
    if (arguments.json) {
      list.push_back({{"cost", value_json(cost)},
                      {"start", exact_json(start)},
                      {"sequence", value_json(ids_of(names, one.sequence))}});
      if (has_limits) list.back()["miss"] = exact_json(miss);
    } else {
      csv += fmt::format("{},{},{}{}\n", cost ? cost->text() : "", start.text(),
                         csv_cell(sequence_text(names, one.sequence)),
                         has_limits ? ',' + miss.text() : "");
    }
  }
  if (!arguments.quiet)
    print_aside(fmt::format("cost, start{}, by {}\n",
                            has_limits ? ", sequence and miss" : " and sequence",
                            platform_text(platform)));
  print(!arguments.json ? csv
                        : dump_pretty({{"format", kResultFormat},
                                       {"backend", name_of(platform.backend)},
                                       {"device", platform.device},
                                       {"rows", list},
                                       {"notes", instance.notes.texts()}}));
}

void verify_command(const Arguments& arguments) {
  const Config config = config_of_one_run(arguments);
  const std::optional<Decimal> start = Decimal::parse(arguments.start);
  if (!arguments.start.empty() && (!start || start->digits < 0)) {
    throw InputError(
        fmt::format("--start must be a number, 0 or more, not {}", cited(arguments.start)));
  }
  const experiment::VerifiedSchedule verified =
      experiment::verify_schedule(config, arguments.file, start);
  print_notes(arguments, verified.notes);
  if (arguments.json) {
    return print(dump_pretty({{"format", kResultFormat},
                              {"valid", true},
                              {"cost", exact_json(verified.cost)},
                              {"start", exact_json(verified.start)},
                              {"start_given", verified.start_given},
                              {"notes", verified.notes.texts()}}));
  }
  print(fmt::format(
      "The sequence is valid.\nCost   {}{}\nStart  {}{}\n", money_text(verified.cost),
      verified.cost_given ? " (as the file says)" : "", verified.start_text,
      verified.start_given ? "" : " (no start time was given, so this is the best one)"));
}

}  // namespace mega::cli
