#include "io/text/output_check.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include <cerrno>

#include "io/text/output_file.hpp"
#include "io/text/paths.hpp"

namespace mega {
namespace {

namespace fs = std::filesystem;

/// Whether writing to `output` would spoil what `other` holds or receives.
bool collide(const fs::path& output, const fs::path& other) {
  std::error_code unknown;
  if (fs::is_character_file(output, unknown)) return false;  // A terminal, or /dev/null.
  const std::optional<int> descriptor = descriptor_named(output);
  // Standard output and standard error often lead to one log, and take turns in it.
  if (descriptor && descriptor_named(other)) return descriptor == descriptor_named(other);
  return !fs::is_other(output, unknown) && same_file(output, other);
}

void require_writable(const fs::path& path) {
  if (const std::optional<int> descriptor = descriptor_named(path)) {
    const int flags = fcntl(*descriptor, F_GETFL);
    errno = EBADF;
    if (flags < 0 || (flags & O_ACCMODE) == O_RDONLY) fail_to_write(path.string());
  } else if (is_stream(path)) {
    // Opening a pipe would wait for its reader, and then end its input.
    if (access(path.c_str(), W_OK) != 0) fail_to_write(path.string());
  } else {
    const OutputFile trial(path);
  }
}

}  // namespace

void check_outputs(const std::vector<NamedPath>& outputs, const std::vector<NamedPath>& inputs) {
  std::vector<NamedPath> taken = inputs;
  for (const auto& [role, path] : outputs) {
    try {
      for (const auto& [other_role, other] : taken) {
        if (collide(path, other))
          throw WriteError(
              fmt::format("{} is also {}, and would overwrite it", path.string(), other_role));
      }
      require_writable(path);
    } catch (const WriteError& error) {
      throw InputError(fmt::format("{}: {}", role, error.what()));
    }
    taken.emplace_back(role, path);
  }
}

}  // namespace mega
