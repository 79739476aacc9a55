// The part of the CUDA runtime that deals with streams and events.

#include <map>

#include "fault.hpp"
#include "runtime.hpp"

namespace ptx_sim {
namespace {

std::map<cudaStream_t, std::shared_ptr<Stream>>& streams() {
  static std::map<cudaStream_t, std::shared_ptr<Stream>> alive;
  return alive;
}

const std::shared_ptr<Stream>& stream_of(cudaStream_t handle) {
  const auto entry = streams().find(handle);
  if (entry == streams().end()) {
    throw Fault("this is no live stream; the default streams are not modelled");
  }
  return entry->second;
}

Event& event_of(cudaEvent_t handle) { return *reinterpret_cast<Event*>(handle); }

}  // namespace

void enqueue(cudaStream_t stream, std::function<void()> operation) {
  const int device = stream_of(stream)->device();
  if (device != current_device()) throw Fault("the stream is not on the current device");
  stream_of(stream)->push([device, operation = std::move(operation)] {
    runtime_device().memory.select_device(device);
    operation();
  });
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
  ptx_sim::streams()[*pStream] = std::move(stream);
  return cudaSuccess;
}

cudaError_t cudaStreamDestroy(cudaStream_t stream) {
  const std::lock_guard lock(ptx_sim::runtime_mutex());
  ptx_sim::stream_of(stream)->finish();  // Queued work outlives its stream.
  ptx_sim::streams().erase(stream);
  return cudaSuccess;
}

cudaError_t cudaStreamSynchronize(cudaStream_t stream) {
  const std::lock_guard lock(ptx_sim::runtime_mutex());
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
  ptx_sim::enqueue(stream, [seconds] { *seconds = ptx_sim::runtime_device().busy_seconds; });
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

}  // extern "C"
// NOLINTEND(readability-identifier-naming)
