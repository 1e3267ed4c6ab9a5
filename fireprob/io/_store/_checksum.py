"""The checksum of a saved file: a line after the netCDF data, which other programs pass over.

It covers every byte, and is checked before the HDF5 library sees any, because some damage makes that library hang.
"""

from __future__ import annotations

import hashlib

CHECKSUM = "fireprob_checksum"
# The first attribute. HDF5 keeps its text near the start, so a file that has lost its end still shows that it had one.
EXPLANATION = f"The file's last line is {CHECKSUM} and the SHA-256 of all the bytes before that line."


def last_line(data: bytes | memoryview) -> bytes:
    return f"\n{CHECKSUM} {hashlib.sha256(data).hexdigest()}\n".encode()


def is_changed(content: bytes) -> bool:
    """Whether a file differs from what was saved. Formats 1 and 2 have no checksum, and pass."""
    data = memoryview(content)[: -len(last_line(b""))]
    return CHECKSUM.encode() in content and not content.endswith(last_line(data))
