#pragma once

#include "io/input/jobs/job_list.hpp"
#include "io/input/tables/job_states.hpp"
#include "io/input/tables/read_options.hpp"

namespace mega {

/// What the jobs' own rows say of the plant.
struct PlantColumns {
  struct Job {
    Cell machines;
    Cell family;
    Decimal setup;                    ///< It is not in the job's p.
    PlantList::Durations by_machine;  ///< As `machines_with_column`, or empty.
    JobState state = JobState::kOpen;
    std::optional<Decimal> start;  ///< Of a job that is running or fixed.
    bool is_rest = false;          ///< Its p is already what is left of it.
  };

  std::vector<Job> jobs;
  std::vector<std::string> machines_with_column;
  std::optional<std::string> family_label;  ///< Of that column.
  Places places;
};

inline constexpr const char* kSetupsAreAdded =
    "each job's set-up time is added to its duration, whatever job comes before it";

/// Fills `list.plant` from those and from the tables beside them. Throws InputError.
void build_plant(const PlantColumns& given, const ReadOptions& options, JobList& list);

/// a / b, for a duration in this unit. Decimals that would be of no use to a plant are rounded off,
/// with a note.
Decimal duration_from_quotient(const Decimal& a, const Decimal& b, std::optional<Unit> unit,
                               Notes& notes);

}  // namespace mega
