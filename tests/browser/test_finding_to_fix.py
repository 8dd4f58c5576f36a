"""The whole loop as its people see it: a tablet, an engineer's browser, a mail server and a manufacturer."""

import re
from datetime import UTC, datetime

import pytest
from dateutil.relativedelta import relativedelta
from playwright.sync_api import expect

from app.photos.simulated import simulated_photo
from tests.app.maintenance.work import ROCKER, calendar, orders
from tests.browser.tablet import Tablet
from tests.support.browser import TABLET
from tests.support.fleet import make_bearing, open_findings
from tests.support.mail import text_of

MAKER = "support@maker.example"


@pytest.fixture
def tablet(open_page):
    return Tablet(open_page("inspector", TABLET)).open()


@pytest.fixture
def engineer(open_page):
    return open_page("engineer")


def today():
    return datetime.now(UTC).date()


def photo(seed):
    return simulated_photo(seed, "Test", width=160)


def mail_to(smtp, address):
    return [mail for mail in smtp.deliver() if address in mail["To"]]


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def follow(page, name):
    page.get_by_role("link", name=name).first.click()


def reads(page, text, within="main"):
    expect(page.locator(within)).to_contain_text(text)


def test_a_locked_bearing_goes_from_the_tablet_to_a_new_unit_on_a_restarted_schedule(
    ctx, configure, site, smtp, command, open_page, tablet, engineer
):
    configure(PUBLIC_URL=site)
    installed = today() - relativedelta(years=11, days=-10)
    position = make_bearing(ctx, installed=installed.isoformat(), manufacturer="Maker A", serial="OLD-1")

    report_it_locked(tablet)
    (alert,) = mail_to(smtp, "engineer@example.org")
    assert alert["Subject"] == "Immediate: locked in at B1 P1 / 1"
    finding_url = re.search(rf"{site}/findings/\d+", text_of(alert))[0]
    assert [(order.kind, order.priority) for order in orders(ctx)] == [("freeing", "urgent")]

    approve_the_inspection(engineer)
    case_url = ask_the_manufacturer(engineer, finding_url)
    (letter,) = mail_to(smtp, MAKER)
    advise_a_replacement(open_page(), re.search(rf"{site}/case/\S+", text_of(letter))[0])
    order_what_was_advised(engineer, case_url)

    # At eleven years of age it is inspected every two years (IRC:83 Part IV 9.2).
    next_routine = calendar(command, str(today() + relativedelta(years=3)))["routine"]
    assert next_routine == [str(installed + relativedelta(years=13))]
    first_day = today()
    replace_it_offline(tablet)
    verify_the_work(engineer)

    (order,) = orders(ctx)
    assert (order.kind, order.status, order.cost) == ("replacing", "verified", 14_500)
    assert [unit.serial for unit in position.units] == ["OLD-1", "NEW-1"]
    assert open_findings(ctx, position) == {}
    replaced = position.unit.installed
    assert first_day <= replaced <= today()
    yearly_again = [replaced + relativedelta(years=years) for years in (1, 2, 3, 4, 5, 7)]
    assert calendar(command, str(yearly_again[-1]))["routine"] == list(map(str, yearly_again))
    engineer.goto(f"/bearings/{position.id}")
    for text in ("NEW-1", "Not inspected", f"{yearly_again[0].day} {yearly_again[0]:%b %Y}"):
        reads(engineer, text)


def report_it_locked(tablet):
    tablet.take_offline("B1")
    tablet.set_offline()
    tablet.start("B1")
    tablet.record("P1 / 1", structure_temp_c=30, longitudinal_mm=2, locked=True, photo=photo(1))
    tablet.finish()
    tablet.set_offline(False)
    tablet.sync()


def approve_the_inspection(engineer):
    engineer.goto("/inbox")
    reads(engineer, "Immediate: locked in at B1 P1 / 1")
    follow(engineer, "Review")
    follow(engineer, "Routine,")
    reads(engineer, "Locked: Yes", "#readings")
    expect(engineer.locator("#readings img")).to_have_count(1)
    press(engineer, "Approve")
    reads(engineer, "Nothing awaits review")


def ask_the_manufacturer(engineer, finding_url):
    engineer.goto(finding_url)
    press(engineer, "Ask the manufacturer")
    engineer.get_by_label("Your question").fill("Can it be freed?")
    engineer.get_by_label("Another address").fill(MAKER)
    case_url = engineer.url
    press(engineer, "Send")
    reads(engineer, "Revoke")
    return case_url


def advise_a_replacement(maker, link):
    maker.goto(link)
    for text in ("Can it be freed?", "OLD-1", "found locked"):
        reads(maker, text, "body")
    maker.get_by_label("Name and company").fill("Support, Maker A")
    maker.get_by_label("Advice").fill("The sheet is torn. Replace the unit.")
    press(maker, "Send the reply")
    reads(maker, "Your reply has been received", "body")


def order_what_was_advised(engineer, case_url):
    engineer.goto(case_url)
    reads(engineer, "The sheet is torn.")
    follow(engineer, "Turn into a work order")
    engineer.locator("#kind").select_option("replacing")
    press(engineer, "Update the order")
    reads(engineer, "WO-1 Replacement")


def replace_it_offline(tablet):
    tablet.take_offline("B1")
    tablet.set_offline()
    tablet.open_bridge("B1")
    expect(tablet.row("WO-1 Freeing")).to_have_count(0)
    tablet.open_task("B1", "WO-1 Replacement")
    tablet.shows("The sheet is torn. Replace the unit.")
    nameplate = {"manufacturer": "Maker A", "serial": "NEW-1", "type": "spherical", "capacity_mm": 60}
    tablet.complete_task("B1", "WO-1 Replacement", nameplate | {"before": photo(2), "after": photo(3)})
    expect(tablet.outbox("queued")).to_have_count(1)
    tablet.set_offline(False)
    tablet.sync()
    tablet.shows("The new unit is in the register")


def verify_the_work(engineer):
    engineer.goto("/work-orders")
    follow(engineer, "Work to verify")
    follow(engineer, "WO-1 Replacement")
    follow(engineer, "Verify")
    expect(engineer.locator(".photo-sets img")).to_have_count(2)
    engineer.get_by_label("Cost", exact=True).fill("14500")
    press(engineer, "Verify")
    reads(engineer, "WO-1 is verified")


def test_a_returned_inspection_is_corrected_offline_and_only_that_value_changes(ctx, tablet, engineer):
    position, _ = (make_bearing(ctx, bearing=name) for name in "12")
    tablet.take_offline("B1")
    tablet.start("B1")
    tablet.record("P1 / 1", structure_temp_c=20, longitudinal_mm=35, height_mm=150, notes="Wet shelf")
    tablet.record("P1 / 2", structure_temp_c=20, longitudinal_mm=3)
    tablet.finish()
    tablet.sync()
    engineer.goto("/review")
    follow(engineer, "Routine,")
    review_url = engineer.url
    engineer.get_by_label("Comment").fill("Is it 35 mm or <b>3.5</b> mm?")
    press(engineer, "Return to the crew")
    reads(engineer, "returned to its crew")

    tablet.take_offline("B1")
    tablet.set_offline()
    engineer.goto(review_url)
    follow(engineer, "Correct")
    engineer.locator("#corrosion").select_option("surface")
    engineer.get_by_label("Reason for the correction").fill("Rust shows in the photo.")
    press(engineer, "Save the correction")
    reads(engineer, "The correction is saved")

    tablet.start_correction("B1")
    tablet.shows("Is it 35 mm or <b>3.5</b> mm?")
    tablet.record("P1 / 1", longitudinal_mm=3.5, sound=False)
    tablet.finish(answer="The point was left out.")
    tablet.set_offline(False)
    tablet.sync()
    tablet.shows("Someone else had corrected P1 / 1")

    engineer.goto(review_url)
    differences = ["Offset along: 35 mm → 3.5 mm", "Corrosion: None → Surface"]
    expect(engineer.locator("#corrections td:nth-child(2)")).to_have_text(differences)
    press(engineer, "Approve")
    reads(engineer, "is approved")
    assert list(open_findings(ctx, position)) == ["corrosion"]


def test_a_greasing_is_ticked_off_by_bearing_and_the_crew_hears_that_it_was_cancelled(ctx, tablet, engineer):
    installed = (today() - relativedelta(years=3)).isoformat()
    done, left = (make_bearing(ctx, bearing=name, installed=installed, **ROCKER) for name in "12")
    tablet.take_offline("B1")
    tablet.set_offline()
    answers = {f"unit_{left.unit.id}": False, "before": photo(1), "after": photo(2)}
    tablet.complete_task("B1", "WO-1 Greasing", answers)
    engineer.goto("/work-orders/1/cancel")
    engineer.get_by_label("Reason").fill("No traffic block this month.")
    press(engineer, "Cancel the order")
    reads(engineer, "The order is cancelled")
    tablet.set_offline(False)
    tablet.sync()
    tablet.shows("WO-1 had been cancelled. Your report is kept")

    engineer.reload()
    press(engineer, "Accept as the completion")
    follow(engineer, "Verify")
    reads(engineer, "Not ticked: Done on P1 / 2")
    press(engineer, "Verify")
    reads(engineer, "WO-1 is verified")
    assert [(order.status, order.unit_ids) for order in orders(ctx)] == [
        ("verified", [done.unit.id, left.unit.id]),
        ("open", [left.unit.id]),
    ]
