"""One bearing's movement history, from its readings to its findings."""

from collections.abc import Sequence
from datetime import datetime

from analytics.bearing import Bearing, Reading
from analytics.findings import amount
from analytics.movement.expectation import expectation_of
from analytics.movement.forecast import REACH_YEARS, forecast_gap, forecast_travel
from analytics.movement.model import Model
from analytics.movement.phases import Phases, fit_phases
from analytics.movement.result import Fitted, Movement, Rotation, State, Travel, estimate
from analytics.movement.series import Point, Sides, sides_of, usable_points
from analytics.movement.thresholds import MovementThresholds
from analytics.movement.trend import find_trend
from analytics.movement.verdict import judge, span_is_enough
from analytics.movement.wording import findings_of, summary_of, travel_clause

_PRIORITY = {"capacity_forecast": 400, "seized": 300, "drift": 200, "restricted": 100}


def diagnose(
    bearing: Bearing,
    readings: Sequence[Reading],
    house: MovementThresholds,
    baseline: datetime | None = None,
    *,
    keep_fit: bool = False,
) -> Movement:
    """Readings come oldest first. Those before `baseline` say nothing about how the bearing moves now.

    The fit is large, so it is kept only for a caller that will draw it.
    """
    since = [reading for reading in readings if reading.observed_at >= baseline] if baseline else readings
    if not bearing.moves_along:
        movement = Movement(State.NOT_APPLICABLE, "It is held along the bridge, so no travel is expected.")
    elif len(points := usable_points(since, bearing.installed)) < 2:
        movement = _too_few(points, house, after_baseline=len(since) < len(readings))
    else:
        movement = _from_points(bearing, points, house, trusts_preset=len(since) == len(readings))
    if not keep_fit:
        movement.fitted = None
    movement.rotation = _rotation(bearing, since, house)
    movement.gap_used_up = forecast_gap(bearing, readings)
    movement.priority = _priority(movement, readings)
    return movement


def _too_few(points: list[Point], house: MovementThresholds, *, after_baseline: bool) -> Movement:
    how_many = "only one reading" if points else "no reading"
    doubt = f"it has {how_many} of offset and temperature{' since its new baseline' * after_baseline}"
    if points:
        advice = (
            f"Read it in the opposite season, at least {amount(2 * house.least_span_c, 0)} °C away from "
            f"{amount(points[0].temp_c, 0)} °C, with the structure's temperature."
        )
    else:
        advice = "Take a peak-winter and a peak-summer reading, with the structure's temperature."
    movement = Movement(State.UNDETERMINED, "", advice, readings=len(points))
    movement.summary = summary_of(movement, None, doubt)
    return movement


def _from_points(
    bearing: Bearing, points: list[Point], house: MovementThresholds, *, trusts_preset: bool
) -> Movement:
    sides, expected = sides_of(points), expectation_of(bearing)
    air_share = sum([point.from_air for point in points]) / len(points)
    is_wide = span_is_enough(air_share, sides, house.least_span_c)
    if expected.basis is None and is_wide:
        expected.mm_per_c = max(_early_slope(sides), expected.mm_per_c / 2)
    model = Model(bearing, expected, points, house, trusts_preset=trusts_preset and is_wide)
    phases = fit_phases(model, sides, may_change=is_wide)
    fit, earlier = phases.present, phases.earlier
    evidence = points
    if len(fit.kept) < len(points):
        evidence = [points[place] for place in fit.kept]
        sides = sides_of(evidence)
    verdict = judge(model, phases, sides)
    movement = Movement(verdict.state, "", verdict.next_reading, readings=len(points))
    movement.slips = [*(earlier.slips if earlier else ()), *fit.slips, *filter(None, [verdict.suspect])]
    clause = _describe_travel(bearing, movement, model, phases, sides) if is_wide and sides.warm else None
    if verdict.is_reversed:
        movement.fitted, drift = Fitted(model, fit, earlier), None
    else:
        is_held = verdict.state in (State.SEIZED, State.RESTRICTED)
        is_known = verdict.state != State.UNDETERMINED or (is_wide and expected.basis is None)
        trend = find_trend(model, fit, is_held=is_held, is_known=is_known)
        movement.fitted = Fitted(model, trend.fit if is_known else fit, earlier)
        movement.drift_is_checked, drift = trend.is_checked, trend.drift
        if drift:
            movement.drift_mm_per_year = estimate(drift.mm_per_year, drift.error)
        if verdict.state != State.SEIZED and (expected.basis or is_wide):
            movement.forecast = forecast_travel(bearing, model, trend)
    if movement.slips and movement.slips[-1].point is points[-1] and not movement.next_reading:
        movement.next_reading = "Its latest reading does not fit the others. Read it again soon."
    movement.summary = summary_of(movement, clause, verdict.doubt)
    movement.findings = findings_of(bearing, movement, drift, evidence, house)
    return movement


def _early_slope(sides: Sides) -> float:
    """The first few pairs' middle travel for each degree, as a yardstick where the design gives none."""
    pairs = zip(sides.cold[:3], sides.warm[:3], strict=False)
    slopes = sorted((warm.offset_mm - cold.offset_mm) / (warm.temp_c - cold.temp_c) for cold, warm in pairs)
    return min(slopes[len(slopes) // 2], 10.0)


def _describe_travel(bearing: Bearing, movement: Movement, model: Model, phases: Phases, sides: Sides) -> str:
    fit, expected_mm, is_known = phases.present, model.travel_mm(sides.span_c), bool(model.expected.basis)
    movement.travel = Travel(
        sides.span_c,
        {0.0: "structure", 1.0: "air"}.get(model.air_share, "mixed"),
        estimate(fit.response * expected_mm, fit.response_error * expected_mm),
        model.expected.mm_per_c * sides.span_c if is_known else None,
        expected_mm if is_known else None,
        estimate(fit.response, fit.response_error) if is_known and expected_mm else None,
    )
    movement.design_travel_mm = bearing.reversible_mm and 2 * bearing.reversible_mm
    if not phases.earlier:
        return travel_clause(movement.travel, None, None)
    movement.changed_at = model.points[fit.kept[0]].reading.observed_at
    return travel_clause(movement.travel, movement.changed_at, phases.earlier.response * expected_mm)


def _rotation(bearing: Bearing, readings: Sequence[Reading], house: MovementThresholds) -> Rotation | None:
    seen = [(r.rotation_rad, r.temperature_c) for r in readings if r.rotation_rad is not None]
    if not seen:
        return None
    rotation = Rotation(max([rad for rad, _ in seen], key=abs), None, bearing.design_rotation_rad)
    with_temp = [(temp, rad) for rad, temp in seen if temp is not None]
    if with_temp and (high := max(with_temp)[0]) - (low := min(with_temp)[0]) > house.least_span_c:
        cold = [rad for temp, rad in with_temp if temp <= (low + high) / 2]
        warm = [rad for temp, rad in with_temp if temp > (low + high) / 2]
        rotation.swing_rad = sum(warm) / len(warm) - sum(cold) / len(cold)
    return rotation


def _priority(movement: Movement, readings: Sequence[Reading]) -> int:
    """By the gravest finding, then by how soon something runs out. The unknown comes before the sound."""
    priority = max([_PRIORITY[finding.code] for finding in movement.findings], default=0)
    ends = (movement.gap_used_up, movement.forecast and movement.forecast.used_up)
    if years := [end.likely for end in ends if end and end.likely]:
        priority += max(REACH_YEARS - max(min(years) - readings[-1].observed_at.year, 0), 0)
    return priority + (movement.state == State.UNDETERMINED)
