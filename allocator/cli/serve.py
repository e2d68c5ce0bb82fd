"""`duos serve`."""

import gc
import os
import threading
from pathlib import Path
from typing import Annotated

import typer

from allocator.cli import options as o
from allocator.cli.console import say

_OBJECTS_BETWEEN_COLLECTIONS = 2_000


def serve(
    port: Annotated[int, typer.Option("--port", min=0, max=65535, help="0 takes any that is free.")] = 8000,
    host: Annotated[str, typer.Option("--host", help="Any address but loopback needs a token.")] = "127.0.0.1",
    token_file: Annotated[
        Path | None,
        typer.Option("--token-file", metavar="FILE", help="Holds the token that callers must give. Or set DUOS_TOKEN."),
    ] = None,
    allow_host: Annotated[
        list[str] | None,
        typer.Option("--allow-host", metavar="NAME", help="Another name to answer to. It needs a token."),
    ] = None,
    source: Annotated[
        str | None,
        typer.Option("--source", metavar="URL|DIR", help="A mirror or a local copy, for updates made from the page."),
    ] = None,
    open_page: Annotated[bool, typer.Option("--open", help="Open the page in your browser.")] = False,
    rules: o.Rules = None,
    home: o.Home = None,
) -> None:
    """Serve the HTTP API and the web page."""
    from allocator.web.access import Access

    token = token_file.read_text("utf-8-sig", "replace").strip() if token_file else os.environ.get("DUOS_TOKEN") or None
    access = Access(host, token, tuple(allow_host or ()))

    from allocator.web import server

    workspace = o.workspace(rules, home)

    def listening(address: str) -> None:
        # From here on, a service must let go of whatever an import replaces.
        gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
        say(f"Serving on {address} and recording in {workspace.home}. Ctrl-C stops it.")
        if open_page:
            # A browser's command may not return until it is closed.
            threading.Thread(target=_show, args=(address,), daemon=True).start()

    server.serve(workspace, access, port, listening, source)


def _show(address: str) -> None:
    import webbrowser

    # These mean every address of this machine, and a browser will not go to them.
    address = address.replace("//0.0.0.0:", "//127.0.0.1:").replace("//[::]:", "//[::1]:")
    if not webbrowser.open(address):
        say(f"No browser could be started. Open {address} in yours.")
