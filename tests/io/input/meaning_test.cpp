// What columns, cells and rows mean.

#include <fmt/core.h>
#include <gmock/gmock.h>

#include "io/input/jobs/job_file.hpp"
#include "io/input/scaling/scaling.hpp"
#include "io/input/tables/heading.hpp"
#include "support/families.hpp"
#include "support/refusal.hpp"

namespace mega::testing {
namespace {

using ::testing::Contains;
using ::testing::HasSubstr;

/// "id p α β due|…", with what a job has.
std::string spelled(const JobList& list) {
  std::string text;
  for (std::size_t job = 0; job < list.jobs.size(); ++job) {
    text += job > 0 ? "|" : "";
    if (!list.names.ids.empty()) text += list.names(job) + ' ';
    text += fmt::format("{} {} {}", list.jobs[job][kP].text(), list.jobs[job][kAlpha].text(),
                        list.jobs[job][kBeta].text());
    if (const auto due = list.due_date ? list.due_date : list.date(job, kDue))
      text += ' ' + due->text();
  }
  return text;
}

std::vector<std::string> warnings_of(const Notes& notes) {
  std::vector<std::string> texts;
  for (const auto& [text, is_warning] : notes.all()) {
    if (is_warning) texts.push_back(text);
  }
  return texts;
}

/// From Friday 14:00, on weekdays from 8 to 16.
ReadOptions office_hours() {
  const WrittenDate from = WrittenDate::parse("2026-12-18 14:00").value();
  return {.timeline = {Unit::kHour,
                       {*from.day({}) + *from.time, WorkingHours("Mon-Fri 08:00-16:00"), {}}}};
}

TEST(Headings, NameTheirRoleInFiveLanguages) {
  for (const auto& [role, names] : std::vector<std::pair<Role, std::vector<const char*>>>{
           {Role::kId,
            {"Work order", "SKU", "Part No.", "#", "Auftrags-Nr.", "N° OF", "Pedido", "Ordem"}},
           {Role::kP,
            {"p_j", "pⱼ", "Hours", "Machine hours", "runTime", "[Duration]", "Durée (h)",
             "Duración", "DURAÇÃO", "Bearbeitungszeit in Minuten"}},
           {Role::kAlpha,
            {"α", "w_E", "Cost of earliness", "Lagerkosten/Tag", "Coût d'avance",
             "Coste de adelanto", "Custo de antecipação"}},
           {Role::kBeta,
            {"w_T", "Daily late fee", "Verspaetungskosten", "Pénalité par jour de retard",
             "Penalización por retraso", "Multa por atraso"}},
           {Role::kDue,
            {"d_j", "Due", "Ship by", "Liefertermin", "Échéance", "Fecha de entrega", "Prazo"}},
           {Role::kRelease, {"r_j", "Earliest start", "Verfügbar ab", "Date de disponibilité"}},
           {Role::kSetup, {"Set-up (min)", "Rüstzeit"}},
           {Role::kQuantity, {"Qty", "Stückzahl", "Quantité"}},
           {Role::kStart, {"Start", "Fixed start", "Début fixe"}},
           {Role::kMachines, {"Machine", "Allowed machines", "Arbeitsplatz"}},
           {Role::kPriority, {"Priority"}},
           {Role::kState, {"Status", "In progress", "Fixed"}},
           {Role::kNotHonoured, {"Predecessors", "Lead time"}},
           {Role::kIrrelevant, {"Weight (kg)", "Customer"}},
           {Role::kUnknown, {"Plate cost", "Week 51", "Yearly cost"}}}) {
    for (const char* name : names) EXPECT_EQ(Heading(name).role, role) << name;
  }
}

TEST(Meaning, EachKindOfFileGivesItsJobs) {
  for (const auto& [bytes, jobs] : std::vector<std::pair<std::string, std::string>>{
           {"p (h),a,b,setup (min)\n1:30,1,2,30\n2,1,2,-\n", "2 1 2|2 1 2"},
           {"p,a,b\n1h30,1,2\n0 days 00:45:30,1,2\nPT2H,1,2\n", "90 1 2|45.5 1 2|120 1 2"},
           {"p (mm:ss),a,b\n1:30,1,2\n", "1.5 1 2"},
           {"p;a;b\n1,5 h;120 €/day;€ 1,5/min\n", "1.5 5 90"},
           {"p (min),a (€/h),b (€/week)\n1,100,10080\n", "1 1.666667 1"},
           {"p,a,b\n1,$ -,3\n2,– €,3\n", "1 0 3|2 0 3"},
           {"p,b,due (h)\n1,2,3\n", "1 0 2 3"},
           {"qty,p (min/pc),holding cost (€/piece/h),b\n3,2,60,4\n", "6 3 4"},
           {"qty,Min/pc\n3 pcs,2\n", "6 1 1"},
           {"qty,cycle time,setup\n3,2,10\n", "16 1 1"},
           {"Job,Duration,Early,Late\n,min,€/h,€/h\nA,5,60,120\n", "A 5 1 2"},
           {"Job,Duration (min),Cost (€/h),\n,,Early,Late\nA,5,60,120\n", "A 5 1 2"},
           {"| Job | Duration （h） | b (/min) |\n|---|---:|---|\n| A | 5 | 1 |\n", "A 5 0 60"},
           {"Duration\n5\n6\n", "5 1 1|6 1 1"},
           {"Werkstück,Dauer\nA,5\nB,6\n", "A 5 1 1|B 6 1 1"},
           {"SKU,p\nA,5\nA,6\n,7\n", "A 5 1 1|A (2) 6 1 1|job 3 7 1 1"},
           {"# columns: p beta alpha\n2\n1 2 3\n4 5 6\n", "1 3 2|4 6 5"},
           {"# p alpha beta\nA 1 2 3\n", "A 1 2 3"},
           {"Plan\nJob;A;B\nDauer;1;2\nTermin;5;6\n", "A 1 1 1 5|B 2 1 1 6"},
           {"A,1,2,3\nB,1,2,3\nP,1,2,3\n", "A 1 2 3|B 1 2 3|P 1 2 3"},
           {"id,p\nA,1\nB,2\nSubtotal X,3\nid,p\nC,4\nD,5\nY Total,9\nGrand total,12\nMax,5\n",
            "A 1 1 1|B 2 1 1|C 4 1 1|D 5 1 1"},
           {"id,p,a,b\nA,1,2,3\nB,4,5,6\n,5,,\n", "A 1 2 3|B 4 5 6"},
           {"p,a,b\n1,2,3\n4,5,6\n5,,\nSumme,7,9", "1 2 3|4 5 6"},
           {"id,p\nWeek 52\nA,1\nTotal Energies,7\nMax,3\n",
            "A 1 1 1|Total Energies 7 1 1|Max 3 1 1"},
           {R"([{"id": "Total", "p": "30 min"}, {"p": "1 h"}])", "Total 30 1 1|2 60 1 1"},
           {R"({"job": ["A", "B", "Total"], "p": [1, 2, 3], "due": 5})", "A 1 1 1 5|B 2 1 1 5"}}) {
    EXPECT_NO_THROW(EXPECT_EQ(spelled(read_jobs("jobs", bytes)), jobs) << bytes) << bytes;
  }
}

TEST(Meaning, WhatMayChangeThePlanIsAWarning) {
  for (const auto& [bytes, words] : std::vector<std::pair<std::string, std::string>>{
           {"p,a (€/h),b (€/h)\n1,2,3\n", "taken as hours like the other columns"},
           {"p (h),a,b,due (days)\n1,2,3,4\n", "a day is taken as 24 hours"},
           {"p,a,b,qty\n1,2,3,4\n", "does not multiply the duration"},
           {"p,a,b,Predecessor\n1,2,3,4\n", "\"Predecessor\" is not honoured"},
           {"p,a,b,due,Ship date\n1,2,3,4,5\n", "\"Ship date\" is not honoured, since \"due\""},
           {"p (min),b (per fortnight)\n1,2\n", "words that are not understood"},
           {"p (min),Late cost (€/8h)\n1,2\n", "words that are not understood"},
           {"p,a,b,Set-up\n1,2,3,red\n", "it holds no times"},
           {"id,p,a,b\nA,1,2,3\nB,1,2,3\nC,2,2,3\nAll jobs,4,6,9\n", "may be totals"},
           {"p,a,Late fee\n1,2,3\n", "not as a flat fee"},
           {"p,Earliness (min),Tardiness (min)\n1,2,3\n", "it may be a time"},
           {"id,p,xi,zeta\nA,1,2,3\n", R"(unknown columns: "xi" and "zeta")"},
           {"p,due\n1,46374\n2,46375\n", "a sheet's number for a date"},
           {"Machines,2\nid,p,a,b\nA,1,2,3\n", "line 1 (\"Machines\") stands above the jobs"},
           {"id,p\nA,1\nForgotten\nB,2\n", "line 3 (\"Forgotten\")"},
           {R"({"m": 2, "jobs": [{"p": 1}]})", "the key \"m\""}}) {
    EXPECT_THAT(warnings_of(read_jobs("jobs", bytes).notes), Contains(HasSubstr(words))) << bytes;
  }
  EXPECT_THAT(
      read_jobs("jobs", "Job,Duration,Earliness cost,Tardiness cost\nA,1,2,3\n").notes.all(),
      ::testing::IsEmpty());
}

TEST(Meaning, WhatCannotBeSettledIsRefused) {
  for (const auto& [bytes, words] : std::vector<std::pair<std::string, std::string>>{
           {"p,a,b\n1:30,1,1\n45,1,1\n", "line 2, column 1: the durations' unit is needed"},
           {"p,a (€/h),b (€/day)\n1,2,3\n", "the durations' unit is needed"},
           {"p (h),a,b (€/month)\n1,2,3\n", "months are not converted"},
           {"Time (pieces/h),a,b\n1,2,3\n", "is a speed"},
           {"qty,cycle time\n,2\n3,2\n", "quantity is missing"},
           {"id,p\nTotal,5\n", "no jobs, only totals"},
           {R"({"p": [1, 2], "beta": [1]})", "\"p\" has 2 and \"beta\" has 1"}}) {
    EXPECT_THAT([text = bytes] { read_jobs("jobs", text); }, refuses(words)) << bytes;
  }
}

TEST(Meaning, TheListOfColumnsOverridesTheHeaderButNotItsUnits) {
  const auto read = [](const std::string& bytes, std::vector<std::string> columns) {
    return spelled(read_jobs("jobs", bytes, {.columns = std::move(columns)}));
  };
  EXPECT_EQ(read("alpha,p,beta\n1,2,3\n", {"p", "due", "beta"}), "1 0 3 2");
  EXPECT_EQ(read("Title\nx (min);y;z (€/h);w\n1,5;A;60;9\n", {"p", "id", "beta"}), "A 1.5 0 1");
  EXPECT_EQ(read("7 1 2 3 4\n8 5 6 7 8\n", {"-", "p", "release", "due", "weight"}),
            "1 4 4 3|5 8 8 7");
  EXPECT_EQ(read("5\n6\n", {"p"}), "5 1 1|6 1 1");
  EXPECT_EQ(read("2,30,60\n", {"quantity", "p (min per piece)", "beta per hour"}), "60 0 1");
  EXPECT_THAT([&] { read("x,2\n3,4\n", {"p", "beta"}); }, refuses("line 1, column 1"));
  EXPECT_THAT([&] { read("1,2,3\n", {"p", "beta"}); }, refuses("this row has 3 cells"));
  EXPECT_THAT([&] { read("1,2\n", {"p", "colour"}); }, refuses("the names are id, p,"));
  EXPECT_THAT([&] { read("1,2\n", {"p", "p"}); }, refuses("p twice"));
}

TEST(Meaning, DatesCountWorkingTime) {
  const auto dues = [](const std::string& cells, std::optional<DateOrder> order = {}) {
    ReadOptions options = office_hours();
    options.date_order = order;
    std::string bytes = "due;p\n";
    for (const char c : cells + '|') bytes += c == '|' ? ";1\n" : std::string(1, c);
    const Instance instance = make_instance(read_jobs("jobs", bytes, options), {}, {}, 2);
    std::string text;
    for (const GeneralJob& job : instance.general()->jobs())
      text += instance.instant(job.due).text() + ' ';
    return text;
  };
  EXPECT_EQ(dues("2026-12-18|2026-12-19|2026-12-21|2026-12-21 09:20|15:00|3"),
            "2 2 10 3.333333 1 3 ");
  EXPECT_EQ(dues("2026-12-18 00:00:00|2026-12-21 00:00:00"), "2 10 ");
  EXPECT_EQ(dues("2026-12-18 15:00|2026-12-21 00:00"), "1 10 ");
  EXPECT_EQ(dues("2026-12-18 15:00|2026-12-18 16:00|2026-12-21 00:00"), "1 2 2 ");
  EXPECT_EQ(dues("20261218|20261221"), "2 10 ");
  EXPECT_EQ(dues("46374|46377.5"), "2 6 ");
  EXPECT_EQ(dues("2026-12-17|2026-12-18"), "-6 2 ");
  EXPECT_EQ(dues("04/01/2027|18/12/2026"), "90 2 ");
  EXPECT_EQ(dues("01/04/2027|12/18/2026"), "90 2 ");
  EXPECT_EQ(dues("04.01.2027|01/01/2027"), "90 82 ");
  EXPECT_EQ(dues("01/04/2027", DateOrder::kMonthFirst), "90 ");
  EXPECT_THAT(
      [&] { dues("01/04/2027"); },
      refuses("line 2, column 1: the due date \"01/04/2027\" may have the day or the month first"));
  EXPECT_THAT([&] { dues("18/12/2026|12/21/2026"); }, refuses("line 3, column 1"));
  EXPECT_THAT(
      warnings_of(read_jobs("jobs", "p,due\n1,21.12.2026\n1,22.12\n", office_hours()).notes),
      Contains(HasSubstr("where it is a bare number")));
  EXPECT_THAT([&] { dues("21 Dec"); }, refuses("nor a date with its year"));
  EXPECT_THAT(read_jobs("jobs", "p,due (days)\n1,2\n", office_hours()).notes.texts(),
              Contains("a day is taken as a working day of 8 hours"));
}

TEST(Meaning, UnitsConvertExactly) {
  const Instance instance = make_instance(
      read_jobs("jobs", "p (h),a (per day),b,setup (min)\n1,1,1,20\n"), {}, Decimal{1});
  EXPECT_TRUE(std::get<Problem>(instance.problem).jobs() == (std::vector<Job>{{4, 125, 3000}}));
  EXPECT_EQ(instance.time(3).text(), "1");
  EXPECT_EQ(instance.cost(3000).text(), "0.333333333");
}

TEST(Rounding, GoesOnlyAsFarAsTheLimitsNeed) {
  Random random(1);
  for (int trial = 0; trial < 200; ++trial) {
    const std::int64_t n = random(2, 40);
    const auto number = [&] {
      return Decimal{random(1, 99'999'999'999'999'999), static_cast<int>(random(13, 17))};
    };
    JobList list;
    while (std::ssize(list.jobs) < n) list.jobs.push_back({number(), number(), number()});
    const Instance instance = make_instance(list, Decimal{5, 1}, {});
    const auto& problem = std::get<Problem>(instance.problem);
    double rates = 0;
    for (std::size_t job = 0; job < list.jobs.size(); ++job) {
      const Job& whole = problem.jobs()[job];
      EXPECT_NEAR(instance.time(whole.p).value(), list.jobs[job][kP].value(),
                  instance.time(1).value());
      EXPECT_NEAR(instance.rate(whole.beta).value(), list.jobs[job][kBeta].value(),
                  instance.rate(1).value());
      rates += static_cast<double>(std::max(whole.alpha, whole.beta));
    }
    EXPECT_GT(rates * static_cast<double>(problem.total_time()), 0x1p62 / 20);
    EXPECT_THAT(instance.notes.texts(), Contains(HasSubstr("by at most")));
  }
}

TEST(Rounding, LeavesWhatVersion1ReadAsItWas) {
  const JobList list = read_jobs("jobs", "1,0.30000000000000004,1\n");
  EXPECT_EQ(make_instance(list, {}, Decimal{2}).rate_places, 17);
  EXPECT_EQ(make_instance(list, {}, Decimal{2}, /*machines=*/2).rate_places, 1);
  EXPECT_THAT([] { make_instance(read_jobs("jobs", "4e18,4.5,1\n"), {}, Decimal{2}); },
              refuses("too large"));
}

}  // namespace
}  // namespace mega::testing
