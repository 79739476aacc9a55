#pragma once

#include <zip.h>

#include <cstddef>
#include <memory>
#include <pugixml.hpp>
#include <string>
#include <string_view>

namespace mega::workbook {

inline constexpr std::size_t kMaxUnpackedBytes = std::size_t{256} << 20;

/// A ZIP file of XML parts. Every function throws InputError.
class Archive {
 public:
  /// Refuses one that unpacks past the limit, before it unpacks any. `bytes` must outlive it.
  Archive(std::string name, std::string_view bytes);

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] bool has(const std::string& part) const;
  /// Elements and attributes lose their namespace prefixes, which writers choose freely.
  pugi::xml_document read(const std::string& part);

  /// Counts memory that the parts' content expands to, such as a cell that is repeated.
  void charge(std::size_t bytes);
  /// Fails as charge() would, and counts nothing.
  void require_room(std::size_t bytes) const;
  [[noreturn]] void fail(const std::string& cause) const;

 private:
  [[noreturn]] void fail_too_large() const;
  std::string unpack(const std::string& part);

  std::string name_;
  std::unique_ptr<zip_t, decltype(&zip_discard)> zip_{nullptr, zip_discard};
  std::size_t unpacked_ = 0;
  std::size_t charged_ = 0;
};

/// The node after this one in document order, within `root`. It needs no stack, however deep.
pugi::xml_node next_node(pugi::xml_node node, pugi::xml_node root, bool into_children = true);

}  // namespace mega::workbook
