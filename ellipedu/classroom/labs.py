"""Labs: controls above one persistent figure, of which only the moving parts are redrawn."""

import base64
import html
import inspect
import io
import threading
from collections.abc import Callable, Sequence
from types import FunctionType
from typing import Any

import ipywidgets as widgets
import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes

from ellipedu_hooks.server import LAB_PREFIX

from .._digest import text_digest
from .figures import WIDTH, Panel, add_legend, lay_out, legend_entries, pixels, still
from .fingerprints import contents, fingerprint

_REST = 0.1  # seconds without a move, after which the details are brought up to date


class Lab:
    """Calls `draw(*axes, *values)` whenever a control moves, and shows the result.

    What `draw` plots on the axes of `panels` is removed after each frame. Limits, ticks and
    labels stay as it sets them, and a change to them costs a full redraw. It may return a
    sentence to go under the picture; if it raises ValueError, the message goes there.
    `backdrop(*axes)` draws once what never changes. `details(*values)` returns HTML that
    follows the picture once the controls are at rest.

    These functions keep the notebook's variables as they were when the lab was made, so
    later cells cannot disturb it.
    """

    def __init__(
        self,
        draw: Callable[..., str | None],
        panels: Sequence[Panel],
        controls: Sequence[widgets.Widget],
        *,
        alt: str,
        height: float = 3.6,
        backdrop: Callable[..., object] | None = None,
        details: Callable[..., str] | None = None,
    ) -> None:
        try:
            bound = inspect.signature(draw).bind(*panels, *controls)
        except TypeError:
            raise TypeError(
                f"draw must take {len(panels)} axes and then {len(controls)} values, "
                "one for each control."
            ) from None
        self.controls = dict(list(bound.arguments.items())[len(panels) :])
        self._inputs = list(controls)
        self.sentence = ""
        self.error: Exception | None = None
        self._alt, self._panels = alt, panels
        self._draw = _with_own_globals(draw)
        self._details = details and _with_own_globals(details)
        self._figure, self._axes = lay_out(panels, height, dpi=100)
        self._backdrop = _with_own_globals(backdrop)
        if backdrop:
            backdrop(*self._axes)
        self._fixed = {artist for ax in self._axes for artist in contents(ax)}
        self._background: Any = None
        self._look: Any = None
        self._lock = threading.Lock()  # a kernel may deliver messages on several threads
        self._details_lock = threading.Lock()

        size = {"width": "100%", "max_width": f"{WIDTH}px", "margin": "0"}
        self._image = widgets.Image(format="url", layout=size)
        self._caption, self._more = widgets.HTML(), widgets.HTML()
        columns = f"repeat({2 if len(controls) <= 4 else 3}, minmax(0, 1fr))"
        grid = widgets.GridBox(controls, layout={"grid_template_columns": columns, **size})
        self._box = widgets.VBox([grid, self._image, self._caption, self._more])
        self._box.add_class("ellipedu-lab")
        if len(controls) > 12:  # on a slide, so many go beside the picture
            self._box.add_class("ellipedu-form")
        self._more.add_class("ellipedu-details")
        self._rest = threading.Timer(_REST, self._add_details)
        self._update()
        self._rest.cancel()
        self._add_details()
        if self.error and not isinstance(self.error, ValueError):
            raise self.error
        # The browser holds a control's next message until this one is dealt with, and then
        # sends only the latest value. So a fast drag skips frames and ends on the last.
        for control in controls:
            control._value_metadata = {"echo_update": False}  # one message fewer per move
            control.observe(self._update, "value")

    def _update(self, _change: object = None) -> None:
        with self._lock:
            values = [control.value for control in self._inputs]
            self.sentence, self.error = _attempt(self._paint, values)
            file = io.BytesIO()  # JPEG, as it encodes several times faster than PNG
            pixels(self._figure).save(file, "jpeg", quality=90, subsampling=0)
            jpeg = base64.b64encode(file.getvalue())
            # As a data address: the browser would fetch plain bytes from another process.
            self._image.value = b"data:image/jpeg;base64," + jpeg
            self._caption.value = self._paragraph()
            if self._details:
                self._more.layout.visibility = "hidden"  # they belong to the old values
                self._rest.cancel()
                self._rest = threading.Timer(_REST, self._add_details)
                self._rest.start()

    def _add_details(self) -> None:
        """They can take seconds, so the picture must not wait for them."""
        with self._details_lock:
            with self._lock:
                values, failed = [c.value for c in self._inputs], self.error
            text = ""
            if self._details and not failed:
                text, error = _attempt(self._details, *values)
                text = html.escape(text) if error else text
            with self._lock:
                if values == [c.value for c in self._inputs]:
                    self._more.value, self._more.layout.visibility = text, None

    def _paint(self, values: list[Any]) -> str | None:
        drawn = False
        try:
            sentence = self._draw(*self._axes, *values)
            self._restore(legend_entries(self._axes))
            for artist in sorted(self._moving(), key=Artist.get_zorder):
                self._figure.draw_artist(artist)
            drawn = True
            return sentence
        finally:
            self._drawn = {ax: contents(ax) for ax in self._axes}  # for the fingerprint
            for artist in self._moving():
                artist.remove()
            for ax in self._axes:
                ax.containers.clear()
                ax.set_prop_cycle(None)
            if not drawn:  # show empty axes, not the curves of some other setting
                self._restore(None)

    def _moving(self) -> list[Artist]:
        return [a for ax in self._axes for a in contents(ax) if a not in self._fixed]

    def _restore(self, entries: dict[str, Any] | None) -> None:
        """Put back the empty axes, drawing them anew only if limits or labels changed."""
        canvas: Any = self._figure.canvas
        look = [list(entries or ()), *map(_frame, self._axes)]
        if self._background is None or (entries is not None and look != self._look):
            moving = self._moving()
            add_legend(self._figure, entries or {})
            for artist in moving:
                artist.set(animated=True, in_layout=False)
            canvas.draw()
            self._look, self._background = look, canvas.copy_from_bbox(self._figure.bbox)
        canvas.restore_region(self._background)

    def _paragraph(self) -> str:
        style = "margin: 0; line-height: 1.4; min-height: 2.8em; font-size: 1.1em"
        return (
            f'<div role="img" aria-label="{html.escape(self._alt)}"></div>'  # for the Image
            f'<p role="status" style="{style}">{html.escape(self.sentence)}</p>'
        )

    def __repr__(self) -> str:
        return f"{LAB_PREFIX}{self._alt}>"

    def _repr_mimebundle_(self, **_: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        """The live lab, and a still picture for wherever there is no kernel."""
        labels = ", ".join(control.description for control in self._inputs)
        note = (
            f"<p>{html.escape(self.sentence)}</p><p><em>A still picture. Run this cell in "
            f"JupyterLab to set: {html.escape(labels)}.</em></p>{self._more.value}"
        )
        with self._lock:
            data, metadata = still(pixels(self._figure), self._alt, note)
            lines = [repr(self), *map(_reach, self._inputs), fingerprint(self._drawn)]
        data["text/plain"] = "\n".join(lines)
        return {**self._box._repr_mimebundle_(), **data}, metadata


def _attempt(function: Callable[..., Any], *arguments: Any) -> tuple[str, Exception | None]:
    """The text that `function` returns, or its error as a sentence."""
    try:
        text = function(*arguments)
    except Exception as error:  # an error in a widget's callback would vanish into a log
        kind = "" if isinstance(error, ValueError) else f"{type(error).__name__}: "
        return f"⚠ {kind}{error}", error
    return text if isinstance(text, str) else "", None


def _reach(control: widgets.Widget) -> str:
    """What a control offers, for the fingerprint."""
    offered = [getattr(control, name, None) for name in ("min", "max", "step")]
    settings = (*offered, getattr(control, "_options_labels", None))
    return f"control {control.description} {text_digest(str(settings))}"


def _frame(ax: Axes) -> tuple[Any, ...]:
    return (
        (ax.get_xlim(), ax.get_xscale(), ax.get_xlabel()),
        (ax.get_ylim(), ax.get_yscale(), ax.get_ylabel()),
        (ax.get_title(), ax.xaxis.get_major_locator(), ax.yaxis.get_major_locator()),
    )


def _with_own_globals(function: Any) -> Any:
    """`function`, bound to a snapshot of its globals, as are the helpers defined beside it."""
    if not isinstance(function, FunctionType):
        return function
    live, own = function.__globals__, dict(function.__globals__)

    def rebind(f: FunctionType) -> FunctionType:
        copy = FunctionType(f.__code__, own, f.__name__, f.__defaults__, f.__closure__)
        copy.__kwdefaults__ = f.__kwdefaults__
        return copy

    for name, value in list(own.items()):
        if isinstance(value, FunctionType) and value.__globals__ is live:
            own[name] = rebind(value)
        elif type(value) in (list, dict, np.ndarray) and not name.startswith("_"):
            own[name] = value.copy()
    return rebind(function)
