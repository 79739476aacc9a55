// Any bytes are refused with InputError, or give a config whose filled form reads back.

#include "io/config/config.hpp"

#include <cstdlib>

#include "io/config/grid.hpp"
#include "io/text/text_file.hpp"
#include "mega/errors.hpp"

extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  using namespace mega;
  const auto filled = [](const Text& text) {
    const Grid grid(Settings::from_text(text, "/"));
    const Config config = read_config(grid.settings(grid.size() - 1));
    return dump_pretty(config_json(config, config.options));
  };
  std::string once;
  try {
    once = filled(decode_text("config", {data, size}));
  } catch (const InputError&) {
    return 0;
  }
  if (filled({"again", once}) != once) std::abort();
  return 0;
}
