"""GStreamer's tag library: pictures."""
import re

import clapper

from ._base import enum
from ._gst import Sample

__all__ = ["TagImageType", "tag_image_data_to_image_sample"]

TagImageType = enum("TagImageType", {"NONE": -1, "UNDEFINED": 0, "FRONT_COVER": 1, "BACK_COVER": 2})

_SIGNATURES = [(b"\xff\xd8", "image/jpeg"), (b"\x89PNG", "image/png"), (b"GIF8", "image/gif"), (b"RIFF", "image/webp"), (b"BM", "image/bmp")]


def tag_image_data_to_image_sample(data: bytes, image_type: int) -> "Sample | None":
    """Gives None for data that is neither a picture nor the text of a URL."""
    data = bytes(data)
    kinds = [kind for signature, kind in _SIGNATURES if data.startswith(signature)]
    if not kinds and re.match("[A-Za-z][A-Za-z0-9+.-]*://", data[:64].decode("latin-1")):
        kinds, data = ["text/uri-list"], data.rstrip(b"\0\r\n")
    return Sample(clapper.TagImage(kinds[0], data)) if kinds else None
