#include "streams.hpp"

namespace ptx_sim {

void Stream::run_until(Position position) {
  while (done_ < position) {
    const std::function<void()> operation = std::move(pending_.front());
    pending_.pop_front();
    ++done_;
    try {
      operation();
    } catch (...) {
      done_ = end();
      pending_.clear();
      throw;
    }
  }
}

}  // namespace ptx_sim
