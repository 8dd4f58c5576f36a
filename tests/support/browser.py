import pytest
from playwright.sync_api import expect, sync_playwright

from scripts.chromium import FLAGS, find_chromium
from tests.support.application import PASSWORD, user_with_role
from tests.support.missing import skip_for_lack_of

TABLET = {"viewport": {"width": 820, "height": 1180}, "has_touch": True}
DESKTOP = {"viewport": {"width": 1440, "height": 900}}

expect.set_options(timeout=30_000)


@pytest.fixture(scope="session")
def chromium():
    program = find_chromium()
    if program is None:
        skip_for_lack_of("Chromium", "Get it with `apt install chromium`, or install Google Chrome.")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=program, args=FLAGS)
        yield browser
        browser.close()


@pytest.fixture
def open_page(chromium, site, ctx):
    """open_page("engineer") is a signed-in tab. The test fails on a script error or a blocked resource."""
    contexts, faults = [], []

    def watch(page):
        page.on("pageerror", lambda error: faults.append(str(error)))
        page.on("console", lambda line: "Content Security Policy" in line.text and faults.append(line.text))

    def new_page(role=None, device=DESKTOP):
        contexts.append(chromium.new_context(base_url=site, **device))
        contexts[-1].on("page", watch)
        page = contexts[-1].new_page()
        if role:
            page.goto("/login?next=/account")
            page.get_by_label("Email").fill(user_with_role(ctx, role).email)
            page.get_by_label("Password").fill(PASSWORD)
            page.get_by_role("button", name="Sign in").click()
            page.wait_for_url("**/account")
        return page

    yield new_page
    for context in contexts:
        context.close()
    assert faults == []
