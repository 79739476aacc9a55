// `generate` and `devices`.

#include <fmt/core.h>

#include <algorithm>

#include "backends/backend_factory.hpp"
#include "cli/commands.hpp"
#include "cli/console.hpp"
#include "io/config/names.hpp"
#include "io/input/jobs/job_json.hpp"
#include "io/output/generated_jobs.hpp"
#include "io/output/run_summary.hpp"
#include "mega/errors.hpp"

namespace mega::cli {
namespace {

void generate_general(const Arguments& arguments) {
  GeneralRecipe recipe = arguments.recipe;
  recipe.machines = arguments.machines.value_or(1);
  const Json file = generated_jobs(recipe, arguments.k);
  if (arguments.json || file.size() > 1) return print(dump_pretty(file));
  const Json& jobs = file["jobs"];
  std::string text;
  for (const auto& [key, value] : jobs.front().items()) text += key + ',';
  for (const Json& job : jobs) {
    text.back() = '\n';
    for (const Json& value : job) text += (value.is_null() ? "" : dump_compact(value)) + ',';
  }
  text.back() = '\n';
  print(text);
}

}  // namespace

void generate_command(const Arguments& arguments) {
  if (arguments.due_dates) return generate_general(arguments);
  if (arguments.json) {
    return print(
        dump_pretty({{"jobs", jobs_json(benchmark_list(arguments.recipe.n, arguments.k))}}));
  }
  const std::vector<Job> jobs = benchmark_jobs(arguments.recipe.n, arguments.k);
  std::string text = fmt::format("1\n{}\n", jobs.size());
  for (const Job& job : jobs) text += fmt::format("{} {} {}\n", job.p, job.alpha, job.beta);
  print(text);
}

void devices_command(const Arguments& arguments) {
  const Problem any({{1, 1, 1}}, 0);
  Json list;
  std::string text;
  const auto add = [&](Backend backend, const std::string& label, auto open) {
    Json& entry = list.emplace_back(Json{{"backend", name_of(backend)}});
    try {
      const std::unique_ptr<BackendFactory> factory = open();
      const Platform platform = factory->platform({.size = kMaxPopulation});
      entry.update(
          {{"available", true}, {"device", platform.device}, {"threads", platform.threads}});
      const std::string extent =
          backend == Backend::kCuda
              ? fmt::format("{:.1f} GB free", factory->free_device_bytes() / 1e9)
              : fmt::format("{} thread{}", platform.threads, platform.threads == 1 ? "" : "s");
      text += fmt::format("{:<11}usable: {}, {}\n", label, platform.device, extent);
    } catch (const UnavailableError& error) {
      entry.update({{"available", false}, {"reason", error.what()}});
      text += fmt::format("{:<11}not usable: {}\n", label, error.what());
    }
  };
  const int cards = cuda_device_count();
  for (int card = 0; card < std::max(cards, 1); ++card) {
    add(Backend::kCuda, cards > 1 ? fmt::format("cuda {}", card) : "cuda",
        [&] { return open_cuda(any, card); });
  }
  add(Backend::kCpu, "cpu", [&] { return open_cpu(any, 0); });
  add(Backend::kReference, "reference", [&] { return open_reference(any); });
  print(arguments.json ? dump_pretty(list) : text);
}

}  // namespace mega::cli
