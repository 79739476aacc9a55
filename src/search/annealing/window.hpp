#pragma once

#include <algorithm>
#include <utility>
#include <vector>

#include "search/annealing/moves.hpp"
#include "search/annealing/objective.hpp"
#include "search/annealing/segment.hpp"

namespace mega::search {

/// The segments of some machines around one moment, and where each of their jobs is. MoveDrawer
/// lists what it answers.
template <class Steps>
class Window {
 public:
  using Number = Time;

  explicit Window(const Objective<Steps>& objective)
      : objective_(objective),
        has_setups_(objective.problem->features().has(Feature::kSetups)),
        interchangeable_(objective.steps.has_interchangeable_machines()),
        has_barred_(objective.problem->features().has(Feature::kBarredMachines)),
        places_(objective.problem->size()),
        families_(has_setups_ ? places_.size() : 0) {}

  /// The segments must stay where they are, and keep their jobs among them.
  template <class AnySegment>
  void open(const std::vector<AnySegment>& segments, bool is_wide) {
    is_wide_ = is_wide;
    segments_.clear();
    jobs_.clear();
    for (const Segment& segment : segments) {
      segments_.push_back(&segment);
      jobs_.insert(jobs_.end(), segment.jobs.begin(), segment.jobs.end());
      note_change({machines() - 1, 0, segment.size()});
    }
    if (has_setups_) return group_by_family();
    std::ranges::sort(jobs_);
  }

  /// After the jobs of this stretch have changed, and no others.
  MEGA_HOT void note_change(Stretch changed) {
    const Segment& segment = *segments_[changed.segment];
    if (!has_setups()) {
      for (unsigned k = changed.first; k < changed.end; ++k)
        places_[segment.jobs[k]] = {{changed.segment, k, k + 1}, k};
      return;
    }
    // The batches on either side may have grown or shrunk.
    unsigned first = changed.first > 0 ? places_[segment.jobs[changed.first - 1]].batch.first : 0;
    const unsigned last =
        changed.end < segment.size() ? places_[segment.jobs[changed.end]].batch.end : changed.end;
    for (unsigned end = first + 1; end <= last; ++end) {
      if (end < last && continues_batch(segment, end)) continue;
      const Stretch batch{changed.segment, first, end};
      for (; first < end; ++first) places_[segment.jobs[first]] = {batch, first};
    }
  }

  [[nodiscard]] bool has_setups() const { return Steps::kIsPlant && has_setups_; }
  [[nodiscard]] bool is_wide() const { return is_wide_; }
  [[nodiscard]] unsigned machines() const { return static_cast<unsigned>(segments_.size()); }
  [[nodiscard]] const Segment& operator[](unsigned number) const { return *segments_[number]; }
  [[nodiscard]] unsigned job_count() const { return static_cast<unsigned>(jobs_.size()); }
  [[nodiscard]] JobIndex job(unsigned number) const { return jobs_[number]; }
  [[nodiscard]] Extent relatives(JobIndex job) const { return families_[job]; }
  [[nodiscard]] const JobPlace& place(JobIndex job) const { return places_[job]; }

  [[nodiscard]] Time time_at(const Segment& segment, unsigned cut) const {
    if (cut > 0) return segment.ends[cut - 1];
    return segment.jobs.empty() ? 0 : segment.ends[0] - duration(segment, segment.jobs[0]);
  }

  [[nodiscard]] bool has_different_machines() const { return Steps::kIsPlant && !interchangeable_; }
  [[nodiscard]] bool has_barred_machines() const { return Steps::kIsPlant && has_barred_; }
  [[nodiscard]] bool allows(const Segment& segment, JobIndex job) const {
    return objective_.steps.allows(segment.machine, job);
  }
  [[nodiscard]] Time duration(const Segment& segment, JobIndex job) const {
    return objective_.job(segment.machine, job).p;
  }
  [[nodiscard]] auto setup(const Segment& segment, JobIndex previous, JobIndex job) const {
    return job == timing::kNoPrevious ? timing::PackedSetup<Time>{}
                                      : objective_.steps.setup(segment.machine, previous, job);
  }

 private:
  [[nodiscard]] std::uint32_t family(JobIndex job) const {
    return objective_.problem->jobs()[job].family;
  }

  [[nodiscard]] bool continues_batch(const Segment& segment, unsigned position) const {
    if (!has_setups()) return false;
    const JobIndex previous = segment.jobs[position - 1];
    const JobIndex job = segment.jobs[position];
    const auto setup = objective_.steps.setup(segment.machine, previous, job);
    return (setup.time | setup.cost) == 0 || family(previous) == family(job);
  }

  void group_by_family() {
    std::ranges::sort(jobs_, {}, [&](JobIndex job) { return std::pair(family(job), job); });
    for (unsigned first = 0, end = 0; first < job_count(); first = end) {
      while (end < job_count() && family(jobs_[end]) == family(jobs_[first])) ++end;
      for (unsigned k = first; k < end; ++k) families_[jobs_[k]] = {first, end - first};
    }
  }

  const Objective<Steps>& objective_;
  bool has_setups_;
  bool interchangeable_;
  bool has_barred_;
  bool is_wide_ = false;
  std::vector<const Segment*> segments_;
  std::vector<JobIndex> jobs_;
  std::vector<JobPlace> places_;  ///< By job.
  std::vector<Extent> families_;  ///< By job.
};

}  // namespace mega::search
