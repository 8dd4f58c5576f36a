import pytest

from app.register.bridges import set_bridge_retired
from app.reports.fleet import fleet_content
from tests.support.fleet import SOUND, inspect, make_bearing, make_bridge

TYPED = '#panic("x") *not bold* $x$ ] <a> @b'


@pytest.mark.sqlite_only
def test_the_command_writes_the_latest_inspection_as_a_draft_with_text_as_typed(
    ctx, command, tmp_path, text_of
):
    make_bridge(ctx, name="Hérault कमल नगर")
    position = make_bearing(ctx)
    answers = {"gap_1_mm": 2.5}
    inspect(ctx, position, "2022-03-10T15:00", longitudinal_mm=51, notes=TYPED, answers=answers)
    inspect(ctx, position, "2022-03-10T09:00", **SOUND, notes="Earlier, but sent later")
    assert command("report", "B1", "--out", tmp_path / "r.pdf").exit_code == 0
    text = text_of((tmp_path / "r.pdf").read_bytes())
    wanted = (TYPED, "Hérault कमल नगर", "Draft", "Capacity exceeded", "IRC:83 Part IV 5.3", "Gap 1: 2.5 mm")
    assert [part for part in wanted if part not in text] == []
    assert "sent later" not in text


@pytest.mark.sqlite_only
@pytest.mark.parametrize(
    ("arguments", "out", "message"),
    [
        (["B9"], "r.pdf", "There is no bridge B9"),
        (["B2"], "r.pdf", "no inspection"),
        ([], "r.pdf", "Name a bridge"),
        (["--region", "Mars"], "r.pdf", "region Mars"),
        (["B1"], "absent/r.pdf", "cannot be written"),
        (["B1"], "readings.csv", "left as it is"),
    ],
)
def test_the_command_names_what_is_wrong(ctx, command, tmp_path, arguments, out, message):
    inspect(ctx, make_bearing(ctx), **SOUND)
    make_bridge(ctx, "B2")
    (tmp_path / "readings.csv").write_text("precious")
    result = command("report", *arguments, "--out", tmp_path / out)
    assert (result.exit_code, message in result.output) == (2, True)


@pytest.mark.sqlite_only
def test_a_visit_that_reached_nothing_prints_no_all_clear(ctx, api, text_of):
    inspection = inspect(ctx, make_bearing(ctx, bridge='पुल "7"/a'), not_reached="Flood")
    answer = api("viewer").get(f"/api/v1/inspections/{inspection.uuid}/report.pdf")
    text = text_of(answer.data)
    assert (answer.mimetype, "/" in answer.headers["Content-Disposition"]) == ("application/pdf", False)
    assert "0 of 1 bearing were inspected" in text
    assert "Not reached: Flood" in text
    assert "call for no action" not in text
    assert "found a fault" not in text


def test_the_fleet_summary_counts_bearings_in_service_by_region(ctx):
    for code, region in (("N1", "North"), ("N2", "North"), ("S1", "South"), ("OLD", "South")):
        make_bridge(ctx, code, region=region)
    inspect(ctx, make_bearing(ctx, "N1"), locked=True)
    make_bearing(ctx, "N1", bearing="2", type="pot")
    inspect(ctx, make_bearing(ctx, "S1"), **SOUND)
    old = inspect(ctx, make_bearing(ctx, "OLD"), locked=True).bridge
    set_bridge_retired(ctx, old.id, retired=True, reason="Demolished")
    whole, south = fleet_content(ctx), fleet_content(ctx, "South")
    names = ("bridges", "with_bearings", "bearings", "repair_or_replace", "none", "not_inspected")
    assert [whole["totals"][name] for name in names] == [3, 2, 3, 1, 1, 1]
    assert [(row["name"], row["bearings"]) for row in whole["types"]] == [("Spherical", 2), ("Pot", 1)]
    assert (
        [row["bridge"] for row in whole["immediate"]] == [row["bridge"] for row in whole["worst"]] == ["N1"]
    )
    assert (south["totals"]["bearings"], south["immediate_count"], south["worst"]) == (1, 0, [])
    assert {row["bridge"] for row in south["overdue"]} == {"S1"}


@pytest.mark.sqlite_only
def test_the_fleet_summary_prints_for_an_empty_fleet_and_a_full_one(ctx, web, text_of):
    assert "0 bridges in service" in text_of(web("viewer").get("/reports/fleet.pdf").data)
    inspect(ctx, make_bearing(ctx), locked=True)
    assert "found locked" in text_of(web("viewer").get("/reports/fleet.pdf?region=").data)
