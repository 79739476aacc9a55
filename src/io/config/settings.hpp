#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "io/config/setting.hpp"
#include "io/config/sweep_axis.hpp"
#include "io/input/jobs/job_list.hpp"

namespace mega {

/// A config as dotted keys, all of them known, whose values are not yet checked. Cheap to copy.
/// Each axis of a sweep is a key "sweep.…". Every function throws InputError.
class Settings {
 public:
  /// None; paths are relative to the working directory.
  Settings() = default;
  static Settings from_file(const std::filesystem::path& path);
  static Settings from_text(Text text, std::filesystem::path folder);
  /// From values that were never text, such as a Python dict. Messages call them `name`.
  static Settings from_json(Json config, const std::string& name);

  /// Replaces the key, and whatever excludes it: another kind of instance, h for due_date, or a
  /// sweep over it. An object sets the keys within it; null removes. Setting the first key of a
  /// joined axis to one of its values keeps the points that have it.
  void override(const std::string& key, const Setting& setting);
  void override(const std::string& key, Json value);
  /// From "key=value", where the value is JSON or else plain text.
  void override(std::string_view assignment);

  /// Sets instance.jobs to jobs that need no more reading.
  void set_jobs(JobList jobs);
  /// Those jobs, unless the instance has been overridden since.
  [[nodiscard]] const std::shared_ptr<const JobList>& typed_jobs() const { return typed_jobs_; }

  [[nodiscard]] const Setting* find(const std::string& key) const;
  /// In the order given.
  [[nodiscard]] const std::vector<SweepAxis>& axes() const { return axes_; }
  /// What overrides have made of axes that they did not simply replace.
  [[nodiscard]] const std::vector<std::string>& notes() const { return notes_; }
  [[nodiscard]] const std::map<std::string, Setting>& values() const { return values_; }
  [[nodiscard]] const std::filesystem::path& folder() const { return folder_; }
  [[nodiscard]] const std::filesystem::path& file() const { return file_; }
  /// For a message about the config as a whole.
  [[nodiscard]] const std::string& name() const { return name_; }
  /// Without the sweep.
  [[nodiscard]] Settings base() const;

 private:
  void add_all(const Setting& top);
  void add(const std::string& key, const Setting& setting);

  std::map<std::string, Setting> values_;
  std::vector<SweepAxis> axes_;
  std::vector<std::string> notes_;
  std::shared_ptr<const JobList> typed_jobs_;
  std::filesystem::path folder_ = std::filesystem::current_path();
  std::filesystem::path file_;
  std::string name_ = "the command line";
};

}  // namespace mega
