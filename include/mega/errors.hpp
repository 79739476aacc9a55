#pragma once

#include <stdexcept>

namespace mega {

/// The base of the library's own exceptions.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Bad data or options. The message names the place and the cause.
class InputError : public Error {
 public:
  using Error::Error;
};

/// The back end, or the memory that the run needs, is not to be had.
class UnavailableError : public Error {
 public:
  using Error::Error;
};

/// A result differs from what the reference computes.
class ValidationError : public Error {
 public:
  using Error::Error;
};

}  // namespace mega
