"""Lessons 05 and 08 again, in mpmath: the roots of a prototype, to as many digits as needed.

With digits to spare, the lessons' own formulas serve just as they stand.
"""

from typing import Any

from ..filters.shape import Shape


def precise_roots(shape: Shape, mp: Any) -> tuple[list[Any], list[Any], list[Any]]:
    """As `Shape.roots`, at the precision of the mpmath context `mp`."""
    n, ratio = shape.n, mp.mpf(shape.modulus.ratio)
    k = mp.kfrom(q=mp.exp(-mp.pi * ratio))
    moduli = [k]
    while moduli[-1] > k * mp.sqrt(mp.eps):
        moduli.append((moduli[-1] / (1 + mp.sqrt(1 - moduli[-1] ** 2))) ** 2)

    def cd(u: Any) -> Any:
        v = mp.cospi(u / 2)
        for kappa in reversed(moduli[1:]):
            v = (1 + kappa) / (1 / v + kappa * v)
        return v

    lift = mp.j * ratio * shape.h / (mp.mpf(shape.h) + shape.rest)
    zeros = [cd(mp.mpf(odd) / n) for odd in range(1, n, 2)]
    nulls = [1 / (k * x) for x in zeros]
    poles = [mp.j * cd(mp.mpf(odd) / n - lift) for odd in range(1, n + 1, 2)]
    if shape.variant == "a":
        return zeros, nulls, poles

    W_hi = nulls.pop() ** 2

    def transmission_map(W: Any) -> Any:
        return (W_hi - 1) * W / (W_hi - W)

    W_lo = transmission_map(zeros.pop() ** 2) if shape.variant == "c" else 0

    def both_maps(W: Any) -> Any:
        return (transmission_map(W) - W_lo) / (1 - W_lo)

    return (
        [mp.sqrt(both_maps(x**2)) for x in zeros],
        [mp.sqrt(both_maps(w**2)) for w in nulls],
        [-mp.sqrt(-both_maps(-(p**2))) for p in poles],
    )
