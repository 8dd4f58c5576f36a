from playwright.sync_api import expect

from app.photos.simulated import simulated_photo
from tests.browser.tablet import Tablet
from tests.support.browser import TABLET
from tests.support.fleet import make_bearing


def test_an_installation_recorded_offline_is_judged_and_becomes_the_baseline(ctx, open_page):
    position = make_bearing(ctx, installed=ctx.today().replace(day=1).isoformat())
    tablet = Tablet(open_page("inspector", TABLET)).open()
    tablet.take_offline("B1")
    tablet.set_offline()
    answers = {"level_error_mm": -4, "grouted": "yes", "structure_temp_c": 21, "height_mm": 151.5}
    tablet.complete_task(
        "B1", "Installation record", answers | {"installed": simulated_photo(1, "Set", width=64)}
    )
    tablet.set_offline(False)
    tablet.sync()
    tablet.shows("Its readings are the unit's baseline")

    office = open_page("engineer")
    office.goto(f"/bearings/{position.id}")
    expect(office.get_by_text("Seat level error: 4 > 3 mm")).to_be_visible()
    expect(office.locator(".unit-facts")).to_contain_text("151.5")
    office.get_by_role("link", name="Open the record").click()
    expect(office.locator("figure")).to_have_count(1)
