// The part of the CUDA runtime that deals with streams, events and graphs.

#include <algorithm>
#include <map>
#include <vector>

#include "fault.hpp"
#include "runtime.hpp"

namespace ptx_sim {
namespace {

using Graph = std::vector<std::function<void()>>;

/// By handle and, for the default streams, by device; the others are under −1.
using Streams = std::map<std::pair<cudaStream_t, int>, std::shared_ptr<Stream>>;

Streams& streams() {
  static Streams alive;
  return alive;
}

std::map<cudaStream_t, Graph>& captures() {
  static std::map<cudaStream_t, Graph> open;
  return open;
}

// Only non-blocking streams can be made, so the default streams order nothing but themselves.
const std::shared_ptr<Stream>& stream_of(cudaStream_t handle) {
  if (handle == nullptr) handle = cudaStreamLegacy;
  if (handle == cudaStreamLegacy || handle == cudaStreamPerThread) {
    const int device = current_device();
    return streams().try_emplace({handle, device}, std::make_shared<Stream>(device)).first->second;
  }
  const auto entry = streams().find({handle, -1});
  if (entry == streams().end()) throw Fault("this is no live stream");
  return entry->second;
}

Event& event_of(cudaEvent_t handle) { return *reinterpret_cast<Event*>(handle); }

}  // namespace

bool is_capturing(cudaStream_t stream) { return captures().contains(stream); }

void enqueue(cudaStream_t stream, std::function<void()> operation) {
  const int device = stream_of(stream)->device();
  if (device != current_device()) throw Fault("the stream is not on the current device");
  if (is_capturing(stream)) return captures()[stream].push_back(std::move(operation));
  stream_of(stream)->push([device, operation = std::move(operation)] {
    runtime_device().memory.select_device(device);
    operation();
  });
  const auto busy = std::count_if(streams().begin(), streams().end(),
                                  [](auto& entry) { return entry.second->busy(); });
  std::uint64_t& most = runtime_device().traffic.most_busy_streams;
  most = std::max<std::uint64_t>(most, busy);
}

void finish_streams(int device) {
  for (const auto& [handle, stream] : streams()) {
    if (stream->device() == device) stream->finish();
  }
}

}  // namespace ptx_sim

// NOLINTBEGIN(readability-identifier-naming): CUDA's names.
extern "C" {

cudaError_t cudaStreamCreateWithFlags(cudaStream_t* pStream, unsigned flags) {
  if (flags != cudaStreamNonBlocking) throw ptx_sim::Fault("blocking streams are not modelled");
  const std::lock_guard lock(ptx_sim::runtime_mutex());
  auto stream = std::make_shared<ptx_sim::Stream>(ptx_sim::current_device());
  *pStream = reinterpret_cast<cudaStream_t>(stream.get());
  ptx_sim::streams()[{*pStream, -1}] = std::move(stream);
  return cudaSuccess;
}

cudaError_t cudaStreamDestroy(cudaStream_t stream) {
  const std::lock_guard lock(ptx_sim::runtime_mutex());
  ptx_sim::stream_of(stream)->finish();  // Queued work outlives its stream.
  ptx_sim::streams().erase({stream, -1});
  return cudaSuccess;
}

cudaError_t cudaStreamSynchronize(cudaStream_t stream) {
  const std::lock_guard lock(ptx_sim::runtime_mutex());
  if (ptx_sim::is_capturing(stream))
    throw ptx_sim::Fault("a wait for a stream that is being captured");
  ++ptx_sim::runtime_device().traffic.synchronisations;
  ptx_sim::stream_of(stream)->finish();
  return cudaSuccess;
}

cudaError_t cudaStreamWaitEvent(cudaStream_t stream, cudaEvent_t event, unsigned /*flags*/) {
  const std::lock_guard lock(ptx_sim::runtime_mutex());
  ptx_sim::enqueue(stream, [captured = ptx_sim::event_of(event)] { captured.wait(); });
  return cudaSuccess;
}

cudaError_t cudaEventCreateWithFlags(cudaEvent_t* event, unsigned /*flags*/) {
  *event = reinterpret_cast<cudaEvent_t>(new ptx_sim::Event);
  return cudaSuccess;
}

cudaError_t cudaEventDestroy(cudaEvent_t event) {
  delete &ptx_sim::event_of(event);
  return cudaSuccess;
}

cudaError_t cudaEventRecord(cudaEvent_t event, cudaStream_t stream) {
  const std::lock_guard lock(ptx_sim::runtime_mutex());
  const auto seconds = std::make_shared<double>(-1);
  ptx_sim::enqueue(
      stream, [seconds] { *seconds = static_cast<double>(ptx_sim::runtime_device().clock) / 1e9; });
  const std::shared_ptr<ptx_sim::Stream>& queue = ptx_sim::stream_of(stream);
  ptx_sim::event_of(event) = {queue, queue->end(), seconds};
  return cudaSuccess;
}

cudaError_t cudaEventSynchronize(cudaEvent_t event) {
  const std::lock_guard lock(ptx_sim::runtime_mutex());
  ++ptx_sim::runtime_device().traffic.synchronisations;
  ptx_sim::event_of(event).wait();
  return cudaSuccess;
}

cudaError_t cudaEventQuery(cudaEvent_t event) {
  const std::lock_guard lock(ptx_sim::runtime_mutex());
  const std::shared_ptr<double>& seconds = ptx_sim::event_of(event).seconds;
  return seconds && *seconds < 0 ? cudaErrorNotReady : cudaSuccess;
}

cudaError_t cudaEventElapsedTime(float* ms, cudaEvent_t start, cudaEvent_t end) {
  const std::lock_guard lock(ptx_sim::runtime_mutex());
  const auto reached = [](cudaEvent_t handle) {
    const ptx_sim::Event& event = ptx_sim::event_of(handle);
    if (!event.seconds || *event.seconds < 0) throw ptx_sim::Fault("nothing waited for this event");
    return *event.seconds;
  };
  *ms = static_cast<float>(1000 * (reached(end) - reached(start)));
  return cudaSuccess;
}

cudaError_t cudaStreamBeginCapture(cudaStream_t stream, cudaStreamCaptureMode /*mode*/) {
  const std::lock_guard lock(ptx_sim::runtime_mutex());
  ptx_sim::captures()[stream].clear();
  return cudaSuccess;
}

cudaError_t cudaStreamEndCapture(cudaStream_t stream, cudaGraph_t* pGraph) {
  const std::lock_guard lock(ptx_sim::runtime_mutex());
  *pGraph =
      reinterpret_cast<cudaGraph_t>(new ptx_sim::Graph(std::move(ptx_sim::captures().at(stream))));
  ptx_sim::captures().erase(stream);
  return cudaSuccess;
}

cudaError_t cudaGraphInstantiateWithFlags(cudaGraphExec_t* pGraphExec, cudaGraph_t graph,
                                          unsigned long long /*flags*/) {
  *pGraphExec = reinterpret_cast<cudaGraphExec_t>(
      new ptx_sim::Graph(*reinterpret_cast<ptx_sim::Graph*>(graph)));
  return cudaSuccess;
}

cudaError_t cudaGraphLaunch(cudaGraphExec_t graphExec, cudaStream_t stream) {
  const std::lock_guard lock(ptx_sim::runtime_mutex());
  for (const auto& operation : *reinterpret_cast<ptx_sim::Graph*>(graphExec))
    ptx_sim::enqueue(stream, operation);
  ++ptx_sim::runtime_device().traffic.launches;
  return cudaSuccess;
}

cudaError_t cudaGraphDestroy(cudaGraph_t graph) {
  delete reinterpret_cast<ptx_sim::Graph*>(graph);
  return cudaSuccess;
}

cudaError_t cudaGraphExecDestroy(cudaGraphExec_t graphExec) {
  delete reinterpret_cast<ptx_sim::Graph*>(graphExec);
  return cudaSuccess;
}

}  // extern "C"
// NOLINTEND(readability-identifier-naming)
