"""Pictures that a notebook shows and that can be saved."""

import base64
import os
from dataclasses import dataclass, field
from pathlib import Path

from ._errors import InputError

File = str | os.PathLike[str]


@dataclass(frozen=True)
class Picture:
    """`format` is `svg` or `png`, and `data` is the file's contents."""

    format: str
    data: bytes = field(repr=False)

    def save(self, path: File) -> None:
        if Path(path).suffix.lower() != f".{self.format}":
            raise InputError("invalid_argument", f"this picture's file must end in .{self.format}")
        Path(path).write_bytes(self.data)

    def _repr_svg_(self) -> str | None:
        return self.data.decode() if self.format == "svg" else None

    def _repr_png_(self) -> bytes | None:
        return self.data if self.format == "png" else None

    def _uri(self) -> str:
        kind = "svg+xml" if self.format == "svg" else "png"
        return f"data:image/{kind};base64,{base64.b64encode(self.data).decode()}"
