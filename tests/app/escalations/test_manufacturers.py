"""Makers' names, their warranties, and the rest of a lot."""

import pytest

from app.register.bearings import set_bearing_retired
from app.register.names import lot_key, name_key
from tests.support.fleet import inspect, make_bearing


@pytest.mark.parametrize(
    ("key", "one", "other", "same"),
    [
        (name_key, "M/s. Éclair & Sons (P) Ltd.", "ECLAIR AND SONS", True),
        (name_key, "Appuis S.A.", "appuis", True),
        (name_key, "Maker A", "Maker B", False),
        (name_key, "सेतु", "सीता", False),
        (lot_key, "L-12/3", "l12 3", True),
        (lot_key, "L-12/3", "L-1/23", False),
    ],
)
def test_spellings_of_one_name_or_lot_match_and_others_do_not(key, one, other, same):
    assert (key(one) == key(other)) is same


def test_a_name_stands_for_one_manufacturer_who_adopts_earlier_cases(desk, case):
    assert desk.get("manufacturers/unknown") == {"names": ["Maker A"]}
    maker = desk.post("manufacturers", name="Merged Works", aliases="Maker A Ltd\nMaker Z")
    assert desk.case(case)["manufacturer_id"] == maker["id"]
    assert desk.get("manufacturers/unknown") == {"names": []}
    assert "Merged Works" in desk.post("manufacturers", 422, name="maker z")["message"]
    assert desk.client.delete(f"/api/v1/manufacturers/{maker['id']}").status_code == 409


def test_the_second_editor_of_a_contact_is_told_and_loses_nothing(desk, web):
    maker = desk.post("manufacturers", name="Maker A")
    contact = desk.post(f"manufacturers/{maker['id']}/contacts", name="Support", phone="100")
    url, form = f"/manufacturers/contacts/{contact['id']}/edit", {"name": "Support", "version": 1}
    assert web("admin").submit(url, {**form, "phone": "555 01"}).status_code == 302
    second = web("engineer").submit(url, {**form, "phone": "555 02"})
    assert (second.status_code, "555 01" in second.text, "555 02" in second.text) == (409, True, True)
    assert desk.client.delete(f"/api/v1/manufacturer-contacts/{contact['id']}").status_code == 204
    assert desk.client.delete(f"/api/v1/manufacturers/{maker['id']}").status_code == 204


def test_a_unit_has_the_longest_warranty_that_applies_to_it(ctx, desk, position):
    """The unit was installed on 10 March 2020."""
    make_bearing(ctx, "B2")
    url = f"manufacturers/{desk.post('manufacturers', name='Maker A')['id']}/warranties"
    assert "years" in desk.post(url, 422, reference="Endless")["errors"]
    for terms, last_day in (
        ({"ends_on": "2020-03-09"}, None),
        ({"years": 5}, "2025-03-09"),
        ({"years": 30, "lot": "L-13"}, "2025-03-09"),
        ({"years": 30, "bridge": "B2"}, "2025-03-09"),
        ({"years": 30, "bridge": "B1", "lot": "l 12", "ends_on": "2031-01-01"}, "2031-01-01"),
    ):
        desk.post(url, reference="W", **terms)
        assert desk.get(f"bearings/{position.id}/warranty")["last_day"] == last_day


def test_the_rest_of_a_lot_is_found_across_the_fleet_and_inspected_once(ctx, desk, case):
    desk.post("manufacturers", name="Maker A", aliases="Old Works")
    same = make_bearing(ctx, "B2", manufacturer="MAKER A LTD", lot="l12")
    worse = make_bearing(ctx, "B3", manufacturer="Old Works", lot="L-12")
    inspect(ctx, worse, locked=True)
    for number, (maker, lot) in enumerate((("Maker B", "L-12"), ("Maker A", "L-120"), ("Maker A", None))):
        make_bearing(ctx, "B2", bearing=f"other {number}", manufacturer=maker, lot=lot)
    retired = make_bearing(ctx, "B4", manufacturer="Maker A", lot="L-12")
    set_bearing_retired(ctx, retired.id, retired=True, reason="Span removed.")
    ctx.session.commit()
    assert [each["position_id"] for each in desk.get(f"escalations/{case}/lot")["items"]] == [
        worse.id,
        same.id,
    ]

    desk.step(case, "lot/inspect")
    assert "already been raised" in desk.step(case, "lot/inspect", 409)["message"]
    duties = {each["bridge"]: each["unit_ids"] for each in desk.get("duties?kind=special")["items"]}
    assert duties == {"B2": [same.unit.id], "B3": [worse.unit.id]}


def test_units_with_no_recorded_lot_are_not_one_lot(ctx, desk):
    first, _ = (make_bearing(ctx, bearing=name, manufacturer="Maker A") for name in "12")
    case = desk.post("escalations", position_id=first.id)["id"]
    assert desk.get(f"escalations/{case}/lot")["items"] == []
    desk.step(case, "lot/inspect", 409)
