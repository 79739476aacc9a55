#include "io/output/history_csv.hpp"

#include <fmt/core.h>

#include "io/text/output_file.hpp"

namespace mega {

void write_history(const std::filesystem::path& path, const Instance& instance,
                   std::span<const Progress> history) {
  OutputFile file(path);
  file.write("generation,seconds,best,mean,distinct\n");
  const Decimal unit = instance.cost(1);
  for (const Progress& row : history) {
    file.write(fmt::format("{},{:.6f},{},{:.{}f},{}\n", row.generation, row.seconds,
                           instance.cost(row.best).text(), row.mean * unit.value(), unit.places + 3,
                           row.distinct));
  }
  file.commit();
}

}  // namespace mega
