#include "io/workbook/archive.hpp"

#include <fmt/core.h>

#include <cstring>
#include <utility>

#include "mega/errors.hpp"

namespace mega::workbook {
namespace {

template <class Named>
void drop_prefix(Named named) {
  if (const char* const colon = std::strchr(named.name(), ':'))
    named.set_name(std::string(colon + 1).c_str());
}

}  // namespace

Archive::Archive(std::string name, std::string_view bytes) : name_(std::move(name)) {
  zip_error_t error;
  zip_error_init(&error);
  zip_source_t* const source = zip_source_buffer_create(bytes.data(), bytes.size(), 0, &error);
  if (source != nullptr) zip_.reset(zip_open_from_source(source, ZIP_RDONLY, &error));
  if (!zip_) {
    zip_source_free(source);  // An archive that opens owns it.
    const std::string cause = zip_error_strerror(&error);
    zip_error_fini(&error);
    fail(fmt::format("the workbook is damaged or incomplete ({}); save it again", cause));
  }
  std::size_t declared = 0;
  for (zip_int64_t index = zip_get_num_entries(zip_.get(), 0); index-- > 0;) {
    zip_stat_t entry;
    if (zip_stat_index(zip_.get(), index, 0, &entry) != 0) continue;
    if (entry.size > kMaxUnpackedBytes - declared) fail_too_large();
    declared += entry.size;
  }
}

bool Archive::has(const std::string& part) const {
  return zip_name_locate(zip_.get(), part.c_str(), ZIP_FL_NOCASE) >= 0;
}

std::string Archive::unpack(const std::string& part) {
  const std::unique_ptr<zip_file_t, decltype(&zip_fclose)> file(
      zip_fopen(zip_.get(), part.c_str(), ZIP_FL_NOCASE), zip_fclose);
  if (!file) fail(fmt::format("the workbook is damaged ({}: {})", part, zip_strerror(zip_.get())));
  std::string content;
  std::string block(1 << 16, '\0');
  while (const zip_int64_t count = zip_fread(file.get(), block.data(), block.size())) {
    if (count < 0)
      fail(fmt::format("the workbook is damaged ({}: {})", part, zip_file_strerror(file.get())));
    unpacked_ += count;
    if (unpacked_ > kMaxUnpackedBytes) fail_too_large();  // The declared sizes may be false.
    content.append(block, 0, count);
  }
  return content;
}

pugi::xml_document Archive::read(const std::string& part) {
  const std::string content = unpack(part);
  pugi::xml_document document;
  // pugixml expands no entities and loads nothing from outside.
  const pugi::xml_parse_result result = document.load_buffer(
      content.data(), content.size(), pugi::parse_default | pugi::parse_ws_pcdata);
  if (!result) {
    fail(fmt::format("the workbook is damaged or has a password ({}: {})", part,
                     result.description()));
  }
  for (pugi::xml_node node = document.first_child(); node; node = next_node(node, document)) {
    drop_prefix(node);
    for (const pugi::xml_attribute attribute : node.attributes()) drop_prefix(attribute);
  }
  return document;
}

void Archive::charge(std::size_t bytes) {
  require_room(bytes);
  charged_ += bytes;
}

void Archive::require_room(std::size_t bytes) const {
  if (bytes > 2 * kMaxUnpackedBytes - charged_) fail_too_large();
}

void Archive::fail(const std::string& cause) const {
  throw InputError(fmt::format("{}: {}", name_, cause));
}

void Archive::fail_too_large() const {
  fail(fmt::format("the workbook unpacks to more than the limit of {} MiB; save the sheet as CSV",
                   kMaxUnpackedBytes >> 20));
}

pugi::xml_node next_node(pugi::xml_node node, pugi::xml_node root, bool into_children) {
  if (into_children && node.first_child()) return node.first_child();
  while (node != root && !node.next_sibling()) node = node.parent();
  return node == root ? pugi::xml_node() : node.next_sibling();
}

}  // namespace mega::workbook
