import os
import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.web.serving import served

PATIENCE_MS = 40_000


@pytest.fixture(scope="module")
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
def server(browser, tmp_path_factory):
    with served(tmp_path_factory.mktemp("home")) as server:
        yield server
    assert server.log == []


@pytest.fixture
def page(browser, server):
    """Fails its test on a script's error, a breach of the policy, or a request to anywhere but the service."""
    faults = []
    with browser.new_context(base_url=server.url, locale="en-GB", viewport={"width": 1280, "height": 900}) as context:
        context.set_default_timeout(PATIENCE_MS)
        page = context.new_page()
        page.on("pageerror", lambda error: faults.append(error))
        page.on(
            "console", lambda said: "Failed to load" in said.text or said.type != "error" or faults.append(said.text)
        )
        page.on("request", lambda request: server.url in request.url or faults.append(request.url))
        yield page
    assert faults == []
