from playwright.sync_api import expect

import allocator
from allocator.api.audit import create_key, export_evidence, read_key
from tests.portfolio.samples import mpan
from tests.web.page.using import assert_fit_for_use, button, check_mpan, drop, region
from tests.web.serving import ON, row


def test_the_trail_is_searched_replayed_and_verified(page, server):
    with server.client() as client:
        (result,) = client.post("/api/check", json={"on": ON, "rows": [row(77)]}).json()["results"]
    page.goto("/#/trail")
    page.get_by_label("MPAN, decision or run").fill(mpan(77))
    page.keyboard.press("Enter")
    expect(region(page, "Recorded decisions").get_by_role("row")).to_have_count(2)
    button(page, "Verify the trail").click()
    expect(page.get_by_text("The trail verifies")).to_be_visible()
    assert_fit_for_use(page)
    page.get_by_label("A head hash that you kept").fill("1" * 64)
    button(page, "Verify the trail").click()
    expect(page.get_by_text("The trail does not verify")).to_be_visible()

    button(page, result["decision_id"]).click()
    button(page, "Replay").click()
    expect(page.get_by_role("dialog")).to_contain_text("give the same result")
    button(page, "Change its facts").click()
    expect(region(page, "Facts").get_by_label("Agreed capacity (kVA)")).to_have_value("120")
    expect(region(page, "Answer")).to_contain_text("LV Site Specific Band 2")


def test_a_rejected_mpan_is_found_as_it_was_typed(page):
    page.goto("/")
    check_mpan(page, "17 9901 0791 904")
    expect(region(page, "Answer")).to_contain_text("check digit")
    page.get_by_role("link", name="Audit trail").click()
    page.get_by_label("MPAN, decision or run").fill("1799010791904")
    expect(page.get_by_text("from before your last change")).to_be_visible()
    page.reload()
    found = region(page, "Recorded decisions")
    expect(found.get_by_role("row")).to_have_count(2)
    expect(found).to_contain_text("17 9901 0791 904")


def test_evidence_is_exported_and_a_bundle_is_green_only_once_it_is_tied_to_its_sender(page, server, tmp_path):
    with server.client() as client:
        client.post("/api/check", json={"on": ON, "rows": [row(78), row(79)]})
    page.goto("/#/trail")
    page.get_by_label("MPANs to export").fill(f"{mpan(78)}\n{mpan(79)}")
    with page.expect_download() as download:
        button(page, "Export evidence").click()
    download.value.save_as(sent := tmp_path / "sent.zip")
    head = page.locator(".notice", has_text="holds 2 decisions of 2 MPANs").locator("code").inner_text()

    drop(page.locator(".drop"), sent)
    expect(page.locator(".notice.review", has_text="sent.zip is intact")).to_contain_text("Nothing shows who made it")
    page.get_by_label("The head hash that its sender").fill(head)
    button(page, "Check it again").click()
    expect(page.locator(".notice.ok")).to_contain_text("2 give the same result again")
    assert_fit_for_use(page)

    key = create_key(tmp_path / "key")
    allocator.explain(mpan(80), on=ON, afresh=True)
    export_evidence(mpan(80), signed := tmp_path / "signed.zip", key=read_key(tmp_path / "key"))
    drop(page.locator(".drop"), signed)
    expect(page.locator(".notice.error")).to_contain_text("signed.zip does not verify")
    page.get_by_label("The head hash that its sender").fill("")
    page.get_by_label("The fingerprint").fill(key["fingerprint"])
    button(page, "Check it again").click()
    expect(page.locator(".notice.ok")).to_contain_text("signed by the key whose fingerprint you gave")
