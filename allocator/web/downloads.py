"""Answers that are files. Their names are always our own."""

from pathlib import Path
from typing import Any

from fastapi import Response
from fastapi.responses import FileResponse
from starlette.background import BackgroundTask

_TYPES = {
    "csv": "text/csv",
    "html": "text/html",
    "parquet": "application/vnd.apache.parquet",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "zip": "application/zip",
}


def documented(*suffixes: str) -> dict[int | str, dict[str, Any]]:
    content = {_TYPES[suffix]: {"schema": {"type": "string", "format": "binary"}} for suffix in suffixes}
    return {200: {"description": "The file.", "content": content}}


def content(data: bytes, name: str) -> Response:
    headers = {"Content-Disposition": f'attachment; filename="{name}"'}
    return Response(data, headers=headers, media_type=_TYPES[Path(name).suffix[1:]])


def file(path: Path, afterwards: BackgroundTask | None = None) -> Response:
    return FileResponse(path, filename=path.name, media_type=_TYPES[path.suffix[1:]], background=afterwards)
