#pragma once

#include <nanobind/nanobind.h>

namespace mega::python {

/// Adds `run`, and the class `Answer`.
void bind_run(nanobind::module_& module);

}  // namespace mega::python
