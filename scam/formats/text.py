"""Reads a text file in whatever encoding an editor or a spreadsheet saved it."""

import codecs
import re
from pathlib import Path

from scam.errors import ModelError

MOST_BYTES = 20_000_000


def read_bytes(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            raw = file.read(MOST_BYTES + 1)
    except OSError as error:
        raise ModelError(f"cannot be read: {(error.strerror or 'unknown cause').lower()}.") from None
    if len(raw) > MOST_BYTES:
        raise ModelError(f"is larger than the limit of {MOST_BYTES // 1_000_000} MB.")
    return raw


def read_text(path: Path) -> str:
    """UTF-8, UTF-16 or UTF-32, with or without a byte-order mark; or else Windows-1252. Lines end in \\n."""
    raw = read_bytes(path)
    if raw.startswith(b"\x89HDF"):
        raise ModelError("is an HDF5 result, not a text file.")
    encodings = ["utf-8-sig", "cp1252"]
    if raw.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        encodings = ["utf-32"]
    elif raw.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encodings = ["utf-16"]
    elif b"\0" in raw[:200]:
        encodings = ["utf-16-be" if raw[:200:2].count(0) > raw[1:200:2].count(0) else "utf-16-le"]
    for encoding in encodings:
        try:
            text = raw.decode(encoding)
        except UnicodeDecodeError:
            continue
        if "\0" not in text:
            return re.sub(r"\r\n?", "\n", text).removesuffix("\x1a")
    raise ModelError("is not text in UTF-8, UTF-16 or Windows-1252. Save it as UTF-8.")
