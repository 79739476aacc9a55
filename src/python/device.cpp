#include "python/device.hpp"

#include <fmt/core.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include <optional>
#include <tuple>

#include "handles.hpp"

namespace nb = nanobind;

// Earlier versions cannot read the versioned DLPack capsules that _device.py asks for.
static_assert(std::tuple(NB_VERSION_MAJOR, NB_VERSION_MINOR, NB_VERSION_PATCH) >=
              std::tuple(2, 10, 1));

namespace mega::python {
namespace {

using Code = nb::dlpack::dtype_code;

struct Memory {
  Memory(int index, std::size_t size) : device(index) {
    const cuda::DeviceScope on_card(device);
    bytes.reserve(size);
  }

  int device;
  cuda::DeviceArray<std::byte> bytes;
};

/// A point in a stream, as it stands now.
class Event {
 public:
  Event(int device, std::uintptr_t stream) : device_(device) {
    const cuda::DeviceScope on_card(device_);
    event_.emplace().record(to_stream(stream));
  }

  void precede(std::uintptr_t stream) const {
    const cuda::DeviceScope on_card(device_);
    event_->precede(to_stream(stream));
  }
  [[nodiscard]] bool reached() const {
    const cuda::DeviceScope on_card(device_);
    return event_->reached();
  }
  void wait() const {
    const cuda::DeviceScope on_card(device_);
    event_->wait();
  }

 private:
  int device_;
  std::optional<cuda::Event> event_;
};

/// cuda::DeviceScope for a `with` statement.
struct Scope {
  explicit Scope(int index) : device(index) {}

  int device;
  std::optional<cuda::DeviceScope> entered;
};

/// A consumed DLPack capsule. Its producer may free the memory once this is gone.
struct Tensor {
  Tensor(const nb::capsule& capsule, bool writable) {
    if (nb::ndarray<> target; writable && nb::try_cast(capsule, target, false)) {
      array = nb::ndarray<nb::ro>(target);
    } else if (writable || !nb::try_cast(capsule, array, false)) {
      throw InputError(writable ? "an array to be written is read-only"
                                : "this DLPack capsule cannot be read");
    }
  }

  /// As NumPy spells it, such as "i8"; "V8" for what is no plain integer or float.
  [[nodiscard]] std::string dtype() const {
    const nb::dlpack::dtype type = array.dtype();
    const auto code = static_cast<Code>(type.code);
    const bool plain =
        type.lanes == 1 && type.bits >= (code == Code::Float ? 16 : 8) && code <= Code::Float;
    return fmt::format("{}{}", plain ? "iuf"[type.code] : 'V', array.itemsize());
  }

  nb::ndarray<nb::ro> array;
};

/// The capsule keeps `owner` alive until its consumer lets go. `kind` is NumPy's: i, u or f.
nb::ndarray<> to_capsule(const Memory& memory, nb::handle owner,
                         const std::vector<std::size_t>& shape, char kind,
                         std::uint8_t item_bytes) {
  const Code code = kind == 'f' ? Code::Float : kind == 'u' ? Code::UInt : Code::Int;
  const nb::dlpack::dtype type{static_cast<std::uint8_t>(code),
                               static_cast<std::uint8_t>(8 * item_bytes), 1};
  return {memory.bytes.data(),     shape.size(), shape.data(), owner, nullptr, type,
          nb::device::cuda::value, memory.device};
}

}  // namespace

void bind_device(nb::module_& module) {
  nb::class_<Memory>(module, "Memory")
      .def(nb::init<int, std::size_t>())
      .def_prop_ro(
          "address",
          [](const Memory& self) { return std::bit_cast<std::uintptr_t>(self.bytes.data()); })
      .def("capsule", &to_capsule, nb::rv_policy::reference);

  nb::class_<Scope>(module, "DeviceScope")
      .def(nb::init<int>())
      .def("__enter__", [](Scope& self) { self.entered.emplace(self.device); })
      .def("__exit__", [](Scope& self, const nb::args& /*exception*/) { self.entered.reset(); });

  module.def("is_capturing", [](int device, std::uintptr_t stream) {
    const cuda::DeviceScope on_card(device);
    return cuda::is_capturing(to_stream(stream));
  });
  module.def("wait_for_device", [](int device) {
    const nb::gil_scoped_release others_may_run;
    const cuda::DeviceScope on_card(device);
    cuda::check(cudaDeviceSynchronize(), "waiting for the device");
  });

  nb::class_<Event>(module, "Event")
      .def(nb::init<int, std::uintptr_t>())
      .def("precede", &Event::precede)
      .def("reached", &Event::reached)
      .def("wait", &Event::wait, nb::call_guard<nb::gil_scoped_release>());

  nb::class_<Tensor>(module, "Tensor")
      .def(nb::init<const nb::capsule&, bool>())
      .def_prop_ro(
          "address",
          [](const Tensor& self) { return std::bit_cast<std::uintptr_t>(self.array.data()); })
      .def_prop_ro("dtype", &Tensor::dtype)
      .def_prop_ro("shape",
                   [](const Tensor& self) {
                     return std::vector(self.array.shape_ptr(),
                                        self.array.shape_ptr() + self.array.ndim());
                   })
      .def_prop_ro("strides", [](const Tensor& self) {
        return std::vector(self.array.stride_ptr(), self.array.stride_ptr() + self.array.ndim());
      });
}

}  // namespace mega::python
