"""The jobs as a caller gives them, turned into what the compiled part reads."""

import math
import os
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

from mega_gpu._plant import Machines, Setups, durations_of, is_list, plant_of
from mega_gpu._tables import columns_of, is_table, is_time, plain_cells
from mega_gpu._types import Number

_PLAIN = "p", "alpha", "beta", "due", "due_from", "release"


class Jobs(NamedTuple):
    """Plain numbers go as `arrays`, which is quicker. All else goes in the config's instance."""

    instance: dict[str, Any]
    arrays: tuple[Iterable[Number] | None, ...] | None
    machine_count: int | None


def jobs_of(machines: Machines | None, setups: Setups | None, **columns: Any) -> Jobs:
    given = {name: one for name, one in columns.items() if one is not None}
    first = given.get("p")
    count = None if isinstance(machines, Iterable) else machines
    is_path = isinstance(first, str | os.PathLike)
    # Beside rates, a frame is the durations on each machine.
    is_whole = is_path or (is_table(first) and (isinstance(first, Mapping) or "beta" not in given))
    plant = plant_of(None if is_whole else first, machines, setups)
    if is_whole:
        if len(given) > 1:
            raise TypeError("a file or a frame takes no arrays beside it; give due_date= by name")
        return Jobs(
            ({"file": first} if is_path else {"jobs": _columns(first)}) | plant, None, count
        )
    if not isinstance(first, Iterable):
        raise TypeError(f"the jobs are a path, a frame or an array, not {type(first).__name__}")

    lists = {name: durations_of(one) if name == "p" else list(one) for name, one in given.items()}
    if len(lists) == 1 and lists["p"] and isinstance(lists["p"][0], Mapping):
        rows = [
            dict(zip(row, durations_of(plain_cells(row.values())), strict=True))
            for row in lists["p"]
        ]
        return Jobs({"jobs": rows} | plant, None, count)
    is_plain = (
        {"alpha", "beta"} <= lists.keys() <= set(_PLAIN)
        and not any(plant.values())
        and not any(map(is_list, lists["p"]))
        and not any(is_time(value) for one in lists.values() for value in one[:1])
    )
    if is_plain:
        return Jobs({}, tuple(lists.get(name) for name in _PLAIN), count)
    return Jobs({"jobs": _columns(lists)} | plant, None, count)


def _columns(table: Any) -> dict[str, list[Any]]:
    columns = columns_of(table)
    if "p" in columns:
        columns["p"] = durations_of(columns["p"])
    if "latest_end" in columns:
        columns["latest_end"] = [None if end == math.inf else end for end in columns["latest_end"]]
    return columns
