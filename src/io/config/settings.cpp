#include "io/config/settings.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>
#include <utility>

#include "io/config/config.hpp"
#include "io/input/jobs/job_json.hpp"
#include "io/text/strings.hpp"
#include "io/text/text_file.hpp"
#include "io/text/words.hpp"
#include "mega/errors.hpp"

namespace mega {
namespace {

constexpr std::string_view kAxisPrefix = "sweep.";

std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char c : a) {
    std::size_t diagonal = row[0]++;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      const std::size_t replace = std::exchange(diagonal, row[j]) + (c == b[j - 1] ? 0 : 1);
      row[j] = std::min({replace, row[j] + 1, row[j - 1] + 1});
    }
  }
  return row.back();
}

/// Among keys and groups. The right word in the wrong group counts as near.
std::string nearest_key(const std::string& unknown) {
  const auto last_word = [](std::string_view key) { return key.substr(key.rfind('.') + 1); };
  const std::string wanted = lower_case(unknown.substr(0, 100));
  std::vector<std::string> candidates = config_keys();
  candidates.insert(candidates.end(), {"instance", "instance.benchmark", "calendar", "ga", "stop",
                                       "output", "reference", "sweep"});
  const auto distance = [&](const std::string& key) {
    return std::min(2 * edit_distance(wanted, key),
                    2 * edit_distance(last_word(wanted), last_word(key)) + 1);
  };
  return *std::min_element(candidates.begin(), candidates.end(),
                           [&](auto& a, auto& b) { return distance(a) < distance(b); });
}

/// Of the keys that cannot be given together, the set that `key` belongs to.
std::string_view rival_set(std::string_view key) {
  if (key == "h" || key == "due_date") return "due";
  if (is_among(key,
               "instance.columns instance.unit instance.alpha instance.beta instance.priorities "
               "instance.tables"))
    return "";
  return is_within(key, "instance") ? "instance" : "";
}

std::string_view choice_of(std::string_view key) {
  if (key == "instance.k" || key == "instance.sheet") return "instance.file";
  if (key == "instance.machines" || key == "instance.setups") return "instance.jobs";
  return is_within(key, "instance.benchmark") ? "instance.benchmark" : key;
}

}  // namespace

Settings Settings::from_file(const std::filesystem::path& path) {
  std::error_code unknown;
  const bool piped = !std::filesystem::is_regular_file(path, unknown) || path == "/dev/stdin";
  Settings settings =
      from_text(read_text(path), piped ? std::filesystem::current_path()
                                       : std::filesystem::absolute(path).parent_path());
  settings.file_ = path;
  return settings;
}

Settings Settings::from_text(Text text, std::filesystem::path folder) {
  Settings settings;
  settings.folder_ = std::move(folder);
  settings.name_ = text.name;
  const auto file = std::make_shared<const Text>(std::move(text));
  settings.add_all({std::make_shared<const Json>(parse_json(*file)), file, {}});
  return settings;
}

Settings Settings::from_json(Json config, const std::string& name) {
  Settings settings;
  settings.name_ = name;
  settings.add_all({std::make_shared<const Json>(std::move(config)),
                    std::make_shared<const Text>(Text{name, {}}),
                    {}});
  return settings;
}

void Settings::add_all(const Setting& top) {
  if (!top.value->is_object()) top.fail("a config is a JSON object");
  for (const auto& [key, value] : top.value->items()) add(key, top.part(value, key));
}

void Settings::set_jobs(JobList jobs) {
  override("instance.jobs", jobs_json(jobs));  // For the result's copy of the config.
  typed_jobs_ = std::make_shared<const JobList>(std::move(jobs));
}

void Settings::add(const std::string& key, const Setting& setting) {
  const std::vector<std::string>& keys = config_keys();
  const Json& value = *setting.value;
  if (key.starts_with(kAxisPrefix)) {
    if (!value.is_null()) read_axes(key.substr(kAxisPrefix.size()), setting, axes_);
  } else if (std::find(keys.begin(), keys.end(), key) != keys.end()) {
    if (!value.is_null() && !values_.emplace(key, setting).second)
      setting.fail(fmt::format("{} is given twice", key));
  } else if (key == "sweep" || std::any_of(keys.begin(), keys.end(),
                                           [&](auto& known) { return is_within(known, key); })) {
    if (!value.is_null() && !value.is_object()) {
      setting.fail(fmt::format("{} must be an object{}", key,
                               key == "instance" ? R"( such as {"file": "jobs.csv"})" : ""));
    }
    for (const auto& [name, item] : value.items())
      add(fmt::format("{}.{}", key, name), setting.part(item, name));
  } else {
    setting.fail(fmt::format("unknown key {}; did you mean \"{}\"?", cited(key), nearest_key(key)));
  }
}

void Settings::override(const std::string& key, const Setting& setting) {
  const bool excludes = !setting.value->is_null() && !rival_set(key).empty() &&
                        (choice_of(key) == key || is_within(key, "instance.benchmark"));
  const auto replaced = [&](const std::string& old) {
    return is_within(old, key) ||
           (excludes && rival_set(old) == rival_set(key) && choice_of(old) != choice_of(key));
  };
  if (replaced("instance.jobs")) typed_jobs_.reset();
  std::erase_if(values_, [&](const auto& entry) { return replaced(entry.first); });

  const std::vector<std::string> swept_anew = key.starts_with(kAxisPrefix)
                                                  ? axis_keys(key.substr(kAxisPrefix.size()))
                                                  : std::vector<std::string>{};
  const auto no_longer_swept = [&](const std::string& old) {
    const auto holds_old = [&](const std::string& group) { return is_within(old, group); };
    return key == "sweep" || replaced(old) ||
           std::any_of(swept_anew.begin(), swept_anew.end(), holds_old);
  };
  for (SweepAxis& axis : axes_) {
    const std::string name = axis.name();
    if (axis.select(key, *setting.value)) {
      notes_.push_back(fmt::format("the sweep over \"{}\" keeps its points with {} = {}", name, key,
                                   dump_compact(*setting.value)));
    } else if (axis.drop_keys(no_longer_swept) && !axis.keys.empty()) {
      notes_.push_back(fmt::format("with {} set, the sweep over \"{}\" goes on over \"{}\"", key,
                                   name, axis.name()));
    }
    axis.set_inside_values(key, *setting.value);
  }
  std::erase_if(axes_, [](const SweepAxis& axis) { return axis.keys.empty(); });
  add(key, setting);
}

void Settings::override(const std::string& key, Json value) {
  override(key, Setting{std::make_shared<const Json>(std::move(value)), nullptr, {}});
}

void Settings::override(std::string_view assignment) {
  const std::size_t equals = assignment.find('=');
  if (equals == std::string_view::npos) {
    throw InputError(
        fmt::format("--set takes key=value, such as ga.population=500, not {}", cited(assignment)));
  }
  const std::string key(trimmed(assignment.substr(0, equals)));
  const Text text{"--set " + key, std::string(assignment.substr(equals + 1))};
  const bool is_json = text.content.find_first_of("[{") == 0 || Json::accept(text.content);
  override(key, is_json ? parse_json(text) : Json(text.content));
}

const Setting* Settings::find(const std::string& key) const {
  const auto entry = values_.find(key);
  return entry == values_.end() ? nullptr : &entry->second;
}

Settings Settings::base() const {
  Settings plain = *this;
  plain.axes_.clear();
  plain.notes_.clear();
  return plain;
}

}  // namespace mega
