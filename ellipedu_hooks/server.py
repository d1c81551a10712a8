"""A Jupyter server extension that keeps each lab's picture, but not its link to the kernel.

The link dies with the kernel, and would show as "model not found" on reopening.
"""

import inspect
from typing import Any

LAB_PREFIX = "<Lab: "
WIDGET_VIEW = "application/vnd.jupyter.widget-view+json"


def store_stills(model: dict[str, Any], **_: Any) -> None:
    """Drop the links from Jupyter's model of a file. Other widgets are left alone."""
    if model.get("type") != "notebook":
        return
    for cell in (model.get("content") or {}).get("cells", ()):
        for output in cell.get("outputs", ()):
            data = output.get("data", {})
            if "".join(data.get("text/plain", "")).startswith(LAB_PREFIX):
                data.pop(WIDGET_VIEW, None)


def _jupyter_server_extension_points() -> list[dict[str, str]]:
    return [{"module": __name__}]


def _load_jupyter_server_extension(server: Any) -> None:
    # Wait for the other extensions. Jupytext, for one, replaces the contents manager.
    server.io_loop.add_callback(_attach, server)


def _attach(server: Any) -> None:
    """Drop the links on saving, after any hook of the user's own, and also on opening.

    A notebook can arrive without having been saved here: Binder's Download button takes it
    straight from the browser. Jupyter has no hook for opening, so `get` is wrapped.
    """
    files = server.contents_manager
    files.register_pre_save_hook(store_stills)
    get = files.get

    def get_now(*arguments: Any, **options: Any) -> Any:
        model = get(*arguments, **options)
        store_stills(model)
        return model

    async def get_later(*arguments: Any, **options: Any) -> Any:
        model = await get(*arguments, **options)
        store_stills(model)
        return model

    files.get = get_later if inspect.iscoroutinefunction(get) else get_now
