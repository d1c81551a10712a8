"""Record the README's moving picture: the nulls of lesson 06, dragged in the built book."""

import io
import sys

from PIL import Image

from tools import browser
from tools.book import ROOT, SITE

PAGE, MOVIE = SITE / "notebooks" / "06_cauer_iteration.html", ROOT / "docs" / "nulls.gif"
# Which null to drag, by how many pixels, and in how many frames.
DRAGS = [(1, 50, 10), (0, -13, 7), (1, -72, 16)]


def main() -> int:
    """Write the picture."""
    if not PAGE.exists():
        sys.exit("First build the book, with python3 run.py book.")
    frames = []
    with browser.browsing() as chromium:
        page = chromium.new_page(viewport={"width": 1280, "height": 900})
        page.goto(PAGE.as_uri())
        lab = page.locator(".ellipedu-lab").first
        lab.get_by_role("button", name="Reset").click()
        browser.settled(lab)
        page.add_style_tag(content="#pst-back-to-top {display: none !important}")
        page.wait_for_timeout(2000)  # for the maths above it to be set
        for null, pixels, count in DRAGS:
            ring = lab.locator(".ellipedu-handle").nth(null)
            ring.hover()
            x, y = browser.centre(ring)
            page.mouse.down()
            for i in range(count + 1):
                page.mouse.move(x + pixels * i / count, y)
                frames.append(Image.open(io.BytesIO(lab.screenshot())).convert("RGB"))
            page.mouse.up()
    palette = frames[-1].quantize(255, Image.Quantize.MAXCOVERAGE)
    first, *rest = (
        frame.quantize(palette=palette, dither=Image.Dither.NONE) for frame in frames
    )
    lengths = [700] + [110] * (len(rest) - 1) + [2000]
    first.save(MOVIE, save_all=True, append_images=rest, duration=lengths, loop=0)
    print(f"{MOVIE.relative_to(ROOT)}: {MOVIE.stat().st_size // 1000} kB")
    return 0


if __name__ == "__main__":
    sys.exit(main())
