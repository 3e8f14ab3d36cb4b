"""Opens a DXF file of any version, text or binary, and mends it if it must."""

import io
import logging
from dataclasses import dataclass

from ezdxf import recover
from ezdxf.document import Drawing
from ezdxf.filemanagement import readfile

from scam.errors import ModelError
from scam.formats.dxf.request import Request
from scam.formats.text import read_bytes

# Or its remarks on a file's inner tables would reach the terminal.
logging.getLogger("ezdxf").addHandler(logging.NullHandler())


@dataclass(frozen=True)
class Document:
    """`unit_code` is $INSUNITS, or 0 if the file has none. `damaged` says that mending may have lost something."""

    drawing: Drawing
    unit_code: int
    damaged: bool


def open_document(request: Request) -> Document:
    try:
        raw = read_bytes(request.path)
    except ModelError as error:
        raise request.refusal(str(error)) from None
    if not raw.strip():
        raise request.refusal("is empty.")
    if raw.startswith(b"AC10"):
        raise request.refusal("is a DWG file. Save it as DXF.")
    try:
        drawing, damaged = readfile(request.path), False
    except Exception as error:  # ezdxf passes on whatever a damaged file makes its parser raise.
        drawing, damaged = _recovered(raw, request, error), True
    # ezdxf gives a file with no header one of its own, in metres.
    return Document(drawing, drawing.units if b"$INSUNITS" in raw else 0, damaged)


def _recovered(raw: bytes, request: Request, cause: Exception) -> Drawing:
    _, entities, rest = raw.partition(b"ENTITIES")
    if entities and b"ENDSEC" not in rest:
        raise request.refusal("is cut short, so part of the drawing is missing. Save or copy it again.")
    # A script may pad its lines, and ezdxf then knows no keyword.
    lines = [line.rstrip() for line in raw.removeprefix(b"\xef\xbb\xbf").strip().splitlines()]
    try:
        drawing, _ = recover.read(io.BytesIO(b"\n".join(lines) + b"\n"))
        if len(drawing.modelspace()):
            return drawing
    except Exception as error:
        cause = error
    raise request.refusal(f"cannot be read as DXF: {str(cause).strip().rstrip('.')}. Save it again as DXF.")
