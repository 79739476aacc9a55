#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

#include "mega/errors.hpp"

namespace mega {

class WriteError : public Error {
 public:
  using Error::Error;
};

/// With `name` and the cause in errno.
[[noreturn]] void fail_to_write(const std::string& name);

/// Replaces a file all at once, or not at all: readers see the old content until commit().
/// A device or a pipe is written directly. Throws WriteError.
class OutputFile {
 public:
  explicit OutputFile(const std::filesystem::path& path);
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;
  ~OutputFile();

  void write(std::string_view bytes);
  void commit();

 private:
  void flush();
  void require(bool done) const;

  std::string name_;
  std::filesystem::path target_;  ///< Empty when written directly.
  std::filesystem::path temporary_;
  bool nameless_ = false;
  int descriptor_ = -1;
  std::string buffer_;
};

void write_file(const std::filesystem::path& path, std::string_view content);
/// Makes a new name in the file's folder survive a power cut. Throws WriteError.
void sync_folder_of(const std::filesystem::path& file);
/// Renames a file that has content to the first free one of path.1, path.2, …, and returns that.
/// Throws WriteError.
std::optional<std::filesystem::path> keep_aside(const std::filesystem::path& path);
/// Throws WriteError with `name` in it.
void write_all(int descriptor, std::string_view bytes, const std::string& name);

}  // namespace mega
