import pytest
from playwright.sync_api import expect

from tests.web.page.using import barriers, button, jargon
from tests.web.serving import TOKEN, served


class TestWithAToken:
    @pytest.fixture
    def server(self, home, tmp_path):
        (tmp_path / "token").write_text(f"{TOKEN}\n")
        with served(home, "--token-file", tmp_path / "token") as server:
            yield server

    def test_the_page_asks_for_it_and_says_when_the_service_has_gone(self, page, server):
        page.goto("/#/trail")
        page.get_by_role("textbox").fill("wrong")
        page.keyboard.press("Enter")
        expect(page.get_by_role("alert")).to_have_text("That token was refused.")
        page.get_by_role("textbox").fill(TOKEN)
        page.keyboard.press("Enter")
        expect(page.get_by_text("Nothing is recorded yet")).to_be_visible()
        server.process.terminate()
        server.process.wait(60)
        button(page, "Search").click()
        expect(page.get_by_role("alert")).to_contain_text("cannot be reached")


def test_work_is_kept_across_a_restart_on_another_port(visit):
    page = visit.open()
    expect(page.get_by_role("heading", level=1)).to_be_visible()
    page.evaluate("import('/static/kept.js').then((kept) => kept.keep('note', {a: [1]}))")
    visit.restart()
    expect(page.get_by_role("heading", level=1)).to_be_visible()
    assert page.evaluate("import('/static/kept.js').then((kept) => kept.recall('note'))") == {"a": [1]}
    assert jargon(page) == []
    assert barriers(page) == []
