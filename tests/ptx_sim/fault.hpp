#pragma once

#include <stdexcept>

namespace ptx_sim {

/// The simulated program did something that is undefined, or refused, on a GPU. It is no CUDA
/// error code, so that no error handling under test can swallow it.
class Fault : public std::logic_error {
 public:
  using std::logic_error::logic_error;
};

}  // namespace ptx_sim
