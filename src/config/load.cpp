#include "config/load.hpp"

#include <utility>

#include "input/job_file.hpp"
#include "input/job_json.hpp"
#include "input/scaling.hpp"
#include "mega/dated_solve.hpp"
#include "solver/defaults.hpp"
#include "text/text_file.hpp"

namespace mega {

JobList load_jobs(const Config& config) {
  if (config.typed_jobs) return *config.typed_jobs;
  if (config.file) return read_jobs(read_text(*config.file), config.file_k.value_or(1));
  if (!config.jobs)
    return benchmark_list(config.benchmark_n.value_or(0), config.benchmark_k.value_or(1));
  const Setting& jobs = *config.jobs;
  JobList list =
      jobs_from_json(*jobs.value, [&](const JsonPath& path) { return jobs.place(path); });
  list.source = jobs.file ? jobs.file->name : "the given jobs";
  return list;
}

Instance load_instance(const Config& config, const JobList& jobs, int least_time_places) {
  return make_instance(jobs, config.h, config.due_date, config.machines.value_or(1),
                       least_time_places);
}

LoadedRun::LoadedRun(Config read, const JobList& jobs)
    : config(std::move(read)), instance(load_instance(config, jobs)), options(config.options) {
  if (config.stop_cost)
    options.stop.cost = config.stop_cost->scaled(instance.cost(0).places).value_or(kCostLimit);
  if (instance.dated() == nullptr) {
    options = with_defaults(options, instance.size());
    return;
  }
  if (!config.mutation_rate_given) options.ga.mutation_rate = dated_options().ga.mutation_rate;
  options = with_dated_defaults(options, instance.size());
}

}  // namespace mega
