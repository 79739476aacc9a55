#!/usr/bin/env python3
"""Writes the generated job files on which the memetic search and the plants' bound were tuned.

Usage: tools/tuning_instances.py FOLDER
"""

import json
import sys
from collections.abc import Iterator
from pathlib import Path
from random import Random
from typing import Any

File = dict[str, Any]
DAY = 480


def matrix(random: Random, size: int, least: int, most: int) -> list[list[int]]:
    return [
        [0 if i == j else random.randint(least, most) for j in range(size)] for i in range(size)
    ]


def busy_machines(random: Random, n: int, m: int, daily: bool, load: float = 0.97) -> File:
    """Identical machines that are nearly full, with dates by the minute or by the day."""
    lengths = [random.randint(15, 240) for _ in range(n)]
    span = int(sum(lengths) / m / load)
    jobs = []
    for p in lengths:
        due = random.randint(p, span)
        due = -(-due // DAY) * DAY if daily else due
        jobs.append(
            {"p": p, "alpha": random.randint(1, 5), "beta": random.randint(3, 20), "due": due}
        )
    return {"jobs": jobs, "machines": m}


def families(random: Random, n: int, m: int, count: int, costs: bool, by_job: bool = False) -> File:
    """Machines of several speeds, some of them barred to each family or to each job."""
    speeds = [random.choice([0.7, 1, 1, 1.4]) for _ in range(m)]
    allowed = [[k == f % m or random.random() < 0.62 for k in range(m)] for f in range(count)]
    days = round(n * 143 / sum(speeds) / DAY)
    jobs = []
    for _ in range(n):
        size, family, due = (
            random.randint(15, 240),
            random.randrange(count),
            random.randint(1, days) * DAY,
        )
        if by_job:
            sure = random.randrange(m)
            allowed[family] = [k == sure or random.random() < 0.62 for k in range(m)]
        job: File = {
            "p": [
                round(size / s) if ok else None
                for s, ok in zip(speeds, allowed[family], strict=True)
            ],
            "alpha": random.randint(1, 3),
            "beta": random.randint(3, 20),
            "due": due,
            "due_from": due - DAY * costs,
            "release": max(due - random.randint(2, 5) * DAY, 0) if random.random() < 0.3 else 0,
            "family": family,
        }
        jobs.append(job)
    setups: File = {"families": list(range(count)), "time": matrix(random, count, 10, 90)}
    setups["first"] = [random.randint(10, 60) for _ in range(count)]
    if costs:
        setups["cost"] = matrix(random, count, 50, 450)
    return {"jobs": jobs, "machines": m, "setups": setups}


def tardiness(random: Random, n: int, m: int, tightness: float, setup: int) -> File:
    """Weighted tardiness with set-ups by job. Several machines are unrelated."""
    span = int(n * ((100 if m == 1 else 70) + setup // 8) / m * (1 - tightness))
    jobs = [
        {
            "p": [random.randint(50, 150) for _ in range(m)],
            "alpha": 0,
            "beta": random.randint(0, 10),
            "due": random.randint(span // 2, span * 3 // 2),
        }
        for _ in range(n)
    ]
    return {"jobs": jobs, "setups": {"time": matrix(random, n, 0, setup)}}


def completion(random: Random, n: int, m: int) -> File:
    """Weighted completion time on unrelated machines."""
    lengths = ([random.randint(1, 30) for _ in range(m)] for _ in range(n))
    return {
        "jobs": [{"p": p, "alpha": 0, "beta": random.randint(1, 100), "due": 0} for p in lengths]
    }


def separations(random: Random, n: int, m: int) -> File:
    """Short jobs that must keep apart by their kinds, within hard windows."""
    jobs, time = [], 500
    for _ in range(n):
        time += int(random.expovariate(m / 105))
        rates = {"alpha": random.randint(100, 200), "beta": random.randint(100, 200)}
        dates = {"due": time, "release": time - random.randint(50, 500), "latest_end": time + 1500}
        jobs.append({"p": 1, "family": random.randrange(3)} | rates | dates)
    setups = {"families": [0, 1, 2], "time": [[67, 67, 67], [112, 67, 67], [134, 112, 89]]}
    return {"jobs": jobs, "machines": m, "setups": setups}


def any_mix(random: Random, n: int) -> File:
    """Each feature with even odds, on up to eight machines, in a coarse or a fine unit."""

    def has() -> bool:
        return random.random() < 0.5

    m, most = random.choice([1, 1, 2, 3, 5, 8]), random.choice([10, 100, 500, 100_000])
    span = n * most // m * random.randint(2, 8) // 8
    count = random.choice([2, 4, n])
    early, windows, releases, limits, differ, barred = (has() for _ in range(6))
    jobs = []
    for j in range(n):
        lengths = [random.randint(1, most) for _ in range(m if differ else 1)] * (
            1 if differ else m
        )
        due, release = random.randint(0, span), random.randint(0, span // 2) * releases
        job: File = {
            "p": [None if barred and k != j % m and has() else p for k, p in enumerate(lengths)],
            "alpha": random.randint(0, 6) * early,
            "beta": random.randint(0, 9),
            "due": due,
            "due_from": max(due - random.randint(0, most) * windows, 0),
            "release": release,
            "family": j if count == n else random.randrange(count),
        }
        if limits and has():
            job["latest_end"] = release + most + random.randint(0, 2 * span)
        jobs.append(job)
    setups: File = {"families": list(range(count)), "time": matrix(random, count, 0, most * has())}
    setups["first"] = [random.randint(0, most // 2) for _ in range(count)]
    setups["cost"] = matrix(random, count, 0, 3 * most * has())
    wait = most * has()
    machines = [{"available_from": random.randint(0, wait)} for _ in range(m)]
    return {"jobs": jobs, "machines": machines, "setups": setups}


def instances() -> Iterator[tuple[str, File]]:
    random = Random(1)
    for n, m in (150, 4), (400, 7), (800, 10):
        for daily in False, True:
            yield f"busy_{n}_{'days' if daily else 'minutes'}", busy_machines(random, n, m, daily)
    for n, m, count in (150, 4, 10), (400, 7, 16), (800, 10, 20):
        for costs in False, True:
            yield (
                f"families_{n}_{'costs' if costs else 'times'}",
                families(random, n, m, count, costs),
            )
    for tightness in 0.25, 0.55, 0.85:
        for setup in 50, 150:
            yield f"tardiness_{tightness}_{setup}", tardiness(random, 60, 1, tightness, setup)
    for setup in 90, 400:
        yield f"unrelated_setups_{setup}", tardiness(random, 100, 8, 0.4, setup)
    for n, m in (100, 8), (200, 16):
        yield f"completion_{n}", completion(random, n, m)
    for n, m in (150, 1), (400, 1), (300, 2):
        yield f"separations_{n}", separations(random, n, m)
    for setup in 50, 150:
        yield f"tardiness_0.43_{setup}", tardiness(random, 60, 1, 0.43, setup)
    for m in 3, 5:
        yield f"families_100_{m}", families(random, 100, m, 12, costs=True)
    for m in 3, 6, 10:
        yield f"unrelated_tight_{m}", tardiness(random, 100, m, 0.65, 300)
    for n, m, count in (100, 3, 8), (110, 5, 9), (180, 4, 12), (200, 7, 13):
        for costs in False, True:
            name = f"barred_jobs_{n}_{'costs' if costs else 'times'}"
            yield name, families(random, n, m, count, costs, by_job=True)


def main() -> None:
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    folder = Path(sys.argv[1])
    folder.mkdir(parents=True, exist_ok=True)
    for name, file in instances():
        (folder / f"{name}.json").write_text(json.dumps(file))


if __name__ == "__main__":
    main()
