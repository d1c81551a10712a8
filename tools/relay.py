"""A slow link to a server on this machine, for tests and benchmarks."""

import asyncio
import contextlib
import threading
import time
from collections.abc import Iterator
from dataclasses import dataclass
from urllib.parse import urlsplit

LOOPBACK = "127.0.0.1"


@dataclass
class Link:
    """Visit `url`. The link is as fast as loopback until `slow` is set."""

    url: str = ""
    slow: bool = False
    round_trip: float = 0.1  # seconds
    bits_per_second: float = 5e6  # each way, shared by all connections


@contextlib.contextmanager
def relay(url: str) -> Iterator[Link]:
    """Pass connections on to the port of `url` on loopback, until the block ends."""
    link, free_at = Link(), {"up": 0.0, "down": 0.0}

    async def carry(
        way: str, source: asyncio.StreamReader, sink: asyncio.StreamWriter
    ) -> None:
        queue: asyncio.Queue[tuple[float, bytes]] = asyncio.Queue()

        async def deliver() -> None:
            while True:
                due, data = await queue.get()
                await asyncio.sleep(due - time.monotonic())
                if not data:
                    return sink.close()
                sink.write(data)

        delivery = asyncio.create_task(deliver())
        with contextlib.suppress(ConnectionError):
            while data := await source.read(16384):
                due = 0.0
                if link.slow:
                    start = max(free_at[way], time.monotonic())
                    free_at[way] = start + 8 * len(data) / link.bits_per_second
                    due = free_at[way] + link.round_trip / 2
                queue.put_nowait((due, data))
        queue.put_nowait((0, b""))
        await delivery

    async def connect(reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
        with contextlib.suppress(ConnectionError, asyncio.CancelledError):
            answers, questions = await asyncio.open_connection(LOOPBACK, urlsplit(url).port)
            await asyncio.gather(
                carry("up", reader, questions), carry("down", answers, writer)
            )

    listening, finished = threading.Event(), threading.Event()

    async def serve() -> None:
        server = await asyncio.start_server(connect, LOOPBACK, 0)
        link.url = f"http://{LOOPBACK}:{server.sockets[0].getsockname()[1]}/"
        listening.set()
        await asyncio.to_thread(finished.wait)
        server.close()

    thread = threading.Thread(target=asyncio.run, args=[serve()])
    thread.start()
    listening.wait(10)
    try:
        yield link
    finally:
        finished.set()
        thread.join()
