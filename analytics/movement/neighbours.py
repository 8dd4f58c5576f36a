"""Bearings on one support line carry one deck, so they should travel alike."""

from collections.abc import Mapping
from statistics import median
from typing import Any

from analytics.movement.result import State
from analytics.movement.wording import travel_words

# House rule: travel differs when it is under this share of the other, and the intervals do not meet.
_ALIKE_SHARE = 0.65
_HELD = (State.SEIZED, State.RESTRICTED)


def compare_neighbours(movements: Mapping[str, Mapping[str, Any]]) -> dict[str, dict[str, Any]]:
    """From each bearing's `Movement.as_json()`, by name. One that cannot be compared is left out."""
    measured = {name: each for name, each in movements.items() if each.get("span_c")}
    if len(measured) < 2:
        return {}
    return {
        name: _compare(own, [each for other, each in measured.items() if other != name])
        for name, own in measured.items()
    }


def _compare(own: Mapping[str, Any], others: list[Mapping[str, Any]]) -> dict[str, Any]:
    mine, low, high = own["travel_mm"]
    scaled = [[mm * _scale(own, other) for mm in other["travel_mm"]] for other in others]
    theirs, their_low, their_high = (median(values) for values in zip(*scaled, strict=True))
    who = "its neighbour" if len(others) == 1 else f"its {len(others)} neighbours"
    moved = f"Like for like, {who} moved {travel_words(theirs)} where this one moved {travel_words(mine)}"
    if own["state"] in _HELD and all(other["state"] in _HELD for other in others):
        verdict, meaning = "all_held", "the whole line is held, so look also at the joint and the pier"
    elif mine < _ALIKE_SHARE * theirs and high < their_low:
        verdict, meaning = "moves_less", "it lags behind, so the fault is likely its own"
    elif theirs < _ALIKE_SHARE * mine and their_high < low:
        verdict, meaning = "moves_more", "the deck may be twisting about a bearing that is held"
    else:
        verdict, meaning = "alike", "their travel is alike"
    drifting = [other["drift_mm_per_year"][0] for other in others if "drift_mm_per_year" in other]
    if rate := own.get("drift_mm_per_year"):
        if sum(other * rate[0] > 0 for other in drifting) == len(others):
            meaning += "; all drift the same way, so the support or the deck may be moving"
        elif not drifting:
            meaning += "; only this one drifts"
    summary = f"{moved}: {meaning}."
    return {"count": len(others), "travel_mm": round(theirs, 1), "verdict": verdict, "summary": summary}


def _scale(own: Mapping[str, Any], other: Mapping[str, Any]) -> float:
    """A pier may carry the ends of two decks, and its bearings may have been read on different days."""
    name = "expected_mm" if own.get("expected_mm") and other.get("expected_mm") else "span_c"
    return float(own[name] / other[name])
