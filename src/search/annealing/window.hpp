#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "search/annealing/objective.hpp"
#include "search/annealing/segment.hpp"

namespace mega::search {

/// The positions [first, end) of one of a window's segments.
struct Stretch {
  [[nodiscard]] unsigned size() const { return end - first; }
  bool operator==(const Stretch&) const = default;

  unsigned segment;
  unsigned first;
  unsigned end;
};

/// The segments of some machines around one moment, and where each of their jobs is.
template <class Steps>
class Window {
 public:
  struct Place {
    Stretch batch;  ///< The jobs in a row that are of one family, or need no set-up.
    unsigned position;
  };

  explicit Window(const Objective<Steps>& objective)
      : objective_(objective),
        has_setups_(objective.problem->features().has(Feature::kSetups)),
        places_(objective.problem->size()),
        families_(has_setups_ ? places_.size() : 0) {}

  /// The segments must stay where they are, and keep their jobs among them.
  template <class AnySegment>
  void open(const std::vector<AnySegment>& segments) {
    segments_.clear();
    jobs_.clear();
    for (const Segment& segment : segments) {
      segments_.push_back(&segment);
      jobs_.insert(jobs_.end(), segment.jobs.begin(), segment.jobs.end());
      note_change({machines() - 1, 0, segment.size()});
    }
    if (has_setups_) group_by_family();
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
  [[nodiscard]] unsigned machines() const { return static_cast<unsigned>(segments_.size()); }
  [[nodiscard]] const Segment& operator[](unsigned number) const { return *segments_[number]; }
  [[nodiscard]] std::span<const JobIndex> jobs() const { return jobs_; }
  /// Those of the job's family, with itself. Only where there are set-ups.
  [[nodiscard]] std::span<const JobIndex> relatives(JobIndex job) const { return families_[job]; }
  [[nodiscard]] const Place& place(JobIndex job) const { return places_[job]; }

  /// When the job before the cut ends, or else when the first one starts.
  [[nodiscard]] Time time_at(const Segment& segment, unsigned cut) const {
    if (cut > 0) return segment.ends[cut - 1];
    if (segment.jobs.empty()) return 0;
    return segment.ends[0] - objective_.job(segment.machine, segment.jobs[0]).p;
  }

  [[nodiscard]] unsigned nearest_cut(const Segment& segment, Time time) const {
    unsigned cut = 1;
    for (unsigned size = segment.size(); size > 1; size -= size / 2) {
      const Time* const earlier = &segment.ends[cut + size / 2 - 2];
      cut += earlier[1] - time < time - earlier[0] ? size / 2 : 0;
    }
    if (cut > 1) return cut;
    return segment.jobs.empty() || time - time_at(segment, 0) < segment.ends[0] - time ? 0 : 1;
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
    for (auto first = jobs_.begin(), end = first; first != jobs_.end(); first = end) {
      while (end != jobs_.end() && family(*end) == family(*first)) ++end;
      for (const JobIndex job : std::span(first, end)) families_[job] = {first, end};
    }
  }

  const Objective<Steps>& objective_;
  bool has_setups_;
  std::vector<const Segment*> segments_;
  std::vector<JobIndex> jobs_;
  std::vector<Place> places_;                        ///< By job.
  std::vector<std::span<const JobIndex>> families_;  ///< By job.
};

}  // namespace mega::search
