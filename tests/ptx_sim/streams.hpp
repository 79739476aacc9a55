#pragma once

#include <cstdint>
#include <deque>
#include <functional>
#include <memory>

namespace ptx_sim {

/// A queue of work that runs as late as CUDA allows: only when something waits for it.
class Stream {
 public:
  /// A place in the queue: the number of operations before it.
  using Position = std::uint64_t;

  explicit Stream(int device) : device_(device) {}

  [[nodiscard]] int device() const { return device_; }
  [[nodiscard]] Position end() const { return done_ + pending_.size(); }

  [[nodiscard]] bool busy() const { return !pending_.empty(); }

  void push(std::function<void()> operation) { pending_.push_back(std::move(operation)); }
  /// After a Fault the rest of the queue is dropped, as after a failed kernel.
  void run_until(Position position);
  void finish() { run_until(end()); }

 private:
  int device_;
  Position done_ = 0;
  std::deque<std::function<void()>> pending_;
};

/// What cudaEventRecord captured.
struct Event {
  std::shared_ptr<Stream> stream;  ///< Null until it is recorded.
  Stream::Position position = 0;
  std::shared_ptr<double> seconds;  ///< Device::clock when the stream got there; else −1.
  bool captured = false;            ///< It was last recorded within a capture, and is of no use.

  void wait() const {
    if (stream) stream->run_until(position);
  }
};

}  // namespace ptx_sim
