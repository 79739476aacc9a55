#pragma once

#include <nanobind/nanobind.h>

#include <bit>
#include <cstdint>

#include "mega/evaluator.hpp"

namespace mega::python {

/// Python passes a stream as its handle's number. 1 and 2 are CUDA's two default streams.
inline CudaStream to_stream(std::uintptr_t handle) { return std::bit_cast<CudaStream>(handle); }

/// Adds what mega_gpu/_device.py needs of CUDA and DLPack. Only a build with the toolkit has it.
void bind_device(nanobind::module_& module);

}  // namespace mega::python
