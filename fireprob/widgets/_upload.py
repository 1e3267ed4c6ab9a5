"""An upload button for files of any size that the readers take."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import anywidget
import traitlets


class Upload(anywidget.AnyWidget):
    """``value`` is as a ``FileUpload``'s. A file on its way has no ``content``; a failed one has an ``error``."""

    _esm = Path(__file__).with_suffix(".js").read_text(encoding="utf-8")
    accept = traitlets.Unicode().tag(sync=True)
    description = traitlets.Unicode().tag(sync=True)
    limit = traitlets.Int().tag(sync=True)  # bytes
    value = traitlets.Tuple()

    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        self._received = bytearray()
        self._sender = None  # the id of the file on its way
        self.on_msg(self._receive)

    def _receive(self, widget: Any, message: dict[str, Any], buffers: list[memoryview]) -> None:
        size = message["size"]
        entry = {"name": message["name"], "size": size}
        if message["offset"] == 0:
            self._received = bytearray()
            self._sender = message["id"]
            self.value = (entry,)
        if message["id"] != self._sender:  # another file has been chosen since
            return
        self._received += b"".join(buffers)
        if "error" in message:
            entry = entry | {"error": f"The browser could not read {entry['name']}: {message['error']}"}
        elif size > self.limit:
            too_large = f"{entry['name']} holds {size / 1e6:,.1f} MB; the limit is {self.limit / 1e6:g} MB."
            entry = entry | {"error": f"{too_large} Keep only the columns you need."}
        elif len(self._received) < size:
            self.send({"id": self._sender, "next": len(self._received)})
            return
        else:
            entry = entry | {"content": memoryview(self._received)}
        self.send({"id": self._sender, "next": None})
        self.value = (entry,)
