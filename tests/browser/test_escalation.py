from playwright.sync_api import expect

from tests.support.browser import TABLET
from tests.support.fleet import inspect, make_bearing, open_findings


def test_a_manufacturer_with_no_account_replies_with_a_file_until_the_link_is_revoked(
    ctx, configure, site, open_page
):
    configure(PUBLIC_URL=site)
    position = make_bearing(ctx, manufacturer="Maker A")
    inspect(ctx, position, locked=True)
    engineer, maker = open_page("engineer"), open_page(device=TABLET)
    engineer.on("dialog", lambda dialog: dialog.accept())
    engineer.goto(f"/findings/{open_findings(ctx, position)['locked_in'].id}")
    engineer.get_by_role("button", name="Ask the manufacturer").click()
    engineer.get_by_label("Your question").fill("Can it stay in service?")
    case_url = engineer.url
    engineer.get_by_role("button", name="Get a link instead").click()

    maker.goto(engineer.locator("code.secret").inner_text())
    expect(maker.get_by_text("Can it stay in service?")).to_be_visible()
    maker.get_by_label("Name and company").fill("Support, Maker A")
    maker.get_by_label("Advice").fill("No: replace it.")
    file = {"name": "method.txt", "mimeType": "text/plain", "buffer": b"Jack the span."}
    maker.get_by_label("Attachments").set_input_files(file)
    maker.get_by_role("button", name="Send the reply").click()
    expect(maker.get_by_text("Your reply has been received")).to_be_visible()

    engineer.goto(case_url)
    with engineer.expect_download() as download:
        engineer.get_by_role("link", name="method.txt").click()
    assert download.value.path().read_bytes() == b"Jack the span."
    engineer.get_by_role("button", name="Revoke").click()
    expect(engineer.get_by_text("The link no longer works")).to_be_visible()
    maker.reload()
    expect(maker.get_by_text("has been withdrawn")).to_be_visible()
