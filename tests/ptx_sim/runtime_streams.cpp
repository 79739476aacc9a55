// The part of the CUDA runtime that deals with streams, events and graphs.

#include <algorithm>
#include <map>
#include <vector>

#include "fault.hpp"
#include "runtime.hpp"

namespace ptx_sim {
namespace {

/// Each node queues its work on the stream of a replay.
using Graph = std::vector<std::function<void(cudaStream_t)>>;

thread_local unsigned open_captures = 0;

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

void record(cudaEvent_t event, cudaStream_t stream) {
  const auto seconds = std::make_shared<double>(-1);
  enqueue(stream, [seconds] { *seconds = static_cast<double>(runtime_device().clock) / 1e9; });
  const std::shared_ptr<Stream>& queue = stream_of(stream);
  event_of(event) = {queue, queue->end(), seconds};
}

void wait_for(cudaEvent_t event, cudaStream_t stream) {
  enqueue(stream, [recorded = event_of(event)] { recorded.wait(); });
}

/// An external record or wait happens at each replay, and exists only within a capture.
cudaError_t add_external(void (*step)(cudaEvent_t, cudaStream_t), cudaEvent_t event,
                         cudaStream_t stream) {
  if (!is_capturing(stream)) return refuse(cudaErrorIllegalState);
  captures()[stream].emplace_back(std::bind_front(step, event));
  return cudaSuccess;
}

}  // namespace

bool is_capturing(cudaStream_t stream) { return captures().contains(stream); }
bool thread_captures() { return open_captures > 0; }

void enqueue(cudaStream_t stream, std::function<void()> operation) {
  const int device = stream_of(stream)->device();
  if (device != current_device()) throw Fault("the stream is not on the current device");
  if (is_capturing(stream)) {
    captures()[stream].emplace_back([operation](cudaStream_t on) { enqueue(on, operation); });
    return;
  }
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
  PTX_SIM_ENTER();
  auto stream = std::make_shared<ptx_sim::Stream>(ptx_sim::current_device());
  *pStream = reinterpret_cast<cudaStream_t>(stream.get());
  ptx_sim::streams()[{*pStream, -1}] = std::move(stream);
  return cudaSuccess;
}

cudaError_t cudaStreamDestroy(cudaStream_t stream) {
  PTX_SIM_ENTER();
  ptx_sim::stream_of(stream)->finish();  // Queued work outlives its stream.
  ptx_sim::streams().erase({stream, -1});
  return cudaSuccess;
}

cudaError_t cudaStreamSynchronize(cudaStream_t stream) {
  PTX_SIM_ENTER();
  if (ptx_sim::is_capturing(stream))
    throw ptx_sim::Fault("a wait for a stream that is being captured");
  ++ptx_sim::runtime_device().traffic.synchronisations;
  ptx_sim::stream_of(stream)->finish();
  return cudaSuccess;
}

cudaError_t cudaStreamWaitEvent(cudaStream_t stream, cudaEvent_t event, unsigned flags) {
  PTX_SIM_ENTER();
  if (flags == cudaEventWaitExternal)
    return ptx_sim::add_external(ptx_sim::wait_for, event, stream);
  const ptx_sim::Event& point = ptx_sim::event_of(event);
  if (point.captured) return ptx_sim::refuse(cudaErrorCapturedEvent);
  if (point.stream && ptx_sim::is_capturing(stream))
    return ptx_sim::refuse(cudaErrorStreamCaptureIsolation);
  ptx_sim::wait_for(event, stream);
  return cudaSuccess;
}

cudaError_t cudaEventCreateWithFlags(cudaEvent_t* event, unsigned /*flags*/) {
  PTX_SIM_ENTER();
  *event = reinterpret_cast<cudaEvent_t>(new ptx_sim::Event);
  return cudaSuccess;
}

cudaError_t cudaEventDestroy(cudaEvent_t event) {
  PTX_SIM_ENTER();
  delete &ptx_sim::event_of(event);
  return cudaSuccess;
}

cudaError_t cudaEventRecordWithFlags(cudaEvent_t event, cudaStream_t stream, unsigned flags) {
  PTX_SIM_ENTER();
  if (flags == cudaEventRecordExternal)
    return ptx_sim::add_external(ptx_sim::record, event, stream);
  ptx_sim::record(event, stream);
  ptx_sim::event_of(event).captured = ptx_sim::is_capturing(stream);
  return cudaSuccess;
}

cudaError_t cudaEventRecord(cudaEvent_t event, cudaStream_t stream) {
  return cudaEventRecordWithFlags(event, stream, cudaEventRecordDefault);
}

cudaError_t cudaEventSynchronize(cudaEvent_t event) {
  PTX_SIM_ENTER_OUTSIDE_CAPTURE();
  if (ptx_sim::event_of(event).captured) return ptx_sim::refuse(cudaErrorCapturedEvent);
  ++ptx_sim::runtime_device().traffic.synchronisations;
  ptx_sim::event_of(event).wait();
  return cudaSuccess;
}

cudaError_t cudaEventQuery(cudaEvent_t event) {
  PTX_SIM_ENTER_OUTSIDE_CAPTURE();
  const ptx_sim::Event& point = ptx_sim::event_of(event);
  if (point.captured) return ptx_sim::refuse(cudaErrorCapturedEvent);
  return point.seconds && *point.seconds < 0 ? ptx_sim::refuse(cudaErrorNotReady) : cudaSuccess;
}

cudaError_t cudaEventElapsedTime(float* ms, cudaEvent_t start, cudaEvent_t end) {
  PTX_SIM_ENTER();
  const auto reached = [](cudaEvent_t handle) {
    const ptx_sim::Event& event = ptx_sim::event_of(handle);
    if (!event.seconds || *event.seconds < 0) throw ptx_sim::Fault("nothing waited for this event");
    return *event.seconds;
  };
  *ms = static_cast<float>(1000 * (reached(end) - reached(start)));
  return cudaSuccess;
}

cudaError_t cudaStreamBeginCapture(cudaStream_t stream, cudaStreamCaptureMode /*mode*/) {
  PTX_SIM_ENTER();
  ptx_sim::captures()[stream].clear();
  ++ptx_sim::open_captures;
  return cudaSuccess;
}

cudaError_t cudaStreamIsCapturing(cudaStream_t stream, cudaStreamCaptureStatus* pCaptureStatus) {
  PTX_SIM_ENTER();
  *pCaptureStatus =
      ptx_sim::is_capturing(stream) ? cudaStreamCaptureStatusActive : cudaStreamCaptureStatusNone;
  return cudaSuccess;
}

cudaError_t cudaStreamEndCapture(cudaStream_t stream, cudaGraph_t* pGraph) {
  PTX_SIM_ENTER();
  *pGraph =
      reinterpret_cast<cudaGraph_t>(new ptx_sim::Graph(std::move(ptx_sim::captures().at(stream))));
  ptx_sim::captures().erase(stream);
  --ptx_sim::open_captures;
  return cudaSuccess;
}

cudaError_t cudaGraphInstantiateWithFlags(cudaGraphExec_t* pGraphExec, cudaGraph_t graph,
                                          unsigned long long /*flags*/) {
  *pGraphExec = reinterpret_cast<cudaGraphExec_t>(
      new ptx_sim::Graph(*reinterpret_cast<ptx_sim::Graph*>(graph)));
  return cudaSuccess;
}

cudaError_t cudaGraphLaunch(cudaGraphExec_t graphExec, cudaStream_t stream) {
  PTX_SIM_ENTER();
  for (const auto& node : *reinterpret_cast<ptx_sim::Graph*>(graphExec)) node(stream);
  ++ptx_sim::runtime_device().traffic.launches;
  return cudaSuccess;
}

cudaError_t cudaGraphDestroy(cudaGraph_t graph) {
  delete reinterpret_cast<ptx_sim::Graph*>(graph);
  return cudaSuccess;
}

cudaError_t cudaGraphExecDestroy(cudaGraphExec_t graphExec) {
  PTX_SIM_ENTER();
  delete reinterpret_cast<ptx_sim::Graph*>(graphExec);
  return cudaSuccess;
}

}  // extern "C"
// NOLINTEND(readability-identifier-naming)
