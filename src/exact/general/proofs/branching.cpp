#include "exact/general/proofs/branching.hpp"

#include <algorithm>
#include <cmath>

namespace mega::exact::general {
namespace {

/// A job is split by kind first if its commonest has less than this share of its runs.
constexpr double kSettledShare = 0.85;

/// Where one job can still run.
struct Choices {
  Network::Window ends;            ///< On any kind.
  std::vector<std::size_t> kinds;  ///< The commonest first.
};

Choices choices_of(const PathModel& model, const Windows& windows, const Ascent& ascent,
                   JobIndex job) {
  Choices choices;
  for (std::size_t kind = 0; kind < model.kinds(); ++kind) {
    const Network::Window window = windows[kind * model.jobs() + job];
    if (window.empty()) continue;
    choices.kinds.push_back(kind);
    choices.ends = {std::min(choices.ends.first_end, window.first_end),
                    std::max(choices.ends.last_end, window.last_end)};
  }
  std::ranges::stable_sort(choices.kinds, {},
                           [&](std::size_t kind) { return -ascent.share(job, kind); });
  return choices;
}

struct Candidate {
  void consider(JobIndex other, double its_score) {
    if (its_score > score) *this = {other, its_score};
  }

  JobIndex job = kNoJob;
  double score = -1;
};

}  // namespace

std::vector<Windows> split_windows(const PathModel& model, const Windows& whole,
                                   const Ascent& ascent) {
  Candidate by_kind;
  Candidate by_time;
  for (JobIndex job = 0; job < model.jobs(); ++job) {
    const Choices choices = choices_of(model, whole, ascent, job);
    const Ascent::Usage& usage = ascent.usage()[job];
    if (choices.kinds.empty()) return {};
    if (choices.kinds.size() > 1) {
      const double open = usage.runs > 0 ? kSettledShare - ascent.share(job, choices.kinds[0]) : 0;
      by_kind.consider(job, std::max(open, 0.0) * (model.weights[job] + 1));
    }
    const double spread = usage.runs > 0 ? std::sqrt(std::max(usage.variance(), 0.0)) : 0;
    if (choices.ends.first_end < choices.ends.last_end)
      by_time.consider(job, spread * model.weights[job]);
  }

  const bool splits_time = by_time.job != kNoJob && by_kind.score <= 0;
  const JobIndex job = splits_time ? by_time.job : by_kind.job;
  if (job == kNoJob) return {};
  const auto [ends, kinds] = choices_of(model, whole, ascent, job);
  std::vector<Windows> parts(2, whole);
  for (const std::size_t kind : kinds) {
    Network::Window& one = parts[0][kind * model.jobs() + job];
    Network::Window& other = parts[1][kind * model.jobs() + job];
    if (splits_time) {
      const Ascent::Usage& usage = ascent.usage()[job];
      const double mean =
          usage.runs > 0 ? usage.mean_end() : (ends.first_end + ends.last_end) / 2.0;
      const auto middle =
          std::clamp(static_cast<std::uint32_t>(mean), ends.first_end, ends.last_end - 1);
      one.last_end = std::min(one.last_end, middle);
      other.first_end = std::max(other.first_end, middle + 1);
    } else {
      (kind == kinds[0] ? other : one) = {};
    }
  }
  return parts;
}

}  // namespace mega::exact::general
