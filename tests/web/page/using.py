"""What a user does on the page, and what must hold of every screen."""

import re
from pathlib import Path

import pytest

from tests.web.serving import ON

MARKUP = "<img src=x onerror=alert(1)>"
DESKTOP, PHONE = {"width": 1280, "height": 900}, {"width": 360, "height": 740}
AXE = Path(__file__).resolve().parents[3] / "node_modules/axe-core/axe.min.js"

_COMMANDS = r"\bduos (?!\d)[a-z]+|\bcommand line\b|(?<![\w-])--[a-z][a-z-]+"
# Names with an underscore, whether a column's or a finding's. A GSP group, as in _A, is not one, nor is a file's name.
# A proxy's settings have no other name by which to ask for them.
_NAMES = r"(?<![\w./-])(?!HTTPS_|SSL_)(?:[a-z][a-z0-9]*(?:_[a-z0-9]+)+|[A-Z]{2,}(?:_[A-Z]{2,})+)(?![\w-]|\.\w)"
JARGON = re.compile(f"{_COMMANDS}|{_NAMES}")
_VISIBLE_TEXT = """() => {
  const own = [...document.querySelectorAll("[data-verbatim]")].filter((each) => !each.hidden);
  for (const each of own) each.hidden = true;
  const text = document.body.innerText;
  for (const each of own) each.hidden = false;
  return text;
}"""


def button(scope, name):
    return scope.get_by_role("button", name=name, exact=True)


def region(scope, name):
    return scope.get_by_role("region", name=name, exact=True)


def downloaded(page, name):
    with page.expect_download() as download:
        button(page, name).click()
    return Path(download.value.path()).read_bytes()


def drop(target, *files):
    """Drags files from the disk onto an element, through the browser's own input, as a file manager does."""
    target.scroll_into_view_if_needed()
    box, session = target.bounding_box(), target.page.context.new_cdp_session(target.page)
    at = {"x": box["x"] + box["width"] / 2, "y": box["y"] + box["height"] / 2}
    data = {"items": [], "files": [str(Path(file).resolve()) for file in files], "dragOperationsMask": 1}
    for step in ("dragEnter", "dragOver", "drop"):
        session.send("Input.dispatchDragEvent", {"type": step, "data": data, **at})
    session.detach()


def check_mpan(page, typed, on=ON):
    page.get_by_label("On", exact=True).fill(on)
    page.get_by_label("MPAN", exact=True).fill(typed)
    page.keyboard.press("Enter")


def fits_a_phone(page):
    page.set_viewport_size(PHONE)
    overflow = page.evaluate("document.documentElement.scrollWidth - innerWidth")
    page.set_viewport_size(DESKTOP)
    return overflow <= 0


def jargon(page):
    """The commands, options and internal names in sight. What is marked `data-verbatim` is not ours to word."""
    return sorted(set(JARGON.findall(page.evaluate(_VISIBLE_TEXT))))


def barriers(page):
    """What axe-core finds serious or critical. Call it last, since without the checker it skips the test."""
    if not AXE.exists():
        pytest.skip("needs the accessibility checker: run `make axe`")
    if not page.evaluate("'axe' in window"):
        page.evaluate(AXE.read_text("utf-8") + ";0")
    found = page.evaluate("axe.run({ resultTypes: ['violations'], preload: false })")["violations"]
    serious = (each for each in found if each["impact"] in ("serious", "critical"))
    return [(each["id"], node["html"][:200]) for each in serious for node in each["nodes"][:3]]


def assert_fit_for_use(page):
    """What must hold of every screen."""
    assert jargon(page) == []
    assert fits_a_phone(page)
    assert not AXE.exists() or barriers(page) == []
