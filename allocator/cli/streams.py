"""Makes standard output and standard error behave alike on every system."""

import codecs
import errno
import io
import os
import sys
from typing import Any

# A sum must keep its sign in any encoding.
_PLAIN = {"−": "-", "–": "-", "—": "-", "×": "x", "‘": "'", "’": "'", "“": '"', "”": '"', "…": "...", "→": "->"}


def prepare_streams() -> None:
    """What is redirected is UTF-8, like every file that we write, unless PYTHONIOENCODING names another encoding."""
    codecs.register_error("plain", _plainly)
    if sys.platform == "win32" and sys.stdout and not sys.stdout.isatty():
        pipe = WindowsPipe(sys.stdout.fileno(), "w", closefd=False)
        sys.stdout = io.TextIOWrapper(io.BufferedWriter(pipe), sys.stdout.encoding)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            chosen = stream.isatty() or os.environ.get("PYTHONIOENCODING")
            stream.reconfigure(encoding=stream.encoding if chosen else "utf-8", errors="plain")


def _plainly(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    return "".join(_PLAIN.get(each) or ascii(each)[1:-1] for each in error.object[error.start : error.end]), error.end


class WindowsPipe(io.FileIO):
    """Windows reports a reader that has gone as an invalid argument."""

    def write(self, data: Any, /) -> int:
        try:
            return super().write(data)
        except OSError as error:
            if error.errno == errno.EINVAL:
                raise BrokenPipeError(errno.EPIPE, os.strerror(errno.EPIPE)) from None
            raise
