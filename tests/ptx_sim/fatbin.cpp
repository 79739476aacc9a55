#include "fatbin.hpp"

#include <fatbinary_section.h>

#include <cstdint>
#include <cstring>

#include "fault.hpp"

namespace ptx_sim {

std::string_view ptx_of_fatbin(const void* wrapper) {
  // NVIDIA documents no more of the container than the wrapper, so only its length is read.
  struct Header {
    std::uint32_t magic;
    std::uint16_t version;
    std::uint16_t header_bytes;
    std::uint64_t body_bytes;
  } header{};
  const auto* data =
      reinterpret_cast<const char*>(static_cast<const __fatBinC_Wrapper_t*>(wrapper)->data);
  std::memcpy(&header, data, sizeof header);
  if (header.magic != 0xBA55ED50) throw Fault("this is no fat binary");

  const std::string_view body(data + header.header_bytes, header.body_bytes);
  const std::size_t start = body.find("\n.version ");
  if (start == std::string_view::npos) throw Fault("the fat binary holds no uncompressed PTX");
  return body.substr(start, body.find('\0', start) - start);
}

}  // namespace ptx_sim
