import os
import shutil
import socket
import threading
from types import SimpleNamespace

import pytest
import yaml

from allocator.engine.files import shipped_folder
from allocator.reference.downloads import client
from tests.reference.downloads.mirror import Site


@pytest.fixture(autouse=True)
def only_loopback(monkeypatch):
    for name in [name for name in os.environ if name.lower().endswith("_proxy")]:
        monkeypatch.delenv(name)
    # Any proxy setting at all stops urllib from asking the operating system for one.
    monkeypatch.setenv("no_proxy", "localhost")
    resolve = socket.getaddrinfo

    def loopback_only(host, *more, **named):
        assert host == "127.0.0.1"
        return resolve(host, *more, **named)

    monkeypatch.setattr(socket, "getaddrinfo", loopback_only)


@pytest.fixture(autouse=True)
def waits(monkeypatch):
    """The seconds that the client would have slept."""
    slept = []
    monkeypatch.setattr(client, "time", SimpleNamespace(sleep=slept.append, time=lambda: 1_000))
    return slept


@pytest.fixture
def start_site():
    started = []

    def start():
        started.append(site := Site())
        threading.Thread(target=site.serve_forever, args=(0.01,), daemon=True).start()
        return site

    yield start
    for site in started:
        site.shutdown()
        site.server_close()


@pytest.fixture
def site(start_site):
    return start_site()


@pytest.fixture
def pack_for(tmp_path):
    """A rule pack whose own sources are all on this site."""

    def make(site):
        pack = shutil.copytree(shipped_folder(), tmp_path / "pack")
        sources = yaml.safe_load((pack / "downloads.yaml").read_text())
        sources["collection"] |= {"api": site.url, "files": site.url, "large_files": f"{site.url}/large"}
        sources["residual"]["api"] = f"{site.url}/ckan"
        (pack / "downloads.yaml").write_text(yaml.safe_dump(sources))
        return pack

    return make
