#include "io/calendar/calendar.hpp"

#include <fmt/core.h>
#include <gmock/gmock.h>

#include "support/families.hpp"
#include "support/refusal.hpp"

namespace mega::testing {
namespace {

Moment moment_of(const std::string& text) {
  const WrittenDate date = WrittenDate::parse(text).value();
  return date.day(date.shown_order()).value() + date.time.value_or(0);
}

TEST(Dates, AreReadInTheUsualSpellings) {
  for (const char* day :
       {"2026-12-18", "2026/12/18", "18.12.2026", "18.12.26", "18/12/2026", "12/18/26",
        "18-12-2026", "18-Dec-26", "Dec 18, 2026", "Friday, December 18th, 2026",
        "Fr., 18. Dez. 2026", "ven. 18 déc. 2026", "viernes, 18 de diciembre de 2026",
        "sexta-feira, 18 de dezembro de 2026"}) {
    EXPECT_EQ(moment_text(moment_of(day)), "2026-12-18 00:00") << day;
    for (const char* time : {" 16:00", "T16:00:00", " 15:59:59.999", " 4:00 PM", ", 4 p.m.", " 16h",
                             " à 16h00", " 16:00 Uhr", " 16:00:00+01:00"})
      EXPECT_NO_THROW(
          EXPECT_EQ(moment_text(moment_of(std::string(day) + time)), "2026-12-18 16:00"))
          << day << time;
  }
  EXPECT_EQ(moment_text(moment_of("2026-12-18 12:30 am")), "2026-12-18 00:30");
  for (const char* text : {"", "18.12.", "Dec 18", "2026-02-30", "13/13/2026", "26-12-18",
                           "2026-12-18 25:00", "2026-12-18 08:00-16:00", "ASAP", "1.2.3"})
    EXPECT_FALSE(WrittenDate::parse(text)) << text;
}

TEST(Dates, SurviveBeingWrittenAndRead) {
  Random random(1);
  for (int trial = 0; trial < 2000; ++trial) {
    const Moment moment = random(kFirstMoment, kLastMoment);
    ASSERT_EQ(moment_of(moment_text(moment)), moment);
  }
  EXPECT_EQ(day_text(moment_of("2026-12-18 23:59")), "Fri 18 Dec");
}

TEST(WorkingHours, AreReadOrRefusedByCause) {
  for (const auto& [text, hours] : {std::pair{"Mon-Fri 08:00-16:00", 40},
                                    {"mo - fr 8 – 12, 13-17; Sa 8-12", 44},
                                    {"Mon,Wed 08:00-09:00 Fri 9am-1pm", 6},
                                    {"06:00-22:00", 112},
                                    {"Sat-Mon 22:00-06:00", 24}})
    EXPECT_EQ(WorkingHours(text).week(), hours * 3600) << text;
  for (const auto& [text, words] : {std::pair{"Mon-Fri", "have no times"},
                                    {"", "have no times"},
                                    {"Mon-Fry 8-16", "\"mon-fry\" is no day"},
                                    {"Mon 8", "no range"},
                                    {"Mon 9-5", "24-hour clock"},
                                    {"Mon 8-16 12-20", "overlap"},
                                    {"Sun 22:00-09:00 Mon 8-16", "overlap"}})
    EXPECT_THAT([given = text] { WorkingHours{given}; }, refuses(words)) << text;
}

TEST(Calendar, EqualsCountingTheWorkingHoursOneByOne) {
  const Moment monday = moment_of("2026-12-14");
  for (std::uint64_t seed = 0; seed < 100; ++seed) {
    Random random(seed);
    const Moment start = random(12, 23);
    const Moment length = random(1, 24);
    const std::int64_t days = random(1, 7);
    const Moment closed = random(0, 20);
    const Moment from = random(0, 300);
    const Calendar calendar(
        monday + 3600 * from,
        WorkingHours(fmt::format("Mon-{} {}:00-{}:00",
                                 day_text(monday + (days - 1) * kDaySeconds).substr(0, 3), start,
                                 (start + length) % 24)),
        {monday + closed * kDaySeconds});
    Moment worked = 0;
    for (Moment hour = from; hour < from + 500; ++hour) {
      const Moment now = monday + 3600 * hour;
      ASSERT_EQ(calendar.working_time(now), worked) << seed;
      const Moment since = hour - start + 7 * 24;  // From a Monday's start of work.
      if (since % 24 >= length || since / 24 % 7 >= days || since / 24 - 7 == closed) continue;
      ASSERT_EQ(calendar.start_at(worked), now) << seed;
      ASSERT_EQ(calendar.end_at(worked += 3600), now + 3600) << seed;
    }
  }
}

TEST(Calendar, ANightShiftEndsTheDayOnWhichItBegan) {
  const Moment friday = moment_of("2026-12-18");
  const Calendar calendar(friday, WorkingHours("Mon-Fri 22:00-06:00"), {});
  EXPECT_EQ(moment_text(calendar.end_of_day(friday)), "2026-12-19 06:00");
}

}  // namespace
}  // namespace mega::testing
