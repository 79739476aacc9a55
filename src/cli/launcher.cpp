#include "cli/launcher.hpp"

#include <dlfcn.h>
#include <fmt/core.h>

#include <cstdlib>
#include <filesystem>
#include <string_view>

#include "mega/errors.hpp"

namespace mega::cli {
namespace {

bool launched_with_others() {
  const auto several = [](const char* variable) {
    const char* count = std::getenv(variable);
    return count != nullptr && std::strtol(count, nullptr, 10) > 1;
  };
  // Open MPI's mpirun, and Slurm's srun with --mpi=pmix.
  return several("OMPI_COMM_WORLD_SIZE") ||
         (std::getenv("PMIX_RANK") != nullptr && several("SLURM_STEP_NUM_TASKS"));
}

}  // namespace

std::unique_ptr<experiment::Cluster> join_cluster() {
  if (!launched_with_others()) return nullptr;
  const std::filesystem::path folder =
      std::filesystem::read_symlink("/proc/self/exe").parent_path();
  std::string cause = "this program was built without MPI; install Open MPI and build it again";
  for (const std::filesystem::path& place : {folder, folder / MEGA_PLUGIN_FROM_PROGRAM}) {
    const std::filesystem::path plugin = place / "libmega_mpi.so";
    if (!std::filesystem::exists(plugin)) continue;
    // Global, because Open MPI's own plug-ins look for its symbols there.
    void* library = dlopen(plugin.c_str(), RTLD_NOW | RTLD_GLOBAL);
    void* entry = library != nullptr ? dlsym(library, "mega_join_cluster") : nullptr;
    if (entry != nullptr)
      return std::unique_ptr<experiment::Cluster>(
          reinterpret_cast<experiment::Cluster* (*)()>(entry)());
    cause = dlerror();
  }
  throw UnavailableError(fmt::format("started under mpirun, but MPI is unavailable: {}", cause));
}

}  // namespace mega::cli
