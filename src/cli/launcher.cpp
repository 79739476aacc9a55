#include "cli/launcher.hpp"

#include <dlfcn.h>
#include <fmt/core.h>

#include <algorithm>
#include <cstdlib>
#include <filesystem>
#include <vector>

#include "experiment/hardware_share.hpp"
#include "mega/errors.hpp"
#include "system/resources.hpp"

namespace mega::cli {
namespace {

namespace fs = std::filesystem;

/// What the launcher left in the environment.
struct Launcher {
  const char* name;
  unsigned ranks;
  std::vector<const char*> plugins;  ///< Those that may speak its protocol, the likeliest first.
};

unsigned count_in(const char* variable) {
  const char* text = std::getenv(variable);
  return text == nullptr ? 0 : static_cast<unsigned>(std::max(std::strtol(text, nullptr, 10), 0L));
}

Launcher find_launcher() {
  constexpr const char* kDefault = "libmega_mpi.so";
  if (const unsigned ranks = count_in("OMPI_COMM_WORLD_SIZE"); ranks > 0) {
    return {"Open MPI's mpirun", ranks, {kDefault}};
  }
  if (std::getenv("PMIX_RANK") != nullptr) {
    return {"srun --mpi=pmix", count_in("SLURM_STEP_NUM_TASKS"), {kDefault}};
  }
  // With -pmi-port, MPICH's launcher tells only how many ranks share this machine.
  return {"a PMI launcher (MPICH, Intel MPI, MVAPICH or srun --mpi=pmi2)",
          std::max(
              {count_in("PMI_SIZE"), count_in("MV2_COMM_WORLD_SIZE"), count_in("MPI_LOCALNRANKS")}),
          {"libmega_mpich.so", kDefault}};
}

/// Throws UnavailableError.
std::unique_ptr<experiment::Cluster> join_through_plugin(const Launcher& launcher) {
  const fs::path folder = fs::read_symlink("/proc/self/exe").parent_path();
  std::string cause = "this program was built without MPI; install MPI and build it again";
  for (const char* name : launcher.plugins) {
    for (const fs::path& plugin : {folder / name, folder / MEGA_PLUGIN_FROM_PROGRAM / name}) {
      if (!fs::exists(plugin)) continue;
      // Global, because Open MPI's own plug-ins look for its symbols there.
      void* library = dlopen(plugin.c_str(), RTLD_NOW | RTLD_GLOBAL);
      void* entry = library != nullptr ? dlsym(library, "mega_join_cluster") : nullptr;
      if (entry != nullptr) {
        return std::unique_ptr<experiment::Cluster>(
            reinterpret_cast<experiment::Cluster* (*)(unsigned)>(entry)(launcher.ranks));
      }
      cause = dlerror();
    }
  }
  throw UnavailableError(cause);
}

}  // namespace

std::unique_ptr<experiment::Cluster> join_cluster() {
  const Launcher launcher = find_launcher();
  if (launcher.ranks <= 1) return nullptr;
  try {
    return join_through_plugin(launcher);
  } catch (const UnavailableError& error) {
    throw UnavailableError(fmt::format("{} started {} ranks, but they cannot join: {}",
                                       launcher.name, launcher.ranks, error.what()));
  }
}

std::optional<std::string> launch_advice(const experiment::Cluster* cluster) {
  if (cluster != nullptr) {
    return experiment::binding_advice(cluster->local_size(), resolve_threads(0), online_threads());
  }
  const unsigned tasks = count_in("SLURM_STEP_NUM_TASKS");
  if (tasks <= 1) return std::nullopt;
  return fmt::format(
      "each of srun's {} tasks does the whole job by itself; to share it, use mpirun, or srun with "
      "--mpi=pmix or --mpi=pmi2",
      tasks);
}

}  // namespace mega::cli
