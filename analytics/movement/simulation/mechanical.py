"""A second simulator, built another way so that the diagnosis cannot lean on the first.

Nothing is drawn as a share of the free movement. A deck follows the weather with a lag, and pushes a
bearing with friction that stands on a flexible pier; faults are changes to that mechanism. Designs are
tighter than in the first, bridges lie in both hemispheres, and creep follows the shape of a power law.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import UTC, date, datetime, time, timedelta
from random import Random

from analytics.bearing import Bearing, Reading
from analytics.movement.simulation.trial import Fault, Trial


@dataclass(frozen=True, slots=True)
class _Deck:
    alpha_per_c: float
    # How much of the day's swing, and of a spell of weather, gets into the deck.
    daily_gain: float
    spell_gain: float
    lag_days: float
    sun_c: float
    creep_mm_per_m: float


_DECKS = {
    "steel": _Deck(12e-6, 1.2, 1.0, 0, 4.0, 0.0),
    "composite": _Deck(11e-6, 0.75, 0.8, 4, 2.5, 0.05),
    "concrete": _Deck(10e-6, 0.35, 0.6, 12, 1.0, 0.3),
}


@dataclass(frozen=True, slots=True)
class _Site:
    mean_c: float
    # Half of the swing of the year, and of the day.
    yearly_c: float
    daily_c: float
    coldest_day: int

    def season_c(self, moment: datetime, lag_days: float = 0.0) -> float:
        turn = (moment.timetuple().tm_yday - self.coldest_day - lag_days) / 365.25
        return self.mean_c - self.yearly_c * math.cos(math.tau * turn)


@dataclass(slots=True)
class _Mechanism:
    """The bearing slips only once the pier has bent far enough to overcome friction."""

    give_mm: float
    slide_mm: float = 0.0

    def push_to(self, deck_mm: float) -> None:
        self.slide_mm = min(max(self.slide_mm, deck_mm - self.give_mm), deck_mm + self.give_mm)


def simulate(fault: Fault, trial: Trial, chance: Random) -> tuple[Bearing, list[Reading]]:
    site = _Site(chance.uniform(5, 27), chance.uniform(7, 15), chance.uniform(3, 7), chance.choice((18, 200)))
    bearing = _design(site, trial, chance)
    deck = _DECKS[bearing.deck or ""]
    visits = list(_visits(fault, site, bearing.installed, trial, chance))
    weather = [_temperatures(site, deck, moment, chance) for moment in visits]
    offsets = _offsets(fault, bearing, site, visits, [deck_c for _, deck_c in weather], chance)
    has_thermometer, step_mm = chance.random() < 0.3, chance.choice((0.5, 1.0))
    readings = []
    for moment, (air_c, deck_c), offset in zip(visits, weather, offsets, strict=True):
        # Now and then the scale is read askew.
        read = step_mm * round((offset + chance.gauss(0, 2.5 if chance.random() < 0.04 else 0.9)) / step_mm)
        if chance.random() < trial.mistyped:
            read = chance.choice((-read, 10 * read, read / 10))
        measured_c = round(deck_c + chance.gauss(0, 1.5)) if has_thermometer else None
        readings.append(
            Reading(observed_at=moment, air_temp_c=air_c, structure_temp_c=measured_c, longitudinal_mm=read)
        )
    return bearing, readings


def _design(site: _Site, trial: Trial, chance: Random) -> Bearing:
    name, length_m = chance.choice(tuple(_DECKS)), round(chance.uniform(*trial.length_m))
    deck = _DECKS[name]
    reach_c = round(site.yearly_c + deck.daily_gain * site.daily_c + deck.sun_c + 14)
    creep_mm = -round(deck.creep_mm_per_m * length_m * chance.uniform(0.6, 1.4))
    reversible_mm = math.ceil(1200 * deck.alpha_per_c * length_m * reach_c + 5)
    return Bearing(
        type=chance.choice(("pot", "roller", "rocker", "disc")),
        fixity=chance.choice(("guided", "free")),
        installed=date(2008, 1, 1) + timedelta(days=chance.randrange(1000)),
        deck=name,
        expansion_length_m=length_m,
        reference_temp_c=round(site.mean_c),
        min_temp_c=round(site.mean_c) - reach_c,
        max_temp_c=round(site.mean_c) + reach_c,
        irreversible_mm=creep_mm or None,
        reversible_mm=reversible_mm,
        capacity_mm=reversible_mm - creep_mm + 20,
    )


def _visits(fault: Fault, site: _Site, installed: date, trial: Trial, chance: Random) -> Iterator[datetime]:
    """Winter mornings and summer afternoons, up to a month from the peak."""
    seasons = [chance.choice((0, 183))] * 2 if fault == Fault.ONE_SEASON else [0, 183]
    for year in trial.years:
        start = datetime.combine(installed, time(), UTC) + timedelta(days=round(365.25 * (year - 0.5)))
        waits = [((site.coldest_day + days - start.timetuple().tm_yday) % 365, days) for days in seasons]
        yield from sorted(
            start + timedelta(days=wait + chance.randint(-30, 30), hours=15 if days else 6)
            for wait, days in waits
        )


def _temperatures(site: _Site, deck: _Deck, moment: datetime, chance: Random) -> tuple[float, float]:
    """The air as the crew reads it, and the deck as it is."""
    is_afternoon = moment.hour > 12
    day_c, spell_c = site.daily_c * chance.uniform(0.5, 1.3) * (1 if is_afternoon else -1), chance.gauss(0, 3)
    deck_c = site.season_c(moment, deck.lag_days) + deck.daily_gain * day_c + deck.spell_gain * spell_c
    deck_c += is_afternoon * deck.sun_c * chance.random()
    return round(site.season_c(moment) + day_c + spell_c + chance.gauss(0, 2.8), 1), deck_c


def _offsets(
    fault: Fault, bearing: Bearing, site: _Site, visits: list[datetime], temps: list[float], chance: Random
) -> Iterator[float]:
    ages = [(moment.date() - bearing.installed).days / 365.25 for moment in visits]
    length_mm = 1000 * (bearing.expansion_length_m or 0)
    mm_per_c = length_mm * _DECKS[bearing.deck or ""].alpha_per_c * chance.gauss(1, 0.05)
    creep_mm = (bearing.irreversible_mm or 0) * chance.lognormvariate(0, 0.25)
    creep_years, creep_power = chance.uniform(1, 6), chance.uniform(0.4, 1)
    # Longer decks stand on taller piers, which bend further before the bearing slips.
    mechanism = _Mechanism(give_mm=chance.uniform(0.1, 0.5) + length_mm * chance.uniform(0, 2e-5))
    setting_mm = chance.uniform(-6, 6)
    # A restricted bearing is a spring, twice as stiff as its pier.
    stiffness = chance.uniform(1.7, 2.3) if fault == Fault.RESTRICTED else 0.0
    # A late seizure comes in the year or two before the last two pairs of readings.
    lately = ages[max(len(ages) - 4, 0)] - chance.uniform(0.05, 1.5)
    seizes_at = {Fault.SEIZED: 0.0, Fault.SEIZED_LATELY: lately}.get(fault, math.inf)
    walks_from = {Fault.RATCHETING: 0.0, Fault.RATCHETING_LATELY: ages[-1] * chance.uniform(0.3, 0.55)}
    step_mm = chance.choice((-1, 1)) * chance.uniform(2, 5)
    # The bearing gains one uneven step in each yearly cycle.
    steps = [(year + chance.random(), step_mm * chance.uniform(0.6, 1.4)) for year in range(12)]

    def deck_mm(age: float, deck_c: float) -> float:
        shortening = creep_mm * math.pow(age / (age + creep_years), creep_power)
        return (mm_per_c * (deck_c - site.mean_c) + shortening) / (1 + stiffness)

    for age, deck_c in zip(ages, temps, strict=True):
        if age < seizes_at:
            # The days before the visit were milder, or more extreme.
            mechanism.push_to(deck_mm(age, deck_c + chance.gauss(0, 4) - 0.3 * (deck_c - site.mean_c)))
        elif mechanism.give_mm < math.inf:
            mechanism.push_to(deck_mm(max(seizes_at, 0), site.mean_c + site.yearly_c * chance.uniform(-1, 1)))
            mechanism.give_mm = math.inf
        mechanism.push_to(deck_mm(age, deck_c))
        walked_mm = sum(size for at, size in steps if walks_from.get(fault, math.inf) <= at < age)
        yield setting_mm + mechanism.slide_mm + walked_mm
