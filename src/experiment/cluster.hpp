#pragma once

#include <optional>
#include <string>

#include "ga/communicator.hpp"

namespace mega::experiment {

/// Processes started together, on one machine or many. Only the thread that made it may use it.
class Cluster : public ga::Communicator {
 public:
  struct Message {
    unsigned sender;
    std::string text;
  };

  /// Among the processes on this machine.
  [[nodiscard]] virtual unsigned local_rank() const = 0;
  [[nodiscard]] virtual unsigned local_size() const = 0;

  virtual void send(unsigned rank, const std::string& text) = 0;
  /// A message if one has come; it does not wait.
  virtual std::optional<Message> poll() = 0;

  /// Ends every process.
  virtual void abort(int exit_code) = 0;
};

}  // namespace mega::experiment
