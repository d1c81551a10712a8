"""Lesson 01: between a loss in dB and the size of eps R that gives it.

The lesson's 10**(A/10) - 1 is zero in floats for a ripple below 1e-15 dB. `expm1` and `log1p`
are the same formulas with the 1 left out, and keep every digit.
"""

import math

_LOG_PER_DB = math.log(10) / 10


def factor_for_loss(loss: float) -> float:
    """The eps for which 10 log10(1 + eps**2) is `loss`."""
    return math.sqrt(math.expm1(loss * _LOG_PER_DB) if loss < 10 else 10 ** (loss / 10) - 1)


def loss_for_factor(factor: float) -> float:
    """10 log10(1 + factor**2)."""
    return math.log1p(factor * factor) / _LOG_PER_DB


def moduli_for_losses(rp: float, rs: float) -> tuple[float, float]:
    """k1 = 1/L_n and its complement, which comes from rs - rp and not from 1 - k1**2."""
    passing, stopping = factor_for_loss(rp), factor_for_loss(rs)
    between = math.hypot(1, passing) * factor_for_loss(rs - rp)  # √(stopping² - passing²)
    return passing / stopping, between / stopping
