"""Lesson 03: a modulus, its rectangle, and the Landen steps that give its Jacobi functions.

The lessons find k' as sqrt(1 - k**2). A sharp filter has k within 1e-12 of 1, where that
subtraction leaves only four digits. So here k and k' travel together, each with all its
digits, and no two numbers that can be close are ever subtracted.
"""

import math
from math import sqrt

from scipy.special.cython_special import ellipkm1  # for one float, not an array


class Modulus:
    """The modulus `k`, its complement `kc`, and `ratio`, the shape K'/K of its rectangle."""

    def __init__(self, k: float, kc: float, ratio: float | None = None) -> None:
        self.k, self.kc = k, kc
        self.ratio = period_ratio(k, kc) if ratio is None else ratio
        self.steps = landen_steps(k, kc)

    @classmethod
    def from_selectivity(cls, xi: float) -> "Modulus":
        """The modulus k = 1/xi."""
        return cls(1 / xi, sqrt((xi - 1) / xi * ((xi + 1) / xi)))

    @classmethod
    def from_ratio(cls, ratio: float) -> "Modulus":
        """The modulus whose K'/K is `ratio`."""
        return cls(*moduli_for_ratio(ratio), ratio)

    def complement(self) -> "Modulus":
        """The modulus k', whose rectangle is ours on its side."""
        return Modulus(self.kc, self.k, 1 / self.ratio)

    def xi_minus_one(self) -> float:
        """1/k - 1, multiplied above and below by 1 + k."""
        return self.kc**2 / (self.k * (1 + self.k))

    def sn_cn_dn(self, u: float, rest: float) -> tuple[float, float, float]:
        """The three functions at the real point uK. `rest` is 1 - u, with all its digits.

        This is the lesson's climb from modulus 0, which serves sn too, as sn(uK) = cd(K - uK).
        The lesson would take cn from 1 - sn**2, which is no good near K. So cn climbs as well,
        by a rule that docs/numerics.md derives.
        """
        sn, cn, dn = math.sin(u * math.pi / 2), math.sin(rest * math.pi / 2), 1.0
        for kappa, kc in self.steps:
            sn, cn = (1.0 + kappa) * sn, cn * dn
            bottom = sqrt(sn * sn + cn * cn)  # that is 1 + kappa sn**2, of the old sn
            sn, cn = sn / bottom, cn / bottom
            dn = sqrt(cn * cn + kc * sn * kc * sn)  # dn**2 = 1 - k**2 sn**2, as a sum
        return sn, cn, dn


def landen_steps(k: float, kc: float) -> list[tuple[float, float]]:
    """The steps from modulus 0 up to k: the kappa of each, and the k' at which it arrives."""
    negligible = 2e-9 * k  # a further step would change nothing, even at a pole's height
    steps = []
    while k > negligible:
        # The lesson's two forms of kappa. Each is exact to rounding on its own side.
        kappa = (1.0 - kc) / (1.0 + kc) if kc < 0.5 else (k / (1.0 + kc)) ** 2
        steps.append((kappa, kc))
        k, kc = kappa, 2.0 * sqrt(kc) / (1.0 + kc)
    steps.reverse()
    return steps


def quarter_period(kc: float) -> float:
    """K, from the complement of its modulus. Given k instead, this is K'."""
    if kc < 1e-100:  # its square may underflow. Lesson 04 has exp(-2K') = k**2/16
        return math.log(4) - math.log(kc) if kc else math.inf
    return ellipkm1(kc * kc)


def period_ratio(k: float, kc: float) -> float:
    """K'/K."""
    return quarter_period(k) / quarter_period(kc)


def moduli_for_ratio(ratio: float) -> tuple[float, float]:
    """k and k' from K'/K.

    Lesson 04 runs its series for the nome backward, but that series is cut short. So we borrow
    Jacobi's theta series, which give both moduli. Their first term is the lesson's q = k**2/16.
    """
    if ratio < 1:  # stand the rectangle on its side, where the nome is below 0.044
        kc, k = moduli_for_ratio(1 / ratio)
        return k, kc
    root_q = math.exp(-math.pi / 2 * ratio)
    q = root_q * root_q
    theta2 = 1 + q**2 + q**6 + q**12  # without its factor 2 q**(1/4)
    theta3 = 1 + 2 * (q + q**4 + q**9)
    theta4 = 1 - 2 * (q - q**4 + q**9)
    return 4 * root_q * (theta2 / theta3) ** 2, (theta4 / theta3) ** 2
