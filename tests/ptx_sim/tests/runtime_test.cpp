// The stand-in runtime takes every liberty that CUDA may take with a stream.

#include <cuda_runtime_api.h>
#include <gmock/gmock.h>

#include <future>
#include <utility>

#include "ptx_sim/device.hpp"
#include "ptx_sim/fault.hpp"

namespace ptx_sim {
namespace {

auto faults_with(const std::string& words) {
  return ::testing::ThrowsMessage<Fault>(::testing::HasSubstr(words));
}

class Runtime : public ::testing::Test {
 protected:
  void SetUp() override {
    cudaMalloc(&word_, sizeof(std::uint64_t));
    for (cudaStream_t* stream : {&first_, &second_}) {
      cudaStreamCreateWithFlags(stream, cudaStreamNonBlocking);
    }
    cudaEventCreateWithFlags(&event_, 0);
  }
  void TearDown() override {
    cudaFree(word_);
    cudaEventDestroy(event_);
    for (cudaStream_t stream : {first_, second_}) cudaStreamDestroy(stream);
  }

  void upload(cudaStream_t stream) {
    cudaMemcpyAsync(word_, &sent_, sizeof sent_, cudaMemcpyHostToDevice, stream);
  }
  void download(cudaStream_t stream) {
    cudaMemcpyAsync(&received_, word_, sizeof received_, cudaMemcpyDeviceToHost, stream);
  }

  std::uint64_t sent_ = 7;
  std::uint64_t received_ = 0;
  void* word_ = nullptr;
  cudaStream_t first_ = nullptr;
  cudaStream_t second_ = nullptr;
  cudaEvent_t event_ = nullptr;
};

TEST_F(Runtime, ADownloadIsPoisonUntilItsStreamIsWaitedFor) {
  upload(first_);
  download(first_);
  cudaStreamSynchronize(second_);
  EXPECT_EQ(received_, kPoisonWord);
  cudaStreamSynchronize(first_);
  EXPECT_EQ(received_, 7);
}

TEST_F(Runtime, OnlyAnEventOrdersTwoStreams) {
  upload(first_);
  cudaEventRecord(event_, first_);
  cudaMemsetAsync(word_, 0, sizeof sent_, first_);
  download(second_);
  cudaStreamSynchronize(second_);
  EXPECT_EQ(received_, kPoisonWord);
  cudaStreamWaitEvent(second_, event_, 0);
  download(second_);
  cudaStreamSynchronize(second_);
  EXPECT_EQ(received_, 7);
}

TEST_F(Runtime, AnUploadsSourceMustNotChangeBeforeTheWait) {
  upload(first_);
  ++sent_;
  EXPECT_THAT([&] { cudaStreamSynchronize(first_); }, faults_with("a wait is missing"));
}

TEST_F(Runtime, AnEventHasNoTimeBeforeTheWait) {
  float milliseconds = -1;
  const auto measure = [&] { cudaEventElapsedTime(&milliseconds, event_, event_); };
  cudaEventRecord(event_, first_);
  EXPECT_THAT(measure, faults_with("nothing waited"));
  cudaEventSynchronize(event_);
  measure();
  EXPECT_EQ(milliseconds, 0);
}

TEST_F(Runtime, RefusesALaunchAttributeThatItDoesNotModel) {
  cudaLaunchAttribute attribute{};
  attribute.id = cudaLaunchAttributeProgrammaticStreamSerialization;
  attribute.val.programmaticStreamSerializationAllowed = 1;
  const cudaLaunchConfig_t config{1, 1, 0, first_, &attribute, 1};
  EXPECT_THAT([&] { cudaLaunchKernelExC(&config, nullptr, nullptr); },
              faults_with("launch attribute 6 is not modelled"));
}

TEST_F(Runtime, StreamsAndMemoryBelongToOneDevice) {
  const int count = std::exchange(runtime_device().count, 2);
  cudaSetDevice(1);
  EXPECT_THAT([&] { upload(first_); }, faults_with("not on the current device"));
  cudaStream_t there = nullptr;
  cudaStreamCreateWithFlags(&there, cudaStreamNonBlocking);
  upload(there);
  EXPECT_THAT([&] { cudaStreamSynchronize(there); }, faults_with("another device"));
  cudaStreamDestroy(there);
  cudaSetDevice(0);
  runtime_device().count = count;
}

TEST_F(Runtime, AContextIsMadeOnFirstUseUnlessTheCardIsOccupied) {
  Device& device = runtime_device();
  const auto allocate_on_a_new_thread = [] {
    return std::async(std::launch::async,
                      [] {
                        void* memory = nullptr;
                        const cudaError_t status = cudaMalloc(&memory, 8);
                        EXPECT_EQ(cudaGetLastError(), status);
                        cudaFree(memory);
                        return status;
                      })
        .get();
  };
  device.contexts.clear();
  device.occupied = {0};
  EXPECT_EQ(allocate_on_a_new_thread(), cudaErrorDevicesUnavailable);
  EXPECT_THAT(device.contexts, ::testing::IsEmpty());
  device.occupied.clear();
  EXPECT_EQ(allocate_on_a_new_thread(), cudaSuccess);
  EXPECT_THAT(device.contexts, ::testing::ElementsAre(0));
}

TEST_F(Runtime, AnEventDoesNotCrossTheBorderOfACapture) {
  cudaEventRecord(event_, second_);
  cudaStreamBeginCapture(first_, cudaStreamCaptureModeGlobal);
  EXPECT_EQ(cudaStreamWaitEvent(first_, event_, 0), cudaErrorStreamCaptureIsolation);
  EXPECT_EQ(cudaEventQuery(event_), cudaErrorStreamCaptureUnsupported);
  cudaEventRecord(event_, first_);
  cudaGraph_t graph = nullptr;
  cudaStreamEndCapture(first_, &graph);
  cudaGraphDestroy(graph);
  EXPECT_EQ(cudaEventQuery(event_), cudaErrorCapturedEvent);
  EXPECT_EQ(cudaGetLastError(), cudaErrorCapturedEvent);
}

}  // namespace
}  // namespace ptx_sim
