"""The re-check of an installed bearing."""

import io
import json
from datetime import UTC, datetime

import pytest
import sqlalchemy as sa
from pypdf import PdfReader

from app.design.as_found import as_found, as_found_summary
from app.design.sheets import update_sheet
from app.inspections.decisions import set_excluded, start_baseline
from app.inspections.models import Observation
from tests.support.fleet import inspect


def measured(ctx, position):
    return {each.key: each.value for each in as_found(ctx, position.unit).measurements}


def test_it_takes_the_largest_movement_and_the_latest_gap(ctx, position, sheet):
    inspect(ctx, position, "2021-01-10T06:00", longitudinal_mm=-75, rotation_rad=-0.02, sliding_gap_mm=1.2)
    inspect(ctx, position, "2021-07-10T15:00", longitudinal_mm=20, rotation_rad=0.004, sliding_gap_mm=1.5)
    assert measured(ctx, position) == {
        "found_offset_mm": -75,
        "found_rotation_rad": -0.02,
        "found_gap_mm": 1.5,
    }
    assert {each.found.name for each in as_found(ctx, position.unit).gone} == {
        "Rotation with its allowance",
        "Travel along with its allowance",
        "Measured rotation against the design",
    }


def test_excluded_readings_and_those_before_a_reset_do_not_count(ctx, position, sheet):
    for when, offset in (("2021-01-10T06:00", -75), ("2022-01-10T06:00", -30), ("2022-07-10T15:00", 88)):
        inspect(ctx, position, when, longitudinal_mm=offset)
    start_baseline(ctx, position.unit.id, at=datetime(2021, 6, 1, tzinfo=UTC), kind="reset", reason="Reset")
    set_excluded(
        ctx, ctx.session.scalar(sa.select(sa.func.max(Observation.id))), excluded=True, reason="Misread"
    )
    assert measured(ctx, position) == {"found_offset_mm": -30}


def test_the_summary_bounds_the_force_of_a_locked_bearing(ctx, position, sheet):
    inspect(ctx, position, longitudinal_mm=-10, locked=True)
    summary = json.loads(json.dumps(as_found_summary(ctx, position.unit, "si")))
    # From −10 mm to the range's end at 35 mm, against 20 kN/mm.
    assert summary["force"][1].startswith("Upper bound of the force on the pier: 900\u00a0kN.")
    assert any("does not slip" in sentence for sentence in summary["force"])
    assert "202.3\u00a0kip" in as_found_summary(ctx, position.unit, "us")["force"][1]


def test_it_says_why_when_nothing_was_checked(ctx, position):
    assert as_found_summary(ctx, position.unit, "si")["notes"] == [
        "This bearing has no design sheet, so it cannot be re-checked as found."
    ]


def test_it_gives_no_all_clear_while_checks_are_unmade_or_fail(ctx, position, sheet):
    assert "nothing to re-check" in as_found(ctx, position.unit).why_not
    inspect(ctx, position, longitudinal_mm=5)
    update_sheet(ctx, sheet.id, {"bolt_edge_mm": None, "clearance_mm": 3})
    first = as_found_summary(ctx, position.unit, "si")["notes"][0]
    assert ("fail as designed too: 1" in first, "outside their scope: 1" in first) == (True, True)


@pytest.mark.sqlite_only
def test_the_page_the_pdf_and_the_api_show_the_margin_that_has_gone(ctx, position, sheet, web, api):
    inspect(ctx, position, longitudinal_mm=-75, locked=True)
    words, url = "Margins that have gone: Travel along with its allowance.", f"/bearings/{position.id}"
    page = web("viewer").get(f"{url}/as-found").text
    assert (words in page, "2200\u00a0kN" in page, words in web("viewer").get(url).text) == (True, True, True)
    assert (
        words in PdfReader(io.BytesIO(web("viewer").get(f"{url}/as-found.pdf").data)).pages[0].extract_text()
    )
    answer = api("viewer").get(f"/api/v1{url}/as-found").json
    assert [
        (each["designed"]["demand"], each["found"]["demand"])
        for each in answer["checks"]
        if each["margin_gone"]
    ] == [(83, 95)]
