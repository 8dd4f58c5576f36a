"""Where a bearing should stand at a given temperature. It prompts a second look; no finding rests on it."""

from collections.abc import Mapping
from typing import Any

from analytics.bearing import Bearing
from analytics.movement.expectation import expectation_of

# House values: the room left for setting and reading, and for the deck's true temperature.
_SLACK_MM = 3.0
_SLACK_C = 5.0


def expectation(bearing: Bearing, last: Mapping[str, Any] | None) -> dict[str, float] | None:
    """The range at `at_c`, and how it shifts with temperature. `last` is the last offset along."""
    preset = bearing.preset_mm or 0.0
    if not bearing.moves_along:
        return {"at_c": 0.0, "mm_per_c": 0.0, "low": preset - _SLACK_MM, "high": preset + _SLACK_MM}
    if bearing.expansion_length_m is None:
        return None
    if bearing.reference_temp_c is not None:
        at_c, ends = bearing.reference_temp_c, (preset, preset + (bearing.irreversible_mm or 0.0))
    elif last and last["temperature_c"] is not None:
        at_c, ends = last["temperature_c"], (last["value"], last["value"])
    else:
        return None
    rate = expectation_of(bearing).mm_per_c
    slack = _SLACK_MM + _SLACK_C * rate
    return {"at_c": at_c, "mm_per_c": rate, "low": min(ends) - slack, "high": max(ends) + slack}
