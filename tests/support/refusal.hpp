#pragma once

#include <gmock/gmock.h>

#include <string>

#include "mega/errors.hpp"

namespace mega::testing {

/// Matches a function that throws `Failure` with `words` in its message.
template <class Failure = InputError>
auto refuses(const std::string& words) {
  return ::testing::ThrowsMessage<Failure>(::testing::HasSubstr(words));
}

}  // namespace mega::testing
