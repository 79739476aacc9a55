// The part of the CUDA runtime through which nvcc's host stubs find and launch kernels.

#include <cuda_runtime_api.h>
#include <fmt/core.h>

#include <deque>
#include <numeric>

#include "fatbin.hpp"
#include "fault.hpp"
#include "runtime.hpp"

namespace ptx_sim {
namespace {

struct Module {
  const void* fatbin;
  std::map<std::string, Kernel> kernels;  ///< Parsed at the first use.
};

struct Registry {
  std::deque<Module> modules;
  std::map<const void*, std::pair<Module*, std::string>> stubs;
};

Registry& registry() {
  static Registry instance;
  return instance;
}

Kernel& kernel_of(const void* stub) {
  const auto entry = registry().stubs.find(stub);
  if (entry == registry().stubs.end()) throw Fault("this function is no registered kernel");
  auto& [module, name] = entry->second;
  if (module->kernels.empty()) module->kernels = parse_module(ptx_of_fatbin(module->fatbin));
  return module->kernels.at(name);
}

cudaError_t launch(const void* stub, dim3 grid, dim3 block, std::size_t shared, void** arguments,
                   cudaStream_t stream) {
  PTX_SIM_ENTER();
  if (auto& left = runtime_device().launches_until_fault) {
    if (*left == 0) return refuse(cudaErrorLaunchFailure);
    --*left;
  }
  const LaunchShape shape{{grid.x, grid.y, grid.z}, {block.x, block.y, block.z}, shared};
  enqueue(stream,
          [queued = Launch(kernel_of(stub), shape, arguments)] { runtime_device().run(queued); });
  if (!is_capturing(stream)) ++runtime_device().traffic.launches;
  return cudaSuccess;
}

/// What <<<…>>> said, on its way to the stub.
thread_local std::optional<cudaLaunchConfig_t> pushed;

}  // namespace
}  // namespace ptx_sim

// NOLINTBEGIN(bugprone-reserved-identifier,readability-identifier-naming): CUDA's names.
extern "C" {

void** __cudaRegisterFatBinary(void* fatbin) {
  ptx_sim::Module& module = ptx_sim::registry().modules.emplace_back();
  module.fatbin = fatbin;
  return reinterpret_cast<void**>(&module);
}

void __cudaRegisterFunction(void** module, const char* stub, char* /*device_function*/,
                            const char* name, int /*thread_limit*/, uint3* /*tid*/, uint3* /*bid*/,
                            dim3* /*block*/, dim3* /*grid*/, int* /*warp_size*/) {
  ptx_sim::registry().stubs[stub] = {reinterpret_cast<ptx_sim::Module*>(module), name};
}

void __cudaRegisterVar(void** /*module*/, char* /*host*/, char* /*device*/, const char* /*name*/,
                       int /*external*/, std::size_t /*bytes*/, int /*constant*/, int /*global*/) {}
void __cudaRegisterFatBinaryEnd(void** /*module*/) {}
void __cudaUnregisterFatBinary(void** /*module*/) {}

unsigned __cudaPushCallConfiguration(dim3 grid, dim3 block, std::size_t shared,
                                     cudaStream_t stream) {
  ptx_sim::pushed = cudaLaunchConfig_t{grid, block, shared, stream, nullptr, 0};
  return 0;
}

cudaError_t __cudaPopCallConfiguration(dim3* grid, dim3* block, std::size_t* shared, void* stream) {
  *grid = ptx_sim::pushed->gridDim;
  *block = ptx_sim::pushed->blockDim;
  *shared = ptx_sim::pushed->dynamicSmemBytes;
  *static_cast<cudaStream_t*>(stream) = ptx_sim::pushed->stream;
  return cudaSuccess;
}

cudaError_t __cudaGetKernel(cudaKernel_t* kernel, const void* stub) {
  *kernel = static_cast<cudaKernel_t>(const_cast<void*>(stub));
  return cudaSuccess;
}

cudaError_t __cudaLaunchKernel(cudaKernel_t kernel, dim3 grid, dim3 block, void** arguments,
                               std::size_t shared, cudaStream_t stream) {
  return ptx_sim::launch(kernel, grid, block, shared, arguments, stream);
}

// What the stubs of CUDA 12 call.
cudaError_t cudaLaunchKernel(const void* func, dim3 gridDim, dim3 blockDim, void** args,
                             std::size_t sharedMem, cudaStream_t stream) {
  return ptx_sim::launch(func, gridDim, blockDim, sharedMem, args, stream);
}

// Attributes change when a kernel may start and which blocks run together, and none is modelled.
cudaError_t cudaLaunchKernelExC(const cudaLaunchConfig_t* config, const void* func, void** args) {
  for (const cudaLaunchAttribute& attribute : std::span(config->attrs, config->numAttrs)) {
    if (attribute.id == cudaLaunchAttributeIgnore) continue;
    throw ptx_sim::Fault(
        fmt::format("launch attribute {} is not modelled", static_cast<int>(attribute.id)));
  }
  return ptx_sim::launch(func, config->gridDim, config->blockDim, config->dynamicSmemBytes, args,
                         config->stream);
}

cudaError_t cudaFuncSetAttribute(const void* func, cudaFuncAttribute attr, int value) {
  PTX_SIM_ENTER();
  ptx_sim::Kernel& kernel = ptx_sim::kernel_of(func);
  if (attr != cudaFuncAttributeMaxDynamicSharedMemorySize)
    throw ptx_sim::Fault("this kernel attribute is not modelled");
  kernel.allowed_dynamic_shared = static_cast<std::size_t>(value);
  if (std::reduce(kernel.shared_sizes.begin(), kernel.shared_sizes.end(),
                  kernel.allowed_dynamic_shared) > ptx_sim::kMostOptInSharedBytes) {
    throw ptx_sim::Fault("a GPU would refuse so much shared memory");
  }
  return cudaSuccess;
}

cudaError_t cudaFuncGetAttributes(cudaFuncAttributes* attr, const void* func) {
  PTX_SIM_ENTER();
  const ptx_sim::Kernel& kernel = ptx_sim::kernel_of(func);
  *attr = {};
  attr->ptxVersion = attr->binaryVersion = 75;
  attr->maxThreadsPerBlock = static_cast<int>(kernel.most_threads);
  attr->sharedSizeBytes = std::reduce(kernel.shared_sizes.begin(), kernel.shared_sizes.end());
  return cudaSuccess;
}

}  // extern "C"
// NOLINTEND(bugprone-reserved-identifier,readability-identifier-naming)
