from datetime import date

import pytest

from analytics.bearing import Bearing
from analytics.checklist import answer_errors, traits
from analytics.checklist.questions import merge_forms, questions
from app.inspections.schemas import ValuesSchema
from tests.mobile_forms.test_rules import QUESTIONS

EVERY_BEARING = {"anchors", "bedding", "debris", "water"}
SLIDING = {"gap_1_mm", "gap_2_mm", "gap_3_mm", "gap_4_mm", "scoring", "dust_seals", "clamps"}
PAD = {"pad_position", "pad_shear", "bulging", "cracks", "separation", "lift_off"}
ROLLING = {"tilt_deg", "flats", "tooth_bars", "grease"}


@pytest.mark.parametrize(
    ("design", "asked"),
    [
        ({"type": "elastomeric"}, PAD),
        ({"type": "pot", "fixity": "fixed"}, {"extrusion", "pot_seals", "clamps"}),
        ({"type": "pot"}, {"extrusion", "pot_seals"} | SLIDING),
        ({"type": "spherical"}, SLIDING),
        ({"type": "sliding", "sliding_material": "PTFE"}, SLIDING),
        ({"type": "rocker"}, ROLLING),
        ({"type": "roller", "oil_bath": True}, ROLLING | {"oil_level"}),
        ({"type": "stu"}, {"leaks", "stroke_left_mm", "rod_cover"}),
        ({"type": "isolator"}, PAD | {"residual_offset_mm"}),
    ],
)
def test_the_questions_fit_the_bearing(design, asked):
    own = traits(Bearing(**{"fixity": "free", "installed": date(2020, 1, 1), **design}))
    found = {name for name, question in questions().items() if question.is_asked_of(own)}
    assert found == asked | EVERY_BEARING


def test_the_tablet_takes_no_number_that_the_server_refuses():
    for question in (each for each in QUESTIONS if each["kind"] == "number"):
        check = ValuesSchema().validate if question.get("column") else answer_errors
        assert [check({question["name"]: question[end]}) for end in ("low", "high")] == [{}, {}]


def test_a_new_version_keeps_the_answers_of_the_old():
    def form(version, *asked):
        return {"version": version, "sections": [{"questions": [{"label": "Q", **each} for each in asked]}]}

    old = form(
        1, {"name": "a", "options": [{"value": "x"}]}, {"name": "b", "low": 0, "high": 9}, {"name": "c"}
    )
    new = form(2, {"name": "a", "options": [{"value": "y"}]}, {"name": "b", "low": 2, "high": 5})
    merged = merge_forms([new, old])
    assert (list(merged["a"].options), merged["b"].low, merged["b"].high) == (["x", "y"], 0, 9)
    assert [merged[name].is_asked_of([]) for name in "abc"] == [True, True, False]


@pytest.mark.parametrize(
    "answers", [{"colour": "red"}, {"water": "damp"}, {"water": 1}, {"gap_1_mm": "2"}, {"tilt_deg": 91}]
)
def test_an_answer_that_no_form_could_give_is_named(answers):
    assert list(answer_errors(answers)) == list(answers)
