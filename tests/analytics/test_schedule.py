from datetime import date, timedelta
from itertools import islice

import pytest
from dateutil.relativedelta import relativedelta
from hypothesis import given
from hypothesis import strategies as st

from analytics import schedule
from analytics.bearing import Bearing

DAYS = st.dates(date(1900, 1, 1), date(2100, 1, 1))
REGIMES = st.builds(schedule.Regime, st.integers(1, 120), st.integers(0, 100), st.integers(1, 120))


@given(DAYS)
def test_routine_dates_are_anniversaries_in_the_years_of_irc_9_2(installed):
    dates = list(islice(schedule.routine_dates(installed), 9))
    assert [day.year - installed.year for day in dates] == [1, 2, 3, 4, 5, 7, 9, 11, 13]
    is_leap_day = (installed.month, installed.day) == (2, 29)
    assert all(day.month == installed.month and (day.day == installed.day or is_leap_day) for day in dates)


def test_29_february_comes_back_in_a_leap_year():
    dates = islice(schedule.routine_dates(date(2020, 2, 29)), 5)
    assert [day.day for day in dates] == [28, 28, 28, 29, 28]


@given(DAYS, REGIMES, st.integers(0, 20_000))
def test_the_next_routine_is_on_the_grid_and_skips_at_most_one_date(installed, regime, days):
    visit = installed + timedelta(days=days)
    due = schedule.next_routine(installed, regime, last_visit=visit, registered=installed, early_days=90)
    ahead = (day for day in schedule.routine_dates(installed, regime) if day > visit)
    assert due in islice(ahead, 2)


@given(DAYS, st.integers(1, 12), st.integers(0, 20_000))
def test_a_seasonal_reading_is_never_due_in_a_season_that_is_over(installed, month, days):
    today = installed + timedelta(days=days)
    due, missed = schedule.next_season(
        installed, schedule.STANDARD_REGIME, month, last_reading=None, registered=installed, today=today
    )
    assert due.month == month
    assert due >= today or schedule.in_season(today, month)
    assert missed is None or missed < today


@pytest.mark.parametrize(("material", "year"), [("PTFE", 2050), ("UHMW-PE", 2070), ("bronze", None)])
def test_working_life_is_30_years_for_ptfe_and_50_for_uhmwpe(material, year):
    bearing = Bearing(type="spherical", fixity="free", installed=date(2020, 6, 1), sliding_material=material)
    assert schedule.end_of_working_life(bearing) == (year and date(year, 6, 1))


@given(DAYS, st.integers(-30, 1200))
def test_adding_months_agrees_with_dateutil(day, months):
    assert schedule.add_months(day, months) == day + relativedelta(months=months)
