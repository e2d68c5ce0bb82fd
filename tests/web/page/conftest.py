import os
import shutil
import threading
from contextlib import ExitStack, contextmanager
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect, sync_playwright

from allocator.api.workspace import Workspace
from allocator.web.server import create_app
from tests.reference.downloads.mirror import Site
from tests.reference.printed import workbook
from tests.web.page.using import DESKTOP
from tests.web.serving import served, served_here

PATIENCE_MS = 40_000


@pytest.fixture(scope="package")
def browser():
    path = os.environ.get("CHROMIUM") or shutil.which("chromium")
    if not path:
        reason = "needs Chromium: install it, or give its path in CHROMIUM"
        pytest.fail(reason) if os.environ.get("CI_REQUIRES_SHARED") else pytest.skip(reason)
    expect.set_options(timeout=PATIENCE_MS)
    with sync_playwright() as playwright:
        # Chromium's sandbox does not run as root.
        yield playwright.chromium.launch(executable_path=path, chromium_sandbox=os.geteuid() != 0)


@pytest.fixture(scope="module")
def server(browser, tmp_path_factory, with_shared_workers):
    home = tmp_path_factory.mktemp("home")
    # No update may reach the rule pack's own sources.
    app = create_app(Workspace(home), source=str(home / "no-collection"))
    with served_here(with_shared_workers(app)) as server:
        yield server
    assert server.log == []


@contextmanager
def _watched_page(browser, addresses):
    """Fails its test on a script's error, a breach of the policy, or a request to anywhere but the service."""
    faults = []
    with browser.new_context(base_url=addresses[0], locale="en-GB", viewport=DESKTOP) as context:
        context.set_default_timeout(PATIENCE_MS)
        page = context.new_page()
        page.on("pageerror", lambda error: faults.append(error))
        page.on(
            "console", lambda said: "Failed to load" in said.text or said.type != "error" or faults.append(said.text)
        )
        page.on("request", lambda sent: any(each in sent.url for each in addresses) or faults.append(sent.url))
        yield page
    assert faults == []


@pytest.fixture
def page(browser, server):
    """A new browser on the module's service."""
    with _watched_page(browser, [server.url]) as page:
        yield page


@pytest.fixture
def collection(tmp_path):
    """A copy of the published collection on loopback. It has South West's 2025/26; put more in its `files`."""
    site = Site()
    site.files["2025/electricity/duos/22/South West.xlsx"] = workbook().save(tmp_path / "collected.xlsx").read_bytes()
    threading.Thread(target=site.serve_forever, args=(0.01,), daemon=True).start()
    yield site
    site.shutdown()
    site.server_close()


class Visit:
    """A `page` on a `server` of its own, whose data folder starts empty."""

    def __init__(self, home, source):
        self.home, self._source = home, source
        self.addresses, self.running = [], ExitStack()

    def start(self, serving):
        self.server = self.running.enter_context(serving)
        self.addresses.append(self.server.url)

    def restart(self):
        """Stops the service, starts `duos serve` on another port, and opens the same view there."""
        view, old = urlsplit(self.page.url).fragment, self.server
        self.page.wait_for_function("() => !document.body.hasAttribute('data-unsaved')")
        self.page.goto("about:blank")
        self.running.close()
        assert old.log == []
        self.start(served(self.home, "--source", self._source))
        self.page.goto(f"{self.server.url}/#{view}")

    def open(self, view=""):
        self.page.goto(f"{self.server.url}/#/{view}")
        return self.page


@pytest.fixture
def visit(browser, home, collection, monkeypatch):
    # The collection refuses to act as a proxy, so a request for any other host ends there.
    for name in ("http_proxy", "https_proxy"):
        monkeypatch.setenv(name, collection.url)
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    visit = Visit(home, collection.url)
    with visit.running:
        visit.start(served_here(create_app(Workspace(home), source=collection.url)))
        with _watched_page(browser, visit.addresses) as visit.page:
            yield visit
    assert visit.server.log == []
