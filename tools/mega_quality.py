#!/usr/bin/env python3
"""How close MEGA's defaults come to the known optima of instances with due dates.

A set is as known_optima.instances() takes it, such as sks:50. A run ends at the optimum, or after
5n + 200 generations without gain.
"""

import argparse
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from statistics import mean

from known_optima import CORES, Instance, Run, instances, run


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("sets", nargs="+")
    parser.add_argument("--seed", type=int, default=1)
    arguments = parser.parse_args()

    def search(instance: Instance) -> Run:
        stop = {"stall_generations": 5 * instance.n + 200, "cost": instance.optimum}
        return run(instance, seed=arguments.seed, threads=1, stop=stop)

    print("| Set | At the optimum | Mean excess | Worst | Mean seconds |\n|---|---|---|---|---|")
    for chosen in arguments.sets:
        known = [one for one in instances(arguments.folder, chosen) if one.optimum is not None]
        with ThreadPoolExecutor(CORES) as pool:
            runs = list(pool.map(search, known))
        excess = [one.excess or 0 for one in runs]
        print(
            f"| {chosen} | {excess.count(0)} of {len(runs)} | {mean(excess):.3f}% "
            f"| {max(excess):.2f}% | {mean(one.seconds for one in runs):.2f} |",
            flush=True,
        )


if __name__ == "__main__":
    main()
