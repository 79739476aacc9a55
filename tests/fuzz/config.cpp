// Any bytes are refused with InputError, or give a config whose filled form reads back.

#include "config/config.hpp"

#include <cstdlib>

#include "config/grid.hpp"
#include "mega/errors.hpp"

extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  using namespace mega;
  const auto filled = [](const io::Text& text) {
    const experiment::Grid grid(io::Settings::from_text(text, "/"));
    const io::Config config = io::read_config(grid.settings(grid.size() - 1));
    return io::dump_pretty(io::config_json(config, config.options));
  };
  std::string once;
  try {
    once = filled(io::decode_text("config", {data, size}));
  } catch (const InputError&) {
    return 0;
  }
  if (filled({"again", once}) != once) std::abort();
  return 0;
}
