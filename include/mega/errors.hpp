#pragma once

#include <cstddef>
#include <stdexcept>
#include <string>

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

/// A row of a batch is no permutation.
class RowError : public InputError {
 public:
  RowError(std::size_t index, const std::string& why)
      : InputError("row " + std::to_string(index) + " is not a permutation: " + why),
        row(index),
        cause(why) {}

  std::size_t row;  ///< From 0.
  std::string cause;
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
