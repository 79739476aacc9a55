#include "exact/general/relaxations/coarse_problem.hpp"

#include <span>

#include "search/iterated/construction.hpp"

namespace mega::exact::general {
namespace {

Time rounded_down(Time time, Time step) { return time / step - (time % step < 0 ? 1 : 0); }

std::vector<JobIndex> long_jobs(const ReducedProblem& fine, Time step) {
  std::vector<JobIndex> jobs;
  for (JobIndex j = 0; j < fine.size(); ++j) {
    if (fine.jobs[j].p >= step) jobs.push_back(j);
  }
  return jobs;
}

/// A job that ends at C on the grid really ends from C * step + rest to step - 1 later.
std::vector<Job> rounded(const ReducedProblem& fine, std::span<const JobIndex> kept, Time step,
                         Rate rate_step) {
  std::vector<Job> jobs;
  for (const JobIndex j : kept) {
    const Job& job = fine.jobs[j];
    const Time rest = job.p % step;
    jobs.push_back({job.p / step, job.release / step,
                    rounded_down(job.due_from - rest - (step - 1), step),
                    rounded_down(job.due - rest + (step - 1), step), job.alpha / rate_step,
                    job.beta / rate_step});
  }
  return jobs;
}

}  // namespace

CoarseProblem::CoarseProblem(const ReducedProblem& fine, Time time_step, Rate rate_step)
    : fine_job_(long_jobs(fine, time_step)),
      coarse_(rounded(fine, fine_job_, time_step, rate_step), fine.machines),
      cost_step_(time_step * rate_step) {
  require_support("the coarser grid", kIdenticalMachines, fine.features);
}

Sequences CoarseProblem::fine_sequences(Sequences sequences, const search::Timetable& known) const {
  const ReducedProblem& fine = known.problem();
  for (Sequence& sequence : sequences) {
    for (JobIndex& job : sequence) job = fine_job_[job];
  }
  if (fine_job_.size() == fine.size()) return sequences;

  std::vector<double> ends;
  ends.reserve(fine.size());
  for (JobIndex j = 0; j < fine.size(); ++j) ends.push_back(static_cast<double>(known.end_of(j)));
  const search::Timetable partial(fine, sequences);
  for (const JobIndex j : fine_job_) ends[j] = static_cast<double>(partial.end_of(j));
  return search::list_schedule(fine, ends);
}

}  // namespace mega::exact::general
