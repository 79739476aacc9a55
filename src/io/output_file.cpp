#include "io/output_file.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <cstring>

namespace mega::io {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t kBufferBytes = 1 << 16;

/// Where the bytes belong: a symbolic link stays a link, even one to a file yet to be made.
fs::path final_target(fs::path path) {
  std::error_code unknown;
  for (int hops = 0; hops < 40 && fs::is_symlink(path, unknown); ++hops) {
    path = path.parent_path() / fs::read_symlink(path, unknown);
  }
  const fs::path canonical = fs::weakly_canonical(fs::absolute(path), unknown);
  return unknown ? fs::absolute(path) : canonical;
}

bool same_file(const fs::path& a, const fs::path& b) {
  std::error_code unknown;
  return fs::equivalent(a, b, unknown) || final_target(a) == final_target(b);
}

}  // namespace

bool is_stream(const fs::path& path) {
  std::error_code unknown;
  const std::string name = path.lexically_normal().string();
  return fs::is_other(path, unknown) || name == "/dev/stdout" || name == "/dev/stderr" ||
         name.starts_with("/dev/fd/");
}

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
    descriptor_ = open(path.c_str(), kFlags | O_APPEND);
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
}

void write_file(const fs::path& path, std::string_view content) {
  OutputFile file(path);
  file.write(content);
  file.commit();
}

void check_outputs(const std::vector<NamedPath>& outputs, const std::vector<NamedPath>& inputs) {
  std::vector<NamedPath> taken = inputs;
  for (const auto& [role, path] : outputs) {
    try {
      if (is_stream(path)) {  // Opening a pipe would wait for its reader, and then end its input.
        if (access(path.c_str(), W_OK) != 0) fail_to_write(path.string());
        continue;
      }
      for (const auto& [other_role, other] : taken) {
        if (same_file(path, other))
          throw WriteError(
              fmt::format("{} is also {}, and would overwrite it", path.string(), other_role));
      }
      const OutputFile trial(path);
    } catch (const WriteError& error) {
      throw InputError(fmt::format("{}: {}", role, error.what()));
    }
    taken.emplace_back(role, path);
  }
}

}  // namespace mega::io
