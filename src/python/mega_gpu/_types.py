"""Types that the package's modules share."""

from decimal import Decimal
from typing import Any, Literal

import numpy as np

Number = int | float | Decimal | np.integer[Any] | np.floating[Any]
Backend = Literal["auto", "cuda", "cpu", "reference"]


class InputWarning(UserWarning):
    """Something in the jobs was assumed, converted, rounded, skipped or ignored."""
