// Preloaded, it makes MPI grant no thread support, through MPI's own profiling interface.

#include <mpi.h>

// NOLINTNEXTLINE(readability-identifier-naming): MPI's name.
extern "C" int MPI_Init_thread(int* argc, char*** argv, int /*required*/, int* provided) {
  return PMPI_Init_thread(argc, argv, MPI_THREAD_SINGLE, provided);
}
