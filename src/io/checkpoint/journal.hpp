#pragma once

#include <cstdint>
#include <filesystem>
#include <map>
#include <string>

#include "io/text/json.hpp"

// A sweep's checkpoint: a text file to which each run is appended as it ends.

namespace mega {

struct JournalContent {
  std::map<std::uint64_t, Json> runs;  ///< By key.
  bool complete = false;               ///< Its sweep came to an end.
};

/// Passes over a last line that was cut off as it was written. Throws InputError for other damage.
JournalContent parse_journal(const std::string& name, std::string_view bytes);
JournalContent read_journal(const std::filesystem::path& path);

/// Only appends, so whatever the file holds stays in it. Every function throws WriteError.
class Journal {
 public:
  /// Makes the file if there is none, and keeps other sweeps from writing to it.
  explicit Journal(const std::filesystem::path& path);
  Journal(const Journal&) = delete;
  Journal& operator=(const Journal&) = delete;
  ~Journal();

  /// On the disk when it returns.
  void append(std::uint64_t key, const Json& result);
  void mark_complete();
  /// Leaves the file as it was found.
  void remove_appended();

 private:
  void append_line(std::string_view line);
  void prepare();

  std::filesystem::path path_;
  int descriptor_;
  std::int64_t found_bytes_ = 0;
};

}  // namespace mega
