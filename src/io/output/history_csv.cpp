#include "io/output/history_csv.hpp"

#include <fmt/core.h>

#include <cmath>

#include "io/text/output_file.hpp"

namespace mega {

void write_history(const std::filesystem::path& path, const Instance& instance,
                   std::span<const Progress> history) {
  OutputFile file(path);
  file.write("generation,seconds,best,mean,distinct\n");
  const Decimal unit = instance.cost(1);
  for (const Progress& row : history) {
    const std::string best = instance.miss_in(row.best) > 0 ? "" : instance.cost(row.best).text();
    const std::string mean = std::isinf(row.mean)
                                 ? ""
                                 : fmt::format("{:.{}f}", row.mean * unit.value(), unit.places + 3);
    file.write(
        fmt::format("{},{:.6f},{},{},{}\n", row.generation, row.seconds, best, mean, row.distinct));
  }
  file.commit();
}

}  // namespace mega
