#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <istream>
#include <string>
#include <vector>

#include "ga/batch.hpp"
#include "ga/search_state.hpp"
#include "io/input/scaling/instance.hpp"
#include "mega/solution.hpp"

namespace mega {

/// All of a checkpoint but its individuals. docs/formats.md gives the layout.
struct Checkpoint {
  ga::SearchState state;
  std::vector<Progress> history;
};

using BatchVisitor = std::function<void(const ga::Batch&)>;

/// `members` shows its argument all individuals, as Islands::for_each_batch() does.
/// `options` must have its defaults filled in, here and below. Throws WriteError.
void write_checkpoint(const std::filesystem::path& path, const Instance& instance,
                      const Options& options, const ga::SearchState& state,
                      const std::vector<Progress>& history,
                      const std::function<void(const BatchVisitor&)>& members);

/// Hands each batch to insert(island, batch). Throws InputError, with `name` in it, if the data is
/// damaged or belongs to another instance or search; whatever was inserted is void then.
Checkpoint read_checkpoint(std::istream& in, const std::string& name, const Instance& instance,
                           const Options& options,
                           const std::function<void(std::uint32_t, const ga::Batch&)>& insert);

}  // namespace mega
