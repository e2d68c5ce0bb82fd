from playwright.sync_api import expect

from tests.web.page.using import assert_fit_for_use, jargon, region


def test_a_citation_some_words_and_a_day_find_their_answers_and_back_keeps_the_search(page):
    page.goto("/#/rules")
    search = page.get_by_label("Search")
    search.fill("SHEPD 2025, 2.65")
    region(page, "SHEPD 2025").get_by_role("link", name="Limit in scotland").click()
    expect(page.locator("[data-rule=limit_in_scotland]")).to_be_focused()
    page.go_back()
    expect(search).to_have_value("SHEPD 2025, 2.65")
    expect(region(page, "SHEPD 2025").get_by_role("row")).to_have_count(2)
    assert_fit_for_use(page)

    search.fill("band limits on 1 June 2025")
    page.reload()
    expect(region(page, "Limits and dates")).to_contain_text("231 kVA")
    expect(region(page, "Limits and dates")).not_to_contain_text("250 kVA")
    assert_fit_for_use(page)
    search.fill("nonesuch")
    expect(page.get_by_text("Nothing matches")).to_be_visible()


def test_every_link_in_the_book_leads_somewhere_and_all_of_it_is_in_words(page):
    page.goto("/#/rules")
    expect(page.get_by_role("heading", name="Limits and dates")).to_be_visible()
    links = page.locator("main a").evaluate_all("(all) => all.map((a) => decodeURIComponent(a.hash.slice(8)))")
    places = page.locator("[data-rule]").evaluate_all("(all) => all.map((each) => each.dataset.rule)")
    assert len(links) > 1000
    assert set(links) <= set(places)
    page.locator("details").evaluate_all("(all) => all.forEach((each) => (each.open = true))")
    assert jargon(page) == []
