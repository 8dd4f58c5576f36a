"""Histories whose right diagnosis is known by construction."""

from datetime import UTC, date, datetime

from analytics.bearing import Bearing, Reading

# Free movement: 12e-6 × 60,000 mm = 0.72 mm for each degree, so 21.6 mm from 0 °C to 30 °C.
MM_PER_C = 0.72
STEEL_DECK = {
    "type": "pot",
    "fixity": "guided",
    "deck": "steel",
    "expansion_length_m": 60,
    "reference_temp_c": 15,
    "min_temp_c": -15,
    "max_temp_c": 50,
    "irreversible_mm": 0,
    "reversible_mm": 50,
    "capacity_mm": 80,
}
BEARING = Bearing(installed=date(2010, 1, 1), **STEEL_DECK)
YEARS = (1, 2, 3, 4, 5, 7, 9, 11)


def free(age, temp_c):
    return MM_PER_C * (temp_c - 15)


def seized(age, temp_c):
    return 4.0


def visits(years=YEARS):
    """A winter morning at 0 °C and a summer afternoon at 30 °C in each year, with the age at each."""
    for year in years:
        yield datetime(2010 + year, 1, 15, 6, tzinfo=UTC), year + 0.04, 0.0
        yield datetime(2010 + year, 7, 15, 14, tzinfo=UTC), year + 0.54, 30.0


def history(position, years=YEARS):
    return [
        Reading(observed_at=at, structure_temp_c=temp_c, longitudinal_mm=round(position(age, temp_c), 1))
        for at, age, temp_c in visits(years)
    ]
