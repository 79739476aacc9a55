// The compiled part of the Python package. mega_gpu/__init__.py is its documented face.

#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include <algorithm>
#include <cmath>
#include <mutex>

#include "io/config/load.hpp"
#include "io/config/names.hpp"
#include "io/text/output_file.hpp"
#include "mega/solve.hpp"
#include "python/convert.hpp"
#include "python/device.hpp"
#include "python/run.hpp"
#include "solver/batch_evaluator.hpp"

namespace nb = nanobind;

namespace mega::python {
namespace {

template <class T, std::size_t kDimensions>
using Array = nb::ndarray<T, nb::ndim<kDimensions>, nb::c_contig, nb::device::cpu>;

class SharedEvaluator {
 public:
  SharedEvaluator(nb::handle config, const std::optional<nb::tuple>& jobs)
      : SharedEvaluator(config_with(config, jobs)) {}

  /// In slices, between which Ctrl-C gets its turn.
  template <class Number>
  void evaluate(const Array<const Number, 2>& rows, const Array<Gene, 2>& sorted,
                const Array<Cost, 1>& costs, const Array<Time, 1>& starts) {
    const std::size_t n = instance_.row_length();
    const std::size_t count = rows.shape(0);
    if (rows.shape(1) != n || sorted.size() != rows.size() || costs.size() != count ||
        starts.size() != count) {
      throw InputError("the arrays' shapes disagree");
    }
    const BatchView whole{count, sorted.data(), sorted.data(), costs.data(), starts.data(), false};
    const std::size_t slice = (platform().backend == Backend::kReference ? 1 << 20
                               : instance_.general() != nullptr          ? 1 << 23
                                                                         : 1 << 26) /
                              n;
    for (std::size_t first = 0; first < count; first += slice) {
      const std::size_t size = std::min(slice, count - first);
      try {
        const nb::gil_scoped_release others_may_run;
        const std::lock_guard lock(mutex_);
        BatchView part = whole.part(first, size, n);
        if constexpr (std::is_same_v<Number, Gene>) {
          part.sequences = rows.data() + first * n;
          evaluator_.evaluate(part);
        } else {
          evaluator_.evaluate(part, {rows.data() + first * n, size * n});
        }
      } catch (const RowError& error) {
        throw RowError(first + error.row, error.cause);
      }
      if (PyErr_CheckSignals() != 0) throw nb::python_error();
    }
  }

  /// The arrays are addresses, which mega_gpu/_evaluator.py has checked and keeps valid.
  void evaluate_on_device(std::size_t count, std::uintptr_t rows, std::uintptr_t sorted,
                          unsigned number_bytes, std::uintptr_t costs, std::uintptr_t starts,
                          bool trusted, std::uintptr_t stream) {
    const auto divisor = [](int places) { return places == 0 ? 0 : std::pow(10.0, places); };
    const std::lock_guard lock(mutex_);
    evaluator_.evaluate_on_device(
        {count, std::bit_cast<const void*>(rows), std::bit_cast<void*>(sorted), number_bytes,
         std::bit_cast<Cost*>(costs), std::bit_cast<Time*>(starts), trusted,
         divisor(instance_.time_places + instance_.rate_places), divisor(instance_.time_places)},
        to_stream(stream));
  }
  void synchronize(std::uintptr_t stream) { evaluator_.report_bad_row(to_stream(stream)); }
  void require_gpu() const { evaluator_.require_gpu(); }

  [[nodiscard]] const Instance& instance() const { return instance_; }
  [[nodiscard]] const Platform& platform() const { return evaluator_.platform(); }

 private:
  static Config config_with(nb::handle config, const std::optional<nb::tuple>& jobs) {
    Settings settings = to_settings(config);
    if (jobs) settings.set_jobs(to_jobs(*jobs));
    return read_config(settings);
  }

  explicit SharedEvaluator(const Config& config)
      : instance_(load_instance(config, load_jobs(config))),
        evaluator_(instance_.visit([&](const auto& problem) {
          return BatchEvaluator(problem, config.options.hardware, config.options.ga.rules);
        })) {}

  Instance instance_;
  BatchEvaluator evaluator_;
  std::mutex mutex_;
};

}  // namespace
}  // namespace mega::python

NB_MODULE(_core, module) {
  using mega::python::SharedEvaluator;
  const nb::exception<mega::WriteError> unwritable(module, "WriteError", PyExc_OSError);
  const nb::exception<mega::InputError> bad_input(module, "InputError", PyExc_ValueError);
  const nb::exception<mega::UnavailableError> unavailable(module, "UnavailableError",
                                                          PyExc_RuntimeError);
  const nb::exception<mega::ValidationError> invalid(module, "ValidationError", PyExc_RuntimeError);

  module.attr("version") = std::string(mega::version());
  mega::python::bind_run(module);

  const auto exact = [](const char* name) { return nb::arg(name).noconvert(); };
  nb::class_<SharedEvaluator>(module, "Evaluator")
      .def(nb::init<nb::handle, const std::optional<nb::tuple>&>(), nb::arg("config"),
           nb::arg("jobs").none())
      .def("evaluate", &SharedEvaluator::evaluate<mega::Gene>, exact("rows"), exact("sequences"),
           exact("costs"), exact("starts"))
      .def("evaluate", &SharedEvaluator::evaluate<std::int64_t>, exact("rows"), exact("sequences"),
           exact("costs"), exact("starts"))
      .def("evaluate_on_device", &SharedEvaluator::evaluate_on_device, nb::arg("count"),
           nb::arg("rows"), nb::arg("sequences"), nb::arg("number_bytes"), nb::arg("costs"),
           nb::arg("starts"), nb::arg("trusted"), nb::arg("stream"),
           nb::call_guard<nb::gil_scoped_release>())
      .def("synchronize", &SharedEvaluator::synchronize, nb::call_guard<nb::gil_scoped_release>())
      .def("require_gpu", &SharedEvaluator::require_gpu)
      .def_prop_ro("n", [](const SharedEvaluator& self) { return self.instance().row_length(); })
      .def_prop_ro("time_places",
                   [](const SharedEvaluator& self) { return self.instance().time_places; })
      .def_prop_ro("rate_places",
                   [](const SharedEvaluator& self) { return self.instance().rate_places; })
      .def_prop_ro("least_with_miss",
                   [](const SharedEvaluator& self) {
                     const mega::GeneralProblem* const general = self.instance().general();
                     return general != nullptr ? general->scoring().least_with_miss
                                               : mega::kCostLimit;
                   })
      .def_prop_ro("notes",
                   [](const SharedEvaluator& self) { return self.instance().notes.texts(); })
      .def_prop_ro("backend",
                   [](const SharedEvaluator& self) {
                     return std::string(mega::name_of(self.platform().backend));
                   })
      .def_prop_ro("device", [](const SharedEvaluator& self) { return self.platform().device; });

#ifdef MEGA_WITH_CUDA
  mega::python::bind_device(module);
#endif

  module.def("benchmark", [](std::size_t n, std::uint32_t k) {
    std::vector<std::vector<std::int64_t>> columns(3);
    for (const mega::Job& job : mega::benchmark_jobs(n, k)) {
      columns[0].push_back(job.p);
      columns[1].push_back(job.alpha);
      columns[2].push_back(job.beta);
    }
    return columns;
  });
}
