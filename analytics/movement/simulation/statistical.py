"""A simulator that draws each effect from a range, and adds them up. It shares no code with the diagnosis."""

import math
from collections.abc import Callable
from datetime import UTC, date, datetime, timedelta
from random import Random

from analytics.bearing import Bearing, Reading
from analytics.movement.simulation.trial import Fault, Trial

# Pairs are the ends of a uniform range. The span is from a winter morning's air to a summer afternoon's.
_CLIMATE_SPAN_C = (18, 38)
_WEATHER_C = 3.0
_AIR_ERROR_C = 3.0
# The chance that a crew measures the structure: for all of a bearing's readings, or for each anew.
_ALWAYS_STRUCTURE = 0.25
_SOMETIMES_STRUCTURE = 0.25
_PIER_FLEX = (0.0, 0.2)
_STICK_SLIP_MM = (0.0, 1.0)
_SCALE_ERROR_MM = 0.8
_SETTING_ERROR_MM = 3.0
_CREEP_OF_DESIGN = (0.5, 1.5)
_ALPHA_PER_C = {"steel": (11.7e-6, 12e-6), "composite": (10.5e-6, 12e-6), "concrete": (9e-6, 12e-6)}
_DECK_SWING = {"steel": (1.0, 1.25), "composite": (0.85, 1.1), "concrete": (0.7, 0.95)}
_CREEP_MM_PER_M = {"steel": (0.0, 0.0), "composite": (0.0, 0.08), "concrete": (0.15, 0.45)}
# Shares of the final creep by age in years, each with a pace from 0 (quick) to 1 (slow).
_CREEP_LAWS: tuple[Callable[[float, float], float], ...] = (
    lambda age, pace: 1 - math.exp(-age / (1.5 + 6.5 * pace)),
    lambda age, pace: age / (age + 0.5 + 3.5 * pace),
    lambda age, pace: math.log1p(age) / math.log1p(15 + 35 * pace),
    lambda age, pace: math.sqrt(age / (age + 1 + 9 * pace)),
)


def simulate(fault: Fault, trial: Trial, chance: Random) -> tuple[Bearing, list[Reading]]:
    mean_c, span_c = chance.uniform(8, 26), chance.uniform(*_CLIMATE_SPAN_C)
    bearing = _design(trial, mean_c, span_c, chance)
    deck = bearing.deck or ""
    swing = chance.uniform(*_DECK_SWING[deck])
    position = _behaviour(fault, bearing, trial, mean_c, swing * span_c, chance)
    habit = chance.random()
    sometimes = 0.5 if habit < _ALWAYS_STRUCTURE + _SOMETIMES_STRUCTURE else 0.0
    structure_chance = 1.0 if habit < _ALWAYS_STRUCTURE else sometimes
    readings = []
    for at, side in _visits(fault, bearing.installed, trial.years, chance):
        air_c = mean_c + side * span_c / 2 + chance.gauss(0, _WEATHER_C)
        deck_c = mean_c + swing * (air_c - mean_c) + chance.gauss(0, _AIR_ERROR_C)
        age = (at.date() - bearing.installed).days / 365.25
        offset = float(round(position(age, deck_c, side) + chance.gauss(0, _SCALE_ERROR_MM)))
        if chance.random() < trial.mistyped:
            offset *= chance.choice((-1, -1, 10, 0.1))
        measured_c = round(deck_c + chance.gauss(0, 1), 1) if chance.random() < structure_chance else None
        readings.append(
            Reading(
                observed_at=at, air_temp_c=round(air_c), structure_temp_c=measured_c, longitudinal_mm=offset
            )
        )
    return bearing, readings


def _design(trial: Trial, mean_c: float, span_c: float, chance: Random) -> Bearing:
    deck, length_m = chance.choice(tuple(_DECK_SWING)), chance.uniform(*trial.length_m)
    reach_c = _DECK_SWING[deck][1] * span_c / 2 + 18
    creep_mm = -round(length_m * chance.uniform(*_CREEP_MM_PER_M[deck]))
    reversible_mm = math.ceil(0.012 * length_m * (reach_c + 5) + 8)
    return Bearing(
        type="spherical",
        fixity="guided",
        installed=date(2010, 1, 1) + timedelta(days=chance.randrange(360)),
        deck=deck,
        expansion_length_m=round(length_m, 1),
        reference_temp_c=round(mean_c + chance.uniform(-5, 5)),
        preset_mm=-round(creep_mm / 2) * chance.randrange(2),
        min_temp_c=round(mean_c - reach_c),
        max_temp_c=round(mean_c + reach_c),
        irreversible_mm=creep_mm,
        reversible_mm=reversible_mm,
        capacity_mm=reversible_mm - creep_mm + 25,
    )


def _visits(
    fault: Fault, installed: date, years: tuple[int, ...], chance: Random
) -> list[tuple[datetime, int]]:
    """Each visit's time, with -1 for winter and +1 for summer."""
    only = chance.choice((-1, 1)) if fault == Fault.ONE_SEASON else 0
    visits = []
    for year in years:
        for side, shift_days in ((only, -12), (only, 12)) if only else ((-1, 0), (1, 0)):
            peak = datetime(installed.year + year, *((1, 20, 6) if side < 0 else (7, 20, 15)), tzinfo=UTC)
            visits.append((peak + timedelta(days=shift_days + chance.randint(-10, 10)), side))
    return visits


def _behaviour(
    fault: Fault, bearing: Bearing, trial: Trial, mean_c: float, swing_c: float, chance: Random
) -> Callable[[float, float, int], float]:
    """The true position, by age, deck temperature and season."""
    mm_per_c = 1000 * chance.uniform(*_ALPHA_PER_C[bearing.deck or ""]) * (bearing.expansion_length_m or 0)
    mm_per_c *= 1 - chance.uniform(*_PIER_FLEX)
    set_mm = (bearing.preset_mm or 0) + chance.gauss(0, _SETTING_ERROR_MM)
    set_c = (bearing.reference_temp_c or 0) + chance.gauss(0, 2)
    law, pace = chance.choice(_CREEP_LAWS), chance.random()
    creep_mm = (bearing.irreversible_mm or 0) * chance.uniform(*_CREEP_OF_DESIGN)
    stick_mm = chance.uniform(*_STICK_SLIP_MM)
    share = chance.uniform(0.28, 0.38) if fault == Fault.RESTRICTED else 1.0
    creep_mm *= chance.choice((share, 1.0))
    years = trial.years
    # The age at the New Year that starts the last two inspection years.
    lately = years[max(len(years) - 2, 0)] - bearing.installed.timetuple().tm_yday / 365.25
    seized_at = {Fault.SEIZED: 0.0, Fault.SEIZED_LATELY: lately * chance.uniform(0.5, 1)}.get(fault, math.inf)
    seized_c, play = mean_c + swing_c * chance.uniform(-0.5, 0.5), chance.uniform(0, 0.06)
    ratchets = fault in (Fault.RATCHETING, Fault.RATCHETING_LATELY)
    rate = chance.choice((-1, 1)) * chance.uniform(2, 5) * ratchets
    onset = years[-1] * chance.uniform(0.3, 0.55) * (fault == Fault.RATCHETING_LATELY)

    def free(age: float, deck_c: float) -> float:
        thermal_mm = share * mm_per_c * (deck_c - set_c)
        return set_mm + thermal_mm + creep_mm * law(age, pace) + rate * max(age - onset, 0)

    def position(age: float, deck_c: float, side: int) -> float:
        if age >= seized_at:
            return free(seized_at, seized_c) + play * mm_per_c * (deck_c - seized_c)
        # Friction mostly holds a bearing back from the season's extreme.
        return free(age, deck_c) - side * stick_mm * chance.uniform(-0.5, 1)

    return position
