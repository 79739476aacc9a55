#pragma once

#include <cstdint>
#include <filesystem>
#include <map>
#include <string>

#include "io/json.hpp"

// A sweep's checkpoint: a text file to which each run is appended as it ends.

namespace mega::io {

struct JournalContent {
  std::map<std::uint64_t, Json> runs;  ///< By key.
  bool complete = false;               ///< Its sweep came to an end.
};

/// Passes over a last line that was cut off as it was written. Throws InputError for other damage.
JournalContent parse_journal(const std::string& name, std::string_view bytes);
JournalContent read_journal(const std::filesystem::path& path);

/// Every function throws WriteError.
class Journal {
 public:
  /// Replaces the file with one that holds `runs`.
  Journal(const std::filesystem::path& path, const std::map<std::uint64_t, Json>& runs);
  Journal(const Journal&) = delete;
  Journal& operator=(const Journal&) = delete;
  ~Journal();

  /// On the disk when it returns.
  void append(std::uint64_t key, const Json& result);
  void mark_complete();

 private:
  void append_line(const std::string& line);

  std::string name_;
  int descriptor_ = -1;
};

}  // namespace mega::io
