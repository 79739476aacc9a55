#include "python/run.hpp"

#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include <chrono>
#include <future>
#include <mutex>
#include <utility>

#include "experiment/experiment.hpp"
#include "io/output/report/report.hpp"
#include "io/output/schedule_table.hpp"
#include "python/convert.hpp"

namespace mega::python {
namespace {

namespace nb = nanobind;

/// What the run's thread has for the caller's. Only the latest progress is kept.
class Mailbox {
 public:
  experiment::Context context(std::stop_token stop, const std::optional<std::string>& resume,
                              bool with_progress) {
    const auto keep = [this](const std::string& message) {
      const std::lock_guard lock(mutex_);
      messages_.push_back(message);
    };
    const auto on_progress = [this](const Instance& instance, const Options& /*options*/,
                                    const Progress& now) {
      post({{"seconds", now.seconds},
            {"cost", instance.miss_in(now.best) > 0 ? Json() : exact_json(instance.cost(now.best))},
            {"lower_bound", exact_json(instance.cost(now.lower_bound))},
            {"generation", now.generation}});
    };
    const auto on_sweep = [this](const experiment::SweepProgress& now) {
      post({{"seconds", now.seconds}, {"runs_done", now.done}, {"runs", now.total}});
    };
    experiment::Context context{
        .stop = std::move(stop), .resume = resume, .on_warning = keep, .wants_answer = true};
    if (!with_progress) return context;
    context.on_progress = on_progress;
    context.on_sweep = on_sweep;
    return context;
  }

  /// Null if nothing has happened since the last call.
  Json take_progress() {
    const std::lock_guard lock(mutex_);
    return std::exchange(progress_, nullptr);
  }
  /// Once the run has ended.
  [[nodiscard]] const std::vector<std::string>& messages() const { return messages_; }

 private:
  void post(Json progress) {
    const std::lock_guard lock(mutex_);
    progress_ = std::move(progress);
  }

  std::mutex mutex_;
  Json progress_;
  std::vector<std::string> messages_;
};

/// Runs on another thread. This one watches for Ctrl-C and calls `progress`, and between those it
/// does not hold the GIL. An exception from either ends the run, and is raised once the outputs are
/// written. Returns the result, the answer, what could not be written, and warnings.
nb::tuple run(nb::handle config, const std::optional<nb::tuple>& jobs,
              const std::optional<std::string>& resume, nb::handle progress) {
  Settings settings = to_settings(config);
  if (jobs) settings.set_jobs(to_jobs(*jobs));
  std::stop_source stop;
  Mailbox mailbox;
  const experiment::Context context =
      mailbox.context(stop.get_token(), resume, !progress.is_none());
  auto outcome = std::async(std::launch::async, [&] { return experiment::run(settings, context); });
  try {
    for (bool finished = false; !finished;) {
      {
        const nb::gil_scoped_release others_may_run;
        finished = outcome.wait_for(std::chrono::milliseconds(50)) == std::future_status::ready;
      }
      if (PyErr_CheckSignals() != 0) throw nb::python_error();
      if (const Json now = mailbox.take_progress(); !now.is_null()) progress(from_json(now));
    }
  } catch (...) {
    const nb::gil_scoped_release others_may_run;
    stop.request_stop();
    outcome.wait();
    throw;
  }
  experiment::Outcome done = outcome.get();
  return nb::make_tuple(from_json(done.result), std::move(done.answer), done.write_errors,
                        mailbox.messages());
}

nb::list schedule_rows(const experiment::Answer& answer) {
  const ScheduleTable table(answer.instance, answer.solution);
  const std::vector<std::string> header = table.header();
  const nb::object to_datetime =
      nb::module_::import_("datetime").attr("datetime").attr("fromisoformat");
  nb::list rows;
  for (std::size_t position = 0; position < table.size(); ++position) {
    nb::dict row;
    auto name = header.begin();
    for (const ScheduleTable::Value& value : table.row(position)) {
      const std::string& column = *name++;
      const std::string text = text_of(value);
      const bool is_number = std::holds_alternative<Decimal>(value) ||
                             (column == "job" && answer.instance.names.numeric);
      row[column.c_str()] = std::holds_alternative<std::monostate>(value) ? nb::none()
                            : std::holds_alternative<Moment>(value)
                                ? to_datetime(text)
                                : from_json(is_number ? spelled_number(text) : Json(text));
    }
    rows.append(row);
  }
  return rows;
}

}  // namespace

void bind_run(nb::module_& module) {
  nb::class_<experiment::Answer>(module, "Answer")
      .def("rows", &schedule_rows)
      .def("chart",
           [](const experiment::Answer& self) { return chart_html(self.instance, self.solution); });
  module.def("run", &run, nb::arg("config"), nb::arg("jobs").none(), nb::arg("resume").none(),
             nb::arg("progress").none());
}

}  // namespace mega::python
