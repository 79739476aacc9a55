#include "io/checkpoint/checkpoint.hpp"

#include <fmt/core.h>

#include <array>
#include <bit>

#include "ga/digest.hpp"
#include "ga/islands.hpp"
#include "io/text/output_file.hpp"
#include "model/checker.hpp"

namespace mega {
namespace {

using Word = std::uint64_t;

constexpr std::string_view kCheckpointMark = "MEGACKPT";
constexpr Word kCheckpointVersion = 1;
static_assert(std::endian::native == std::endian::little);

Word bits(double value) { return std::bit_cast<Word>(value); }
double real(Word word) { return std::bit_cast<double>(word); }

/// The memetic search has no rule for duplicates, so this stands in that word for the algorithm.
/// The word's upper half then holds ga.stretches less 1.
constexpr std::uint32_t kMemetic = 2;
constexpr std::size_t kDuplicatesWord = 5;

/// What must be the same for a run to go on as if it had never stopped.
auto identity(const Instance& instance, const Options& options) {
  const GaOptions& ga = options.ga;
  using Entry = std::pair<const char*, Word>;
  return std::array{Entry{"instance or due date", instance.digest()},
                    Entry{"seed", options.seed},
                    Entry{"ga.population", ga.population.value_or(0)},
                    Entry{"ga.crossover_rate", bits(ga.crossover_rate)},
                    Entry{"ga.mutation_rate", bits(ga.mutation_rate)},
                    options.algorithm == Algorithm::kMemetic
                        ? Entry{"ga.stretches", Word{ga.stretches - 1} << 32 | kMemetic}
                        : Entry{"ga.duplicates", static_cast<Word>(ga.duplicates)},
                    Entry{"ga.v_shape", ga.rules.v_shape ? 1 : 0},
                    Entry{"ga.start_rule", static_cast<Word>(ga.rules.start_rule)},
                    Entry{"ga.islands", ga.islands},
                    Entry{"ga.migration_interval", ga.islands > 1 ? ga.migration_interval : 0}};
}

class CheckpointReader {
 public:
  CheckpointReader(std::istream& in, const std::string& name) : in_(in), name_(name) {}

  template <class Items>
  void read(Items& items) {
    const auto bytes = std::as_writable_bytes(std::span(items));
    if (!in_.read(reinterpret_cast<char*>(bytes.data()), std::ssize(bytes)))
      fail("the checkpoint is damaged: it is truncated");
    digest_.add(bytes);
  }

  template <std::size_t kCount>
  std::array<Word, kCount> words() {
    std::array<Word, kCount> result{};
    read(result);
    return result;
  }

  void expect_checksum() {
    const Word expected = digest_.value();
    if (words<1>()[0] != expected) fail("the checkpoint is damaged: its checksum is wrong");
  }

  [[noreturn]] void fail(const std::string& cause) const {
    throw InputError(fmt::format("{}: {}", name_, cause));
  }

 private:
  std::istream& in_;
  const std::string& name_;
  ga::Digest digest_;
};

bool is_consistent(const Problem& problem, const Schedule& one) {
  return one.start >= 0 && one.start <= problem.due_date() &&
         cost_of(problem, one.sequence, one.start) == one.cost;
}

bool is_consistent(const GeneralProblem& problem, const Schedule& one) {
  const std::vector<Assignment> timing = problem.best_timing(one.sequence);
  const auto [cost, miss] = appraise(problem, timing);
  return !execution_fault(problem, timing) && one.start == timing.front().start &&
         problem.scoring().score(cost, miss) == one.cost;
}

/// A checksum guards against accidents only, and the back ends trust what they are given.
bool holds_valid_individuals(const Instance& instance, const ga::Batch& batch) {
  for (std::size_t i = 0; i < batch.size(); ++i) {
    const Schedule one{{batch.row(i).begin(), batch.row(i).end()}, batch.starts[i], batch.costs[i]};
    if (permutation_fault(one.sequence, batch.n) ||
        !instance.visit([&](const auto& problem) { return is_consistent(problem, one); }))
      return false;
  }
  return true;
}

}  // namespace

void write_checkpoint(const std::filesystem::path& path, const Instance& instance,
                      const Options& options, const ga::SearchState& state,
                      const std::vector<Progress>& history,
                      const std::function<void(const BatchVisitor&)>& members) {
  OutputFile file(path);
  ga::Digest digest;
  const auto put = [&](const auto& items) {
    const auto bytes = std::as_bytes(std::span(items));
    digest.add(bytes);
    file.write({reinterpret_cast<const char*>(bytes.data()), bytes.size()});
  };
  const auto put_words = [&](auto... words) { put(std::array{static_cast<Word>(words)...}); };

  put(kCheckpointMark);
  put_words(kCheckpointVersion);
  for (const auto& entry : identity(instance, options)) put_words(entry.second);
  put_words(state.generation, state.best_generation, state.best, state.evaluations,
            bits(state.seconds), bits(state.best_seconds), bits(state.evaluate_seconds),
            history.size());
  put_words(digest.value());  // So that damage is not mistaken for another instance.
  for (const Progress& row : history) {
    put_words(row.generation, bits(row.seconds), row.best, bits(row.mean), row.distinct,
              row.lower_bound);
  }
  members([&](const ga::Batch& batch) {
    put(batch.genes);
    put(batch.starts);
    put(batch.costs);
  });
  put_words(digest.value());
  file.commit();
}

Checkpoint read_checkpoint(std::istream& in, const std::string& name, const Instance& instance,
                           const Options& options,
                           const std::function<void(std::uint32_t, const ga::Batch&)>& insert) {
  CheckpointReader reader(in, name);
  std::string mark(kCheckpointMark.size(), '\0');
  reader.read(mark);
  if (mark != kCheckpointMark)
    reader.fail("this is not a checkpoint of a run, or its start is damaged");
  if (const Word version = reader.words<1>()[0]; version != kCheckpointVersion) {
    reader.fail(fmt::format(
        "the checkpoint has format {} and this program reads {}: it is newer, or damaged", version,
        kCheckpointVersion));
  }
  const auto expected = identity(instance, options);
  const auto found = reader.words<std::tuple_size_v<decltype(expected)>>();
  const auto head = reader.words<8>();
  reader.expect_checksum();
  const auto narrow = [](Word word) { return static_cast<std::uint32_t>(word); };
  if ((narrow(found[kDuplicatesWord]) == kMemetic) != (options.algorithm == Algorithm::kMemetic))
    reader.fail("the checkpoint is from a run with another algorithm");
  for (std::size_t i = 0; i < expected.size(); ++i) {
    if (found[i] != expected[i].second)
      reader.fail(fmt::format("the checkpoint is from a run with another {}", expected[i].first));
  }

  Checkpoint checkpoint{{narrow(head[0]), narrow(head[1]), static_cast<Cost>(head[2]), head[3],
                         real(head[4]), real(head[5]), real(head[6])},
                        {}};
  for (Word row = 0; row < head[7]; ++row) {
    const auto words = reader.words<6>();
    checkpoint.history.push_back({narrow(words[0]), real(words[1]), static_cast<Cost>(words[2]),
                                  real(words[3]), narrow(words[4]), static_cast<Cost>(words[5])});
  }

  const std::size_t n = instance.row_length();
  Cost best = kCostLimit;
  for (std::uint32_t island = 0; island < options.ga.islands; ++island) {
    const std::uint32_t size =
        ga::island_size(options.ga.population.value_or(0), options.ga.islands, island);
    for (const ga::Range range : ga::transfer_ranges(n, size)) {
      ga::Batch batch(n, range.count);
      reader.read(batch.genes);
      reader.read(batch.starts);
      reader.read(batch.costs);
      if (!holds_valid_individuals(instance, batch))
        reader.fail("the checkpoint is damaged: an individual is not valid");
      best = std::min(best, *std::min_element(batch.costs.begin(), batch.costs.end()));
      insert(island, batch);
    }
  }
  reader.expect_checksum();
  if (in.peek() != std::istream::traits_type::eof())
    reader.fail("the checkpoint is damaged: data follows its end");
  if (best != checkpoint.state.best)
    reader.fail("the checkpoint is damaged: its best cost is no individual's");
  return checkpoint;
}

}  // namespace mega
