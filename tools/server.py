"""A real Jupyter server on loopback, with all its state in a scratch folder."""

import json
import os
import subprocess
import sys
import time
import urllib.request
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

OFFLINE = [
    *("--no-browser", "--LabApp.expose_app_in_browser=True", "--LabApp.news_url=None"),
    "--LabApp.extension_manager=readonly",
    "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
]


@dataclass
class Running:
    """Where a server is, and the file that holds what it has printed."""

    url: str
    token: str
    log: Path

    def ask(self, path: str, model: object = None) -> Any:
        """The response to a GET of `path`, or to a PUT of `model` there."""
        request = urllib.request.Request(
            self.url + path,
            data=None if model is None else json.dumps(model).encode(),
            headers={"Authorization": f"token {self.token}"},
            method="GET" if model is None else "PUT",
        )
        return urllib.request.build_opener(urllib.request.ProxyHandler({})).open(request)


def course(folder: Path) -> list[str]:
    """The command with which a learner starts."""
    return [sys.executable, "-m", "ellipedu", "lab", str(folder)]


def plain(folder: Path, python: str = sys.executable) -> list[str]:
    """The command for a JupyterLab that knows nothing of our launcher."""
    return [python, "-m", "jupyterlab", "--allow-root", "--ip=127.0.0.1", str(folder)]


@contextmanager
def running(
    command: Sequence[str], scratch: Path, variables: Mapping[str, str] | None = None
) -> Iterator[Running]:
    """Run `command` until the block ends. Its user settings are in `scratch`/.jupyter."""
    folders = {
        "JUPYTER_CONFIG_DIR": str(scratch / ".jupyter"),
        "JUPYTER_DATA_DIR": str(scratch / "data"),
        "JUPYTER_RUNTIME_DIR": str(scratch / "runtime"),
    }
    settings = scratch / ".jupyter/lab/user-settings/@jupyterlab/apputils-extension"
    settings.mkdir(parents=True, exist_ok=True)
    (settings / "notification.jupyterlab-settings").write_text('{"fetchNews": "false"}')
    log = scratch / "server.log"
    with log.open("w") as file:
        process = subprocess.Popen(
            [*command, *OFFLINE],
            env={**os.environ, **folders, **(variables or {})},
            cwd=scratch,
            stdin=subprocess.DEVNULL,
            stdout=file,
            stderr=file,
        )
    try:
        deadline = time.monotonic() + 90
        while "Ctrl+C" not in (said := log.read_text()) and "To access" not in said:
            if process.poll() is not None or time.monotonic() > deadline:
                raise RuntimeError(f"JupyterLab did not start:\n{said}")
            time.sleep(0.1)
        [record] = (scratch / "runtime").glob("jpserver-*.json")
        info = json.loads(record.read_text())
        yield Running(info["url"], info["token"], log)
    finally:
        process.terminate()
        process.wait(30)
