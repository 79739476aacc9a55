#pragma once

#include <filesystem>
#include <map>
#include <memory>
#include <string>
#include <string_view>

#include "io/json.hpp"
#include "io/text.hpp"

namespace mega::io {

/// A value of a config, and where it was given.
struct Setting {
  std::shared_ptr<const Json> value;
  std::shared_ptr<const Text> file;  ///< Null for the command line.
  JsonPath path;                     ///< Within the file.

  /// For a message; `inside` goes on from `path`.
  [[nodiscard]] std::string place(const JsonPath& inside = {}) const;
  /// A part of the value.
  [[nodiscard]] Setting part(const Json& item, const std::string& step) const;
  [[noreturn]] void fail(const std::string& cause) const;
};

/// A config as dotted keys, all of them known, whose values are not yet checked. Cheap to copy.
/// Each axis of a sweep is a key "sweep.…". Every function throws InputError.
class Settings {
 public:
  /// None; paths are relative to the working directory.
  Settings() = default;
  static Settings from_file(const std::filesystem::path& path);
  static Settings from_text(Text text, std::filesystem::path folder);

  /// Replaces the key, and whatever excludes it: another kind of instance, h for due_date, or a
  /// sweep over it. An object sets the keys within it; null removes.
  void override(const std::string& key, const Setting& setting);
  void override(const std::string& key, Json value);
  /// From "key=value", where the value is JSON or else plain text.
  void override(std::string_view assignment);

  [[nodiscard]] const Setting* find(const std::string& key) const;
  /// In the order given.
  [[nodiscard]] const std::vector<std::pair<std::string, Setting>>& axes() const { return axes_; }
  [[nodiscard]] const std::map<std::string, Setting>& values() const { return values_; }
  [[nodiscard]] const std::filesystem::path& folder() const { return folder_; }
  [[nodiscard]] const std::filesystem::path& file() const { return file_; }
  /// For a message about the config as a whole.
  [[nodiscard]] const std::string& name() const { return name_; }
  /// Without the sweep.
  [[nodiscard]] Settings base() const;

 private:
  void add(const std::string& key, const Setting& setting);

  std::map<std::string, Setting> values_;
  std::vector<std::pair<std::string, Setting>> axes_;
  std::filesystem::path folder_ = std::filesystem::current_path();
  std::filesystem::path file_;
  std::string name_ = "the command line";
};

}  // namespace mega::io
