"""Just-in-time scheduling: least earliness and tardiness cost.

>>> import mega_gpu
>>> mega_gpu.solve(*mega_gpu.benchmark(10, 1), h=0.2).cost
1936
"""

from mega_gpu._core import InputError, UnavailableError, ValidationError, WriteError
from mega_gpu._core import version as __version__
from mega_gpu._device import DeviceArray
from mega_gpu._evaluator import DeviceEvaluation, Evaluation, Evaluator
from mega_gpu._plant import Machine, Setups
from mega_gpu._result import Progress, Result
from mega_gpu._solver import benchmark, run, solve
from mega_gpu._types import InputWarning

__all__ = [
    "DeviceArray",
    "DeviceEvaluation",
    "Evaluation",
    "Evaluator",
    "InputError",
    "InputWarning",
    "Machine",
    "Progress",
    "Result",
    "Setups",
    "UnavailableError",
    "ValidationError",
    "WriteError",
    "__version__",
    "benchmark",
    "run",
    "solve",
]
