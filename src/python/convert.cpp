#include "python/convert.hpp"

#include <fmt/format.h>
#include <nanobind/stl/string.h>

#include <array>

#include "io/calendar/amount.hpp"
#include "io/input/jobs/job_json.hpp"
#include "mega/errors.hpp"
#include "mega/problem.hpp"

namespace nb = nanobind;

namespace mega::python {
namespace {

class Converter {
 public:
  Json operator()(nb::handle value, std::size_t depth = 0) const {
    if (depth > kMaxJsonDepth) {
      throw InputError(fmt::format("the config is nested deeper than {} levels", kMaxJsonDepth));
    }
    if (value.is_none()) return nullptr;
    if (nb::isinstance(value, booleans_)) return static_cast<bool>(nb::bool_(value));
    if (nb::isinstance(value, integers_)) return integer(nb::int_(value));
    if (nb::isinstance(value, reals_)) return real(value);
    if (nb::isinstance<nb::str>(value)) return nb::cast<std::string>(value);
    if (nb::hasattr(value, "__fspath__")) return (*this)(value.attr("__fspath__")(), depth + 1);
    if (nb::isinstance(value, duration_)) return duration(value);
    if (nb::isinstance(value, moments_)) return nb::cast<std::string>(value.attr("isoformat")());
    if (nb::isinstance(value, mapping_)) {
      Json object = Json::object();
      for (const nb::handle key : value)
        object[nb::str(key).c_str()] = (*this)(value[key], depth + 1);
      return object;
    }
    if (!nb::hasattr(value, "__iter__")) {
      throw nb::type_error(
          fmt::format("a config cannot hold a {}", nb::inst_name(value).c_str()).c_str());
    }
    Json list = Json::array();
    for (const nb::handle item : value) list.push_back((*this)(item, depth + 1));
    return list;
  }

 private:
  static Json integer(const nb::int_& value) {
    if (std::uint64_t number = 0; nb::try_cast(value, number)) return number;
    return spelled_number(nb::str(nb::handle(value)).c_str());
  }

  static Json real(nb::handle value) {
    const std::string text = nb::str(value).c_str();
    if (!Decimal::is_well_formed(text)) throw InputError(text + " is not a finite number");
    return spelled_number(text);
  }

  static Json duration(nb::handle value) {
    return duration_text(nb::cast<double>(value.attr("total_seconds")()));
  }

  static nb::object type(const char* module, const char* name) {
    return nb::module_::import_(module).attr(name);
  }

  nb::object booleans_ = nb::make_tuple(type("builtins", "bool"), type("numpy", "bool_"));
  nb::object integers_ = nb::make_tuple(type("builtins", "int"), type("numpy", "integer"),
                                        type("numbers", "Integral"));
  nb::object reals_ = nb::make_tuple(type("builtins", "float"), type("numpy", "floating"),
                                     type("decimal", "Decimal"));
  nb::object duration_ = type("datetime", "timedelta");
  nb::object moments_ = nb::make_tuple(type("datetime", "date"), type("datetime", "time"));
  nb::object mapping_ = type("collections.abc", "Mapping");
};

}  // namespace

Json to_json(nb::handle value) { return Converter()(value); }

Settings to_settings(nb::handle config) {
  if (nb::isinstance<nb::str>(config)) return Settings::from_file(nb::cast<std::string>(config));
  return Settings::from_json(to_json(config), "the config");
}

nb::object from_json(const Json& value) {
  if (value.is_null()) return nb::none();
  if (value.is_boolean()) return nb::bool_(value.get<bool>());
  if (value.is_number_unsigned()) return nb::int_(value.get<std::uint64_t>());
  if (value.is_string()) {
    // A path need not be valid UTF-8.
    const auto& text = value.get_ref<const std::string&>();
    return nb::steal(PyUnicode_DecodeUTF8(text.data(), std::ssize(text), "replace"));
  }
  if (const std::optional<std::string> text = number_text(value)) {
    const nb::str spelled(text->c_str());
    if (text->find_first_of(".eE") == std::string::npos) return nb::int_(nb::handle(spelled));
    return nb::float_(nb::handle(spelled));
  }
  if (value.is_object()) {
    nb::dict object;
    for (const auto& [key, item] : value.items()) object[key.c_str()] = from_json(item);
    return object;
  }
  nb::list list;
  for (const Json& item : value) list.append(from_json(item));
  return list;
}

JobList to_jobs(const nb::tuple& columns) {
  const std::array lists{nb::list(nb::handle(columns[0])), nb::list(nb::handle(columns[1])),
                         nb::list(nb::handle(columns[2]))};
  const std::array lengths{lists[kP].size(), lists[kAlpha].size(), lists[kBeta].size()};
  if (lengths[kP] != lengths[kAlpha] || lengths[kP] != lengths[kBeta]) {
    throw InputError(
        fmt::format("p, alpha and beta must be equally long, not [{}]", fmt::join(lengths, ", ")));
  }
  const Converter convert;
  JobList list;
  list.source = "the given jobs";
  list.jobs.resize(lengths[kP]);
  for (std::size_t job = 0; job < list.jobs.size(); ++job) {
    const auto place = [job] { return fmt::format("job {}", job + 1); };
    for (const Field field : {kP, kAlpha, kBeta}) {
      const Decimal value = json_decimal(convert(lists[field][job]), kFieldNames[field], place);
      if (const auto fault = field_fault(field, value)) throw InputError(place() + ": " + *fault);
      list.jobs[job][field] = value;
    }
  }
  const auto place = [](std::size_t job, Date /*date*/) { return fmt::format("job {}", job + 1); };
  for (const Date date : {kDue, kDueFrom, kRelease}) {
    const nb::handle column = columns[kFieldCount + std::size_t{date}];
    if (column.is_none()) continue;
    const nb::list values(column);
    if (values.size() != list.jobs.size()) {
      throw InputError(fmt::format("{} must be as long as p, {}, not {}", kDateNames[date],
                                   list.jobs.size(), values.size()));
    }
    for (std::size_t job = 0; job < values.size(); ++job) {
      const Decimal value = json_decimal(convert(values[job]), role_words(kDateRoles[date]),
                                         [&] { return place(job, date); });
      if (value.digits < 0)
        throw InputError(
            fmt::format("{}: {} is negative", place(job, date), role_words(kDateRoles[date])));
      list.set_date(job, date, value);
    }
  }
  list.settle_dates(place);
  return list;
}

}  // namespace mega::python
