#pragma once

#include <atomic>
#include <stop_token>
#include <thread>

namespace mega::cli {

/// Turns SIGINT, SIGTERM and SIGHUP into a stop request. Make it before any other thread, which
/// then inherits the blocked signals.
class Signals {
 public:
  Signals();
  Signals(const Signals&) = delete;
  Signals& operator=(const Signals&) = delete;
  ~Signals();

  [[nodiscard]] std::stop_token token() const { return source_.get_token(); }
  /// The first one, or 0.
  [[nodiscard]] int received() const { return received_; }

 private:
  void watch();

  std::stop_source source_;
  std::atomic<int> received_ = 0;
  std::atomic<bool> closing_ = false;
  std::thread watcher_;
};

}  // namespace mega::cli
