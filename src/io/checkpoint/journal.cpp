#include "io/checkpoint/journal.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/file.h>
#include <unistd.h>

#include <cerrno>
#include <charconv>
#include <cstring>
#include <fstream>
#include <iterator>

#include "ga/digest.hpp"
#include "io/text/output_file.hpp"
#include "io/text/paths.hpp"

namespace mega {
namespace {

constexpr std::string_view kJournalHeader = "mega_gpu sweep checkpoint, format 1\n";
constexpr std::string_view kComplete = "complete";
constexpr std::size_t kHexField = 17;  ///< With its space.

std::string checksummed(std::string_view payload) {
  ga::Digest digest;
  digest.add(payload);
  return fmt::format("{:016x} {}\n", digest.value(), payload);
}

std::string entry_line(std::uint64_t key, const Json& result) {
  return checksummed(fmt::format("{:016x} {}", key, dump_compact(result)));
}

}  // namespace

JournalContent parse_journal(const std::string& name, std::string_view bytes) {
  if (!bytes.starts_with(kJournalHeader)) {
    throw InputError(fmt::format(
        "{}: this is not a sweep's checkpoint of format 1, or its start is damaged", name));
  }
  bytes.remove_prefix(kJournalHeader.size());
  JournalContent content;
  for (std::size_t number = 2; bytes.find('\n') != std::string_view::npos; ++number) {
    const std::string_view line = bytes.substr(0, bytes.find('\n') + 1);
    bytes.remove_prefix(line.size());
    const std::string place = fmt::format("{}, line {}", name, number);
    const std::string_view payload =
        line.size() > kHexField ? line.substr(kHexField, line.size() - kHexField - 1) : "";
    content.complete = payload == kComplete;
    if (checksummed(payload) != line || (!content.complete && payload.size() <= kHexField)) {
      throw InputError(
          fmt::format("{}: the checkpoint is damaged; delete this line to repeat its run", place));
    }
    if (content.complete) continue;
    std::uint64_t key = 0;
    std::from_chars(&payload.front(), &payload[kHexField], key, 16);
    content.runs[key] = parse_json({place, std::string(payload.substr(kHexField))});
  }
  return content;
}

JournalContent read_journal(const std::filesystem::path& path) {
  std::ifstream in(path, std::ios::binary);
  if (std::error_code unknown; !in || std::filesystem::is_directory(path, unknown)) {
    throw InputError(fmt::format("{}: cannot open the checkpoint: {}", path.string(),
                                 std::strerror(in ? EISDIR : errno)));
  }
  std::string bytes(kJournalHeader.size(), '\0');
  in.read(bytes.data(), std::ssize(bytes));
  if (bytes == kJournalHeader) bytes.append(std::istreambuf_iterator(in), {});
  return parse_journal(path.string(), bytes);
}

Journal::Journal(const std::filesystem::path& path)
    : path_(path), descriptor_(open(path.c_str(), O_RDWR | O_CREAT | O_APPEND | O_CLOEXEC, 0666)) {
  if (descriptor_ < 0) fail_to_write(path_);
  try {
    prepare();
  } catch (const WriteError&) {
    close(descriptor_);
    throw;
  }
}

void Journal::prepare() {
  if (is_stream(path_)) return append_line(kJournalHeader);
  // Any other failure means a file system without locks.
  if (flock(descriptor_, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
    throw WriteError(
        fmt::format("another sweep is running with the checkpoint {}; give this one other outputs",
                    path_.string()));
  }
  // A last line that was cut off would spoil the next one.
  found_bytes_ = lseek(descriptor_, 0, SEEK_END);
  for (char last = 0; found_bytes_ > 0; --found_bytes_) {
    if (pread(descriptor_, &last, 1, found_bytes_ - 1) != 1) fail_to_write(path_);
    if (last == '\n') break;
  }
  remove_appended();
  if (found_bytes_ > 0) return;
  append_line(kJournalHeader);
  sync_folder_of(path_);
}

Journal::~Journal() { close(descriptor_); }

void Journal::append(std::uint64_t key, const Json& result) {
  append_line(entry_line(key, result));
}

void Journal::mark_complete() { append_line(checksummed(kComplete)); }

void Journal::remove_appended() {
  if (ftruncate(descriptor_, found_bytes_) != 0) fail_to_write(path_);
}

void Journal::append_line(std::string_view line) {
  write_all(descriptor_, line, path_);
  if (fdatasync(descriptor_) != 0 && errno != EINVAL) fail_to_write(path_);  // EINVAL: not a disk.
}

}  // namespace mega
