#pragma once

#include <mutex>

#include "device.hpp"

namespace ptx_sim {

/// Held by every call of the stand-in runtime: host threads take turns at the one device.
std::mutex& runtime_mutex();

}  // namespace ptx_sim
