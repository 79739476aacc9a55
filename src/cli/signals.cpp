#include "cli/signals.hpp"

#include <pthread.h>

#include <chrono>
#include <csignal>
#include <cstdlib>

namespace mega::cli {
namespace {

sigset_t stop_signals() {
  sigset_t set;
  sigemptyset(&set);
  sigaddset(&set, SIGINT);
  sigaddset(&set, SIGTERM);
  struct sigaction hangup{};
  sigaction(SIGHUP, nullptr, &hangup);
  if (hangup.sa_handler != SIG_IGN) sigaddset(&set, SIGHUP);  // Respects nohup.
  return set;
}

}  // namespace

// A thread waits for them because request_stop() is not safe in a handler.
Signals::Signals() {
  const sigset_t set = stop_signals();
  pthread_sigmask(SIG_BLOCK, &set, nullptr);
  watcher_ = std::thread([this] { watch(); });
}

Signals::~Signals() {
  closing_ = true;
  pthread_kill(watcher_.native_handle(), SIGINT);
  watcher_.join();
}

void Signals::watch() {
  using Clock = std::chrono::steady_clock;
  const sigset_t set = stop_signals();
  Clock::time_point first;
  for (int signal = 0; sigwait(&set, &signal) == 0 && !closing_;) {
    if (received_ == 0) {
      received_ = signal;
      first = Clock::now();
      source_.request_stop();
    } else if (Clock::now() - first > std::chrono::seconds(3)) {
      std::_Exit(128 + signal);  // Something hangs. An impatient second Ctrl-C loses nothing.
    }
  }
}

}  // namespace mega::cli
