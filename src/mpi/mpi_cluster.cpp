// The only code that knows MPI. It is a plug-in, loaded under mpirun alone, so that the program
// starts on machines without MPI. MPI's default error handler ends the job on any failed call.

#include <mpi.h>

#include <array>
#include <chrono>
#include <climits>
#include <cstring>
#include <stdexcept>
#include <thread>

#include "experiment/cluster.hpp"
#include "mega/errors.hpp"

namespace mega::experiment {
namespace {

int as_count(std::size_t bytes) {
  if (bytes > INT_MAX) throw std::length_error("a message is too long for MPI");
  return static_cast<int>(bytes);
}

unsigned ask(int (*query)(MPI_Comm, int*), MPI_Comm group) {
  int answer = 0;
  query(group, &answer);
  return static_cast<unsigned>(answer);
}

[[noreturn]] void refuse(const std::string& cause) {
  std::array<char, MPI_MAX_LIBRARY_VERSION_STRING> text{};
  int length = 0;
  MPI_Get_library_version(text.data(), &length);
  const std::string library(text.data(), std::strcspn(text.data(), ",\n"));
  MPI_Finalize();
  throw UnavailableError("the program's MPI (" + library + ") " + cause);
}

class MpiCluster final : public Cluster {
 public:
  explicit MpiCluster(unsigned launched) {
    int provided = 0;
    MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
    rank_ = ask(MPI_Comm_rank, MPI_COMM_WORLD);
    size_ = ask(MPI_Comm_size, MPI_COMM_WORLD);
    // Under another MPI's launcher, each process starts a world of its own without complaint.
    if (size_ < launched)
      refuse("sees only " + std::to_string(size_) + "; build the program with the launcher's MPI");
    if (provided < MPI_THREAD_FUNNELED)
      refuse("does not grant MPI_THREAD_FUNNELED, so it allows no other threads");
    MPI_Comm machine{};
    MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
    local_rank_ = ask(MPI_Comm_rank, machine);
    local_size_ = ask(MPI_Comm_size, machine);
    MPI_Comm_free(&machine);
  }
  MpiCluster(const MpiCluster&) = delete;
  MpiCluster& operator=(const MpiCluster&) = delete;

  ~MpiCluster() override {
    // No rank may exit before the writer has finished: a non-zero code makes mpirun kill the rest.
    MPI_Request everyone{};
    MPI_Ibarrier(MPI_COMM_WORLD, &everyone);
    for (int done = 0; done == 0; std::this_thread::sleep_for(std::chrono::milliseconds(2))) {
      MPI_Test(&everyone, &done, MPI_STATUS_IGNORE);
    }
    MPI_Finalize();
  }

  [[nodiscard]] unsigned rank() const override { return rank_; }
  [[nodiscard]] unsigned size() const override { return size_; }
  [[nodiscard]] unsigned local_rank() const override { return local_rank_; }
  [[nodiscard]] unsigned local_size() const override { return local_size_; }

  void send(unsigned rank, const std::string& text) override {
    MPI_Send(text.data(), as_count(text.size()), MPI_CHAR, static_cast<int>(rank), 0,
             MPI_COMM_WORLD);
  }

  std::optional<Message> poll() override {
    int arrived = 0;
    MPI_Status status{};
    MPI_Iprobe(MPI_ANY_SOURCE, 0, MPI_COMM_WORLD, &arrived, &status);
    if (arrived == 0) return std::nullopt;
    int length = 0;
    MPI_Get_count(&status, MPI_CHAR, &length);
    Message message{static_cast<unsigned>(status.MPI_SOURCE), std::string(length, '\0')};
    MPI_Recv(message.text.data(), length, MPI_CHAR, status.MPI_SOURCE, 0, MPI_COMM_WORLD,
             MPI_STATUS_IGNORE);
    return message;
  }

  void abort(int exit_code) override { MPI_Abort(MPI_COMM_WORLD, exit_code); }

 private:
  void broadcast_bytes(std::span<std::byte> bytes, unsigned root) override {
    MPI_Bcast(bytes.data(), as_count(bytes.size()), MPI_BYTE, static_cast<int>(root),
              MPI_COMM_WORLD);
  }

  void gather_in_place(std::span<std::byte> all) override {
    MPI_Allgather(MPI_IN_PLACE, 0, MPI_DATATYPE_NULL, all.data(), as_count(all.size() / size_),
                  MPI_BYTE, MPI_COMM_WORLD);
  }

  unsigned rank_;
  unsigned size_;
  unsigned local_rank_;
  unsigned local_size_;
};

}  // namespace
}  // namespace mega::experiment

/// Throws UnavailableError unless at least `launched` ranks join.
extern "C" mega::experiment::Cluster* mega_join_cluster(unsigned launched) {
  return new mega::experiment::MpiCluster(launched);
}
