"""Numbers that look random, so that equal sums of them suggest equal sets."""

from typing import Any

import numpy as np
from numpy.typing import NDArray


def scrambled(numbers: NDArray[Any]) -> NDArray[np.uint64]:
    mixed = numbers.astype(np.uint64)
    for _ in range(2):
        mixed += np.uint64(1)
        mixed *= np.uint64(0x9E3779B97F4A7C15)
        mixed ^= mixed >> np.uint64(31)
    return mixed
