#include "cli/console.hpp"

#include <fmt/core.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <cstdio>

#include "io/text/output_file.hpp"
#include "io/text/strings.hpp"
#include "io/text/text.hpp"

namespace mega::cli {
namespace {

std::string duration_text(double seconds) {
  if (seconds < 100) return fmt::format("{:.0f} s", seconds);
  return seconds < 6000 ? fmt::format("{:.0f} min", seconds / 60)
                        : fmt::format("{:.1f} h", seconds / 3600);
}

}  // namespace

void print(const std::string& text) { write_all(STDOUT_FILENO, text, "to standard output"); }

void print_aside(const std::string& text) { static_cast<void>(std::fputs(text.c_str(), stderr)); }

Console::Console(bool quiet) : quiet_(quiet), live_(isatty(STDERR_FILENO) != 0) {}

void Console::attach(experiment::Context& context) {
  context.on_warning = [this](const std::string& warning) {
    clear();
    print_aside(fmt::format("warning: {}\n", warning));
  };
  if (quiet_) return;
  context.on_note = [this](const std::string& note) {
    clear();
    print_aside(fmt::format("note: {}\n", note));
  };
  context.on_progress = [this](const Instance& instance, const Options& options,
                               const Progress& now) {
    if (!due()) return;
    const std::string stage = options.algorithm == Algorithm::kExact ? "searching"
                              : options.ga.generations == std::numeric_limits<std::uint32_t>::max()
                                  ? fmt::format("generation {}", now.generation)
                                  : fmt::format("generation {} of {}", now.generation,
                                                options.ga.generations.value_or(0));
    if (const Time miss = instance.miss_in(now.best); miss > 0) {
      return show(fmt::format("{}: latest ends missed by {}, {:.1f} s", stage,
                              instance.time(miss).text(), now.seconds));
    }
    show(fmt::format("{}: best {}, gap {}, {:.1f} s", stage, instance.cost_text(now.best),
                     percent(relative_gap(now.best, now.lower_bound)), now.seconds));
  };
  context.on_sweep = [this](const experiment::SweepProgress& now) {
    if (!due() && now.done < now.total) return;
    const bool estimate = now.seconds_left && now.done < now.total;
    show(fmt::format(
        "{} of {} runs done in {}{}", now.done, now.total, duration_text(now.seconds),
        estimate ? ", about " + duration_text(now.seconds_left.value_or(0)) + " remaining" : ""));
  };
}

bool Console::due() {
  const double now = clock_.seconds();
  if (now < next_) return false;
  next_ = now + (live_ ? 0.1 : std::clamp(now, 1.0, 600.0));
  return true;
}

void Console::show(const std::string& line) {
  if (line == last_line_) return;
  last_line_ = line;
  if (!live_) return print_aside(line + '\n');
  winsize window{};
  const bool measured = ioctl(STDERR_FILENO, TIOCGWINSZ, &window) == 0 && window.ws_col > 1;
  print_aside(fmt::format("\r{}\x1B[K", line.substr(0, measured ? window.ws_col - 1U : 79U)));
  line_open_ = true;
}

void Console::clear() {
  if (line_open_.exchange(false)) print_aside("\r\x1B[K");
}

}  // namespace mega::cli
