#include "cli/arguments.hpp"

#include <fmt/core.h>

#include <CLI/CLI.hpp>
#include <filesystem>

#include "mega/solve.hpp"

namespace mega::cli {
namespace {

using Pairs = std::vector<std::pair<std::string, std::string>>;

CLI::Option* add_key_flag(CLI::App& app, const char* flag, const char* key, Pairs& given,
                          const char* help) {
  return app.add_option_function<std::string>(
      flag, [&given, key](const std::string& value) { given.emplace_back(key, value); }, help);
}

void add_common(CLI::App& app, Arguments& to) {
  app.add_option("--set", to.assignments, "Override a key of the config, such as ga.population=500")
      ->type_name("KEY=VALUE")
      ->allow_extra_args(false);
  app.add_option_function<std::uint32_t>(
         "--machines", [&to](std::uint32_t count) { to.machines = count; },
         "The number of identical machines (default 1)")
      ->check(CLI::Range(1U, kMaxMachines));
  app.add_flag("--json", to.json, "Print only the result, as JSON");
  app.add_flag("--quiet,-q", to.quiet, "Show no progress");
}

void add_reading(CLI::App& app, Arguments& to) {
  const auto add = [&](const char* flag, const char* key, const char* type, const char* help) {
    add_key_flag(app, flag, key, to.texts, help)->type_name(type)->group("Reading the jobs");
  };
  add("--columns", "instance.columns", "LIST",
      R"(Roles by header, such as "p=Booked load,due=Wanted for", or in order: id,p,-,due)");
  add("--sheet", "instance.sheet", "NAME", "The workbook's sheet that holds the jobs");
  add("--unit", "instance.unit", "UNIT", "Of the durations: s, min, h, day or week");
  add("--alpha", "instance.alpha", "RATE",
      "The earliness cost of every job that has none, such as 0 or 2/h");
  add("--beta", "instance.beta", "RATE", "The tardiness cost of every job that has none");
  add("--priorities", "instance.priorities", "LIST",
      R"(The tardiness cost of each priority, such as "High=3,Normal=2,Low=1")");
  app.add_option("--table", to.tables, "A file of machines, changeovers or items; may be repeated")
      ->type_name("FILE")
      ->allow_extra_args(false)
      ->group("Reading the jobs");
  app.add_option("--previous", to.previous, "The plan to start from, when planning again")
      ->type_name("FILE")
      ->group("Reading the jobs");
  add("--from", "calendar.from", "DATE", R"(When the plan starts, such as "2026-12-18 08:00")");
  add("--hours", "calendar.hours", "HOURS", R"(Working time, such as "Mon-Fri 08:00-16:00")");
  add("--closed", "calendar.closed", "DAYS", "Days off, such as 2026-12-24..2026-12-26,2027-01-01");
  add("--date-order", "calendar.date_order", "ORDER", "dmy or mdy, for a date such as 01/02/2027");
}

void add_due_date(CLI::App& app, Arguments& to) {
  CLI::Option* due =
      add_key_flag(app, "--due-date", "due_date", to.numbers,
                   "One for all jobs: a number in the durations' unit, 3h, or a date")
          ->type_name("TIME");
  add_key_flag(app, "--h", "h", to.numbers, "The due date as a share of all processing time")
      ->type_name("SHARE")
      ->excludes(due);
  add_key_flag(app, "--k", "instance.k", to.numbers,
               "Which job set of an OR-Library file (default 1)")
      ->type_name("NUMBER");
}

void add_outputs(CLI::App& app, Arguments& to) {
  add_key_flag(app, "--result", "output.result", to.paths, "Write the result as JSON")
      ->type_name("FILE");
  add_key_flag(app, "--schedule", "output.schedule", to.paths, "Write the schedule as CSV or .xlsx")
      ->type_name("FILE");
  add_key_flag(app, "--report", "output.report", to.paths, "Write a report in HTML")
      ->type_name("FILE");
}

CLI::App& add_command(CLI::App& app, Arguments& to, Command command, const char* name,
                      const char* help) {
  return *app.add_subcommand(name, help)
              ->callback([&to, command] { to.command = command; })
              ->fallthrough();
}

void add_commands(CLI::App& app, Arguments& to) {
  CLI::App& solve = add_command(app, to, Command::kSolve, "solve",
                                "Find the best schedule for a file of jobs, and prove it");
  solve
      .add_option("jobs", to.jobs, "A workbook, CSV, JSON or OR-Library text; - is standard input")
      ->required()
      ->type_name("FILE");
  add_reading(solve, to);
  add_due_date(solve, to);
  add_key_flag(solve, "--seconds", "stop.seconds", to.numbers, "The time limit (default 60)")
      ->type_name("NUMBER");
  add_outputs(solve, to);
  solve.footer("Also takes --machines, --set, --json and --quiet.");

  CLI::App& inspect =
      add_command(app, to, Command::kInspect, "inspect",
                  "Show what each sheet and column of a file is taken for, and solve nothing");
  inspect.add_option("jobs", to.jobs, "The file of jobs")->required()->type_name("FILE");
  add_reading(inspect, to);
  add_due_date(inspect, to);

  add_command(app, to, Command::kTemplate, "template",
              "Write a small workbook with every sheet of a plant, to fill in")
      .add_option("workbook", to.file, "Such as plant.xlsx")
      ->required()
      ->type_name("FILE");

  CLI::App& evaluate =
      add_command(app, to, Command::kEvaluate, "evaluate",
                  "Evaluate your own sequences: a row of cost, start and sorted sequence each");
  evaluate.add_option("--population", to.file, "One sequence a line")
      ->required()
      ->type_name("FILE");
  evaluate.footer("Needs --config. Also takes --set and --json.");

  CLI::App& verify =
      add_command(app, to, Command::kVerify, "verify",
                  "Recompute the cost of a result or a sequence from the definition");
  verify.add_option("jobs", to.jobs, "The file of jobs, in place of --config")->type_name("FILE");
  add_reading(verify, to);
  add_due_date(verify, to);
  verify.add_option("--solution", to.file, "A result, a schedule, or a bare sequence")
      ->required()
      ->type_name("FILE");
  verify
      .add_option("--start", to.start, "The start time (default: the result's, or else the best)")
      ->type_name("TIME");
  verify.footer("Also takes --config, --machines, --set and --json.");

  CLI::App& generate =
      add_command(app, to, Command::kGenerate, "generate",
                  "Print a benchmark instance of Biskup and Feldmann, or seeded jobs with dates");
  generate.add_option("--n", to.recipe.n, "The number of jobs")
      ->required()
      ->check(CLI::Range(std::size_t{1}, kMaxJobs));
  generate.add_option("--k", to.k, "The number of the job set (default 1)");
  CLI::Option* dates = generate.add_flag(
      "--due-dates", to.due_dates, "Give each job its own due date, spread for --machines, as CSV");
  generate.add_flag("--windows", to.recipe.windows, "Give each job a due window")->needs(dates);
  generate.add_flag("--releases", to.recipe.releases, "Give each job a release time")->needs(dates);
  generate
      .add_flag("--latest-ends", to.recipe.latest_ends,
                "Give a third of the jobs a hard latest end")
      ->needs(dates);
  generate
      .add_flag("--machines-differ", to.recipe.machines_differ,
                "Give machines speeds, barred jobs and a first free time, as JSON")
      ->needs(dates);
  generate
      .add_option("--families", to.recipe.families,
                  "Give the jobs so many families, with set-ups between them, as JSON")
      ->check(CLI::Range(1U, kMaxFamilies))
      ->needs(dates);

  add_command(app, to, Command::kDevices, "devices",
              "List the back ends that are usable here, and why any is not");
}

}  // namespace

Arguments parse_arguments(int argc, const char* const* argv) {
  Arguments to;
  CLI::App app("Just-in-time scheduling: least earliness and tardiness cost.", "mega_gpu");
  app.set_version_flag("--version", fmt::format("mega_gpu {}", version()));
  app.add_option("--config", to.config, "The run or the sweep, in JSON")->type_name("FILE");
  app.add_option("--resume", to.resume, "Go on from a checkpoint")->type_name("FILE");
  add_common(app, to);
  add_reading(app, to);
  add_outputs(app, to);
  add_commands(app, to);
  app.require_subcommand(0, 1);
  app.footer(
      "Exit codes: 0 done, 2 bad input, config or output, 3 back end or memory unavailable,\n4 "
      "validation failed, 5 no schedule meets the latest ends, 130 or 143 stopped by a signal.");
  try {
    app.parse(argc, argv);
  } catch (const CLI::Success& request) {
    to.command = Command::kPrintText;
    to.text =
        request.get_name() == "CallForVersion" ? fmt::format("{}\n", request.what()) : app.help();
    return to;
  } catch (const CLI::ParseError& error) {
    throw InputError(fmt::format("{}; see mega_gpu --help", error.what()));
  }

  const bool reads_config = to.command == Command::kRun || to.command == Command::kEvaluate ||
                            (to.command == Command::kVerify && to.jobs.empty());
  if (reads_config && to.config.empty()) {
    throw InputError(
        "give --config run.json, or try mega_gpu solve jobs.csv --due-date 480; see mega_gpu "
        "--help");
  }
  const bool reads_jobs = reads_config || !to.jobs.empty();
  if (!reads_jobs && !(to.texts.empty() && to.tables.empty() && to.previous.empty()))
    throw InputError("this command reads no file of jobs");
  if (to.machines && !reads_jobs && !to.due_dates) {
    throw InputError("--machines goes with a run, solve, evaluate, verify or generate --due-dates");
  }
  const bool runs = to.command == Command::kRun || to.command == Command::kSolve;
  if (!reads_config && !to.config.empty()) throw InputError("this command takes no --config");
  if (!runs && !(to.paths.empty() && to.resume.empty()))
    throw InputError("--result, --schedule, --report and --resume go with a run");
  return to;
}

Settings Arguments::settings() const {
  Settings settings;
  if (config.empty()) {
    settings.override("instance.file", jobs);
    settings.override("algorithm", "exact");
    settings.override("stop.seconds", 60);
  } else {
    settings = Settings::from_file(config);
  }
  for (const auto& [key, value] : numbers) {
    const std::optional<Decimal> number = Decimal::parse(value);
    settings.override(key, number ? exact_json(*number) : Json(value));
  }
  for (const auto& [key, value] : texts) settings.override(key, value);
  const auto absolute = [](const std::string& path) {
    return (std::filesystem::current_path() / path).string();
  };
  Json files;
  for (const std::string& table : tables) files.push_back(absolute(table));
  if (!tables.empty()) settings.override("instance.tables", files);
  if (!previous.empty()) settings.override("previous", absolute(previous));
  if (machines) settings.override("machines", *machines);
  for (const auto& [key, path] : paths) settings.override(key, absolute(path));
  for (const std::string& assignment : assignments) settings.override(assignment);
  return settings;
}

}  // namespace mega::cli
