"""The process of one run, so that the spreadsheet and its formulas go on meanwhile.

It reads one request as a line of JSON, and writes {"progress": …} lines, then {"blocks": …, "ending": …} or
{"failed": …}. Closing its input cancels it.
"""

import json
import os
import sys
import threading
import time
from pathlib import Path
from typing import IO, Any

from .. import pressing
from ..cells.grid import Cell, CellError
from . import settings
from .machine import log_errors

_GRACE = 3
"""Seconds for a cancelled run to tidy its files."""


def _cell(value: Any) -> Cell:
    if isinstance(value, dict):
        return CellError.of(value["error"])
    return (
        (value or None) if value is None or isinstance(value, str) else value if type(value) is bool else float(value)
    )


def _watch(requests: int, cancelled: threading.Event) -> None:
    """On Windows, a read that waits on a pipe would block the loading of libraries, so the pipe is only peeked at."""
    if sys.platform == "win32":
        import _winapi
        import msvcrt

        try:
            while True:
                _winapi.PeekNamedPipe(msvcrt.get_osfhandle(requests))
                time.sleep(0.1)
        except OSError:
            pass
    else:
        os.read(requests, 1)
    cancelled.set()
    time.sleep(_GRACE)
    os._exit(1)


def serve(requests: IO[bytes], replies: IO[bytes]) -> None:
    def send(**message: Any) -> None:
        replies.write(json.dumps(message).encode() + b"\n")
        replies.flush()

    given, cancelled, shown = json.loads(requests.readline()), threading.Event(), [0]

    def progress(share: float) -> None:
        if cancelled.is_set():
            raise pressing.Cancelled
        if int(100 * share) != shown[0]:
            shown[0] = int(100 * share)
            send(progress=shown[0])

    threading.Thread(target=_watch, args=(requests.fileno(), cancelled), daemon=True).start()
    values = {name: [[*map(_cell, row)] for row in grid] for name, grid in given["values"].items()}
    folder = Path(given["folder"]) if given["folder"] else None
    try:
        request = pressing.Request(given["template"], given["button"], values, given["places"], folder)
        blocks = pressing.press(request, progress, settings.cluster)
        send(blocks=blocks, ending=pressing.ending(request, pressing.account(request, blocks)))
    except pressing.Refused as refusal:
        send(failed=str(refusal))
    except pressing.Cancelled:
        pass


if __name__ == "__main__":
    log_errors()
    streams = sys.stdin.buffer, sys.stdout.buffer
    sys.stdout = sys.stderr  # a stray print must not pass for a reply
    serve(*streams)
