"""`prototype` against `scipy.signal.ellipap`. Target: at least 1.5 times as fast."""

import sys
from functools import partial

from scipy.signal import ellipap

from ellipedu import prototype

from ._timing import best_times, verdict


def main() -> int:
    ratios = []
    for n in (5, 8, 20):
        ours, theirs = best_times(
            *(partial(f, n, 1, 60) for f in (prototype, ellipap)), calls=200
        )
        ratios.append(theirs / ours)
        print(
            f"order {n:2}: {ours * 1e6:.0f} us against {theirs * 1e6:.0f} us, {ratios[-1]:.1f}x"
        )
    return verdict(min(ratios) >= 1.5)


if __name__ == "__main__":
    sys.exit(main())
