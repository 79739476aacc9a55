// The input is a workbook's XML parts, each as its name on one line and its content on the next.
// They are zipped here, since a changed byte in a ZIP file only fails its checksum.

#include <zip.h>

#include <sstream>
#include <vector>

#include "fuzz/plan_jobs.hpp"

namespace {

std::string zipped(const std::string& parts) {
  std::vector<std::string> lines;
  std::istringstream stream(parts);
  for (std::string line; std::getline(stream, line) && lines.size() < 20;) lines.push_back(line);
  zip_source_t* const memory = zip_source_buffer_create(nullptr, 0, 0, nullptr);
  zip_t* const zip = zip_open_from_source(memory, ZIP_TRUNCATE, nullptr);
  zip_source_keep(memory);
  for (std::size_t k = 0; k + 1 < lines.size(); k += 2) {
    zip_source_t* const part = zip_source_buffer(zip, lines[k + 1].data(), lines[k + 1].size(), 0);
    const zip_int64_t index = zip_file_add(zip, lines[k].c_str(), part, ZIP_FL_OVERWRITE);
    if (index < 0) zip_source_free(part);
    if (index >= 0) zip_set_file_compression(zip, index, ZIP_CM_STORE, 0);
  }
  if (zip_close(zip) != 0) zip_discard(zip);
  std::string bytes(2 * parts.size() + 4096, '\0');
  const bool opened = zip_source_open(memory) == 0;
  bytes.resize(opened ? zip_source_read(memory, bytes.data(), bytes.size()) : 0);
  zip_source_free(memory);
  return bytes;
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  mega::testing::plan_jobs(zipped({data, size}), size);
  return 0;
}
