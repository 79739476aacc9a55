#pragma once

#include <string_view>

namespace ptx_sim {

/// The PTX text in what nvcc hands to __cudaRegisterFatBinary. It must be built with --no-compress.
std::string_view ptx_of_fatbin(const void* wrapper);

}  // namespace ptx_sim
