"""Short digests of data, which ignore rounding error. Fingerprints are made of these."""

import hashlib
import math
import re

import numpy as np
from numpy.typing import ArrayLike, NDArray

# Data is full of values such as 0, 1/2 and 0.125, where ordinary rounding would let the last
# bit decide. Our boundaries are shifted by this fraction of a step, so that none falls there.
_SHIFT = 1 / math.e
_DECIMAL = re.compile(r"\d+\.\d*(?:[eE][+-]?\d+)?|\d+[eE][+-]?\d+")


def digest(*parts: object) -> str:
    """Six characters that change when the text of any part does."""
    return hashlib.sha256("\n".join(map(str, parts)).encode()).hexdigest()[:6]


def in_steps(values: ArrayLike, step: float) -> NDArray[np.int64]:
    """Finite `values` as whole numbers of `step`."""
    return np.floor(np.asarray(values, float) / step + _SHIFT).astype(np.int64)


def rounded(value: float) -> str:
    """`value` to five significant digits.

    >>> rounded(1.00005 - 1e-15), rounded(1.00005 + 1e-15), rounded(-0.0)
    ('1.0001', '1.0001', '0')
    """
    return f"{value * (1 + 1e-7 * _SHIFT) + 0.0:.5g}"


def text_digest(text: str) -> str:
    """A digest of `text` with its decimal numbers rounded. Whole numbers count in full."""
    return digest(_DECIMAL.sub(lambda number: rounded(float(number[0])), text))
