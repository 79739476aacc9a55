#include "io/text/output_file.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <cstring>
#include <utility>

#include "io/text/paths.hpp"

namespace mega {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t kBufferBytes = 1 << 16;

}  // namespace

void fail_to_write(const std::string& name) {
  throw WriteError(fmt::format("cannot write {}: {}", name, std::strerror(errno)));
}

void write_all(int descriptor, std::string_view bytes, const std::string& name) {
  while (!bytes.empty()) {
    const ssize_t written = ::write(descriptor, bytes.data(), bytes.size());
    if (written < 0 && errno != EINTR) fail_to_write(name);
    if (written > 0) bytes.remove_prefix(static_cast<std::size_t>(written));
  }
}

OutputFile::OutputFile(const fs::path& path) : name_(path.string()) {
  constexpr int kFlags = O_WRONLY | O_CLOEXEC;
  if (is_stream(path)) {
    // Opened anew, a redirected stream would get an offset of its own, and overwrite other output.
    const std::optional<int> own = descriptor_named(path);
    descriptor_ = own ? fcntl(*own, F_DUPFD_CLOEXEC, 0) : open(path.c_str(), kFlags | O_APPEND);
    require(descriptor_ >= 0);
    return;
  }
  target_ = final_target(path);
  struct stat old{};
  const bool exists = stat(target_.c_str(), &old) == 0;
  require(exists ? access(target_.c_str(), W_OK) == 0 : errno == ENOENT);
  errno = EISDIR;
  require(!S_ISDIR(old.st_mode) && target_.has_filename());

  static std::atomic<unsigned> made = 0;
  temporary_ = target_.parent_path() / fmt::format(".mega_gpu.{}.{}.tmp", getpid(), made++);
  // A file without a name leaves nothing behind if the process is killed. It is named through
  // /proc.
  if (access("/proc/self/fd", X_OK) == 0)
    descriptor_ = open(target_.parent_path().c_str(), kFlags | O_TMPFILE, 0666);
  nameless_ = descriptor_ >= 0;
  if (!nameless_) descriptor_ = open(temporary_.c_str(), kFlags | O_CREAT | O_EXCL, 0666);
  require(descriptor_ >= 0);
  if (exists) fchmod(descriptor_, old.st_mode & 0777);  // Not every file system has modes.
}

OutputFile::~OutputFile() {
  close(descriptor_);
  if (!temporary_.empty()) unlink(temporary_.c_str());
}

void OutputFile::require(bool done) const {
  if (!done) fail_to_write(name_);
}

void OutputFile::write(std::string_view bytes) {
  if (buffer_.size() + bytes.size() > kBufferBytes) flush();
  if (bytes.size() > kBufferBytes) return write_all(descriptor_, bytes, name_);
  buffer_ += bytes;
}

void OutputFile::flush() { write_all(descriptor_, std::exchange(buffer_, {}), name_); }

void OutputFile::commit() {
  flush();
  if (target_.empty()) return;
  require(fsync(descriptor_) == 0);
  if (nameless_) {
    const std::string self = fmt::format("/proc/self/fd/{}", descriptor_);
    require(linkat(AT_FDCWD, self.c_str(), AT_FDCWD, temporary_.c_str(), AT_SYMLINK_FOLLOW) == 0);
  }
  require(rename(temporary_.c_str(), target_.c_str()) == 0);
  sync_folder_of(target_);
}

void sync_folder_of(const fs::path& file) {
  const int folder = open(final_target(file).parent_path().c_str(), O_RDONLY | O_CLOEXEC);
  if (folder < 0) return;  // A folder that may be written but not read cannot be synced.
  const int error = fsync(folder) == 0 ? 0 : errno;
  close(folder);
  errno = error;
  if (error != 0 && error != EINVAL) fail_to_write(file.string());  // EINVAL: it needs no sync.
}

std::optional<fs::path> keep_aside(const fs::path& path) {
  std::error_code unknown;
  if (!fs::is_regular_file(path, unknown) || fs::is_empty(path, unknown)) return std::nullopt;
  const fs::path target = final_target(path);
  for (unsigned number = 1;; ++number) {
    fs::path aside = fmt::format("{}.{}", target.string(), number);
    if (fs::exists(fs::symlink_status(aside, unknown))) continue;
    if (rename(target.c_str(), aside.c_str()) != 0) fail_to_write(aside.string());
    sync_folder_of(aside);
    return aside;
  }
}

void write_file(const fs::path& path, std::string_view content) {
  OutputFile file(path);
  file.write(content);
  file.commit();
}

}  // namespace mega
