#pragma once

// The memetic search's settings. They were tuned on the instances of tools/tuning_instances.py, as
// docs/search.md describes. A change of any of them changes the digests of memetic runs.

namespace mega::search::tuning {

// A window.

inline constexpr unsigned kMostMachines = 12;
/// Jobs on either side of its moment: on one machine alone, and half as many for each further one
/// down to these.
inline constexpr unsigned kReachAlone = 32;
inline constexpr unsigned kLeastReach = 4;
inline constexpr unsigned kLeastReachWithSetups = 6;
/// One window in so many reaches four times as far, one in so many of those again, and so on.
inline constexpr unsigned kWideOdds = 8;
/// One move may time a whole segment, and a warp cannot be stopped within a move.
inline constexpr unsigned kMostReach = 512;
/// A machine may gain so many jobs in one window, which bounds the memory that a warp needs.
inline constexpr unsigned kGrowth = 8;
inline constexpr unsigned kMovesPerJob = 16;
/// Opening it times its whole machines, so it lasts at least so many moves for each of their jobs.
inline constexpr unsigned kMovesPerTimedJob = 2;
/// An annealing has at least so many windows, unless opening them would take most of its time.
inline constexpr unsigned kLeastWindows = 4;

// The kinds of move, in per cent of those that the lines before leave.

inline constexpr unsigned kToNeighbour = 40;
inline constexpr unsigned kWithinMachine = 25;
inline constexpr unsigned kTails = 15;

/// A moved stretch is a batch or part of one, or else a block of random length, or else one job.
inline constexpr unsigned kBatch = 55;
inline constexpr unsigned kBlock = 12;
inline constexpr unsigned kLongBlock = 45;

/// How often nothing moves the other way.
inline constexpr unsigned kInsertWithin = 65;
inline constexpr unsigned kInsertBetween = 20;
inline constexpr unsigned kInsertBetweenWithSetups = 40;
inline constexpr unsigned kInsertAtNeighbour = 35;
/// If something does: jobs that take as long, or else a block of random length, or else one job.
inline constexpr unsigned kSameLength = 60;
inline constexpr unsigned kBlockInReturn = 45;

/// How often the target is close: so many positions away on the machine, or at about the same time
/// on another. In a wide window it never is.
inline constexpr unsigned kNearWithin = 60;
inline constexpr unsigned kNearPositions = 3;
inline constexpr unsigned kNearBetween = 90;

/// Where machines differ, the target is the fastest of two, or of one in so many if that is more.
inline constexpr unsigned kMachinesForEachDrawn = 3;

// With set-ups.

/// How often a cut is then shifted to where the set-ups are least, and by how many positions.
inline constexpr unsigned kGuided = 65;
inline constexpr unsigned kShiftWithin = 3;
inline constexpr unsigned kShiftBetween = 2;
/// The job to move is the one in the smallest batch among so many. A set-up is only saved when a
/// batch's last job leaves, so the cost alone does not lead there.
inline constexpr unsigned kJobsDrawn = 2;
/// Its neighbour is the best among so many of its family, or else among so many of any.
inline constexpr unsigned kOwnFamily = 85;
inline constexpr unsigned kRelativesDrawn = 3;
inline constexpr unsigned kStrangersDrawn = 6;
/// What counts against a neighbour beside the set-up, in 256ths: the time between the two, and the
/// job's duration there. Each job of its batch counts for it, in 256ths of a usual set-up.
inline constexpr unsigned kDistanceWeight = 2;
inline constexpr unsigned kDurationWeight = 20;
inline constexpr unsigned kBatchWeight = 48;
/// How often the job goes to the edge of the neighbour's batch.
inline constexpr unsigned kToEdge = 65;

// Temperatures, in quarters of an octave.

struct Fall {
  /// The first is this far below the geometric mean of Scales::job and the best cost for each job,
  /// and within these distances above Scales::job.
  int below_mean;
  int lowest;
  int highest;
  /// So many per cent of a cooling lower it by so much.
  unsigned percent;
  int depth;
};
inline constexpr Fall kFall{6, -18, -8, 80, 16};
inline constexpr Fall kFallWithSetups{2, -16, 6, 88, 14};
/// The rest goes on to this far below the first, or below a quarter of Scales::job.
inline constexpr int kQuench = 26;
/// The first rate for a miss, in usual rates. It doubles so many times in a cooling, or more for a
/// schedule that misses.
inline constexpr unsigned kMissRate = 8;
inline constexpr unsigned kMissDoublings = 4;
inline constexpr unsigned kMissDoublingsIfMissed = 16;

// A generation.

inline constexpr unsigned kChildMovesPerJob = 50;
inline constexpr unsigned kLeastChildMoves = 2000;
inline constexpr unsigned kMostChildMoves = 400'000;
/// So many per cent of the children, the worst members', descend from the best members instead.
inline constexpr unsigned kReplaced = 20;
/// A crossover takes the best of so many cuts. A job on different sides of it in the two parents
/// counts as so many 16ths of Scales::job.
inline constexpr unsigned kCutsDrawn = 8;
inline constexpr unsigned kDisagreement = 2;
/// So many per cent of a child's moves mend the cut, among so many jobs a machine on either side.
inline constexpr unsigned kMending = 15;
inline constexpr unsigned kMendingReach = 4;
/// solve() takes another member for each so many moves a job that a cooling has.
inline constexpr unsigned kMemberMovesPerJob = 30'000;

// Recombining, for up to so many jobs with set-ups, on up to so many machines.

inline constexpr unsigned kMostJobsRecombined = 128;
inline constexpr unsigned kMostMachinesRecombined = 6;
/// A child's moves for each job, and for each job and machine.
inline constexpr unsigned kRecombinedMovesPerJob = 40;
inline constexpr unsigned kRecombinedMovesPerPlace = 20;
/// A child's annealing starts and ends this far below the first temperature.
inline constexpr int kWarm = 7;
inline constexpr int kCold = 18;
/// At first, so many per cent of the jobs must have another predecessor in any two members.
inline constexpr unsigned kFirstDistance = 50;
/// solve() takes so many generations for each member.
inline constexpr unsigned kGenerationsPerMember = 6;

// The descent of solve().

/// It prices a move only if the set-ups grow by at most so many per cent of a usual one: if one of
/// the two blocks is short, and otherwise.
inline constexpr int kGrowthForShort = 120;
inline constexpr int kGrowthForLong = 0;
inline constexpr unsigned kShortBlock = 2;

}  // namespace mega::search::tuning
