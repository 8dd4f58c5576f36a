"""The movement diagnosis on simulated bearings: its rates, its speed, and a logger's million rows."""

import math
import time
from collections.abc import Iterator
from datetime import UTC, datetime, timedelta
from pathlib import Path
from random import Random

import click

from analytics.assessment import assess
from analytics.bearing import Bearing, Reading
from analytics.movement.simulation.files import write_files
from analytics.movement.simulation.rates import SIMULATORS, TARGETS, TRIALS, Rates, measure
from analytics.movement.simulation.trial import Fault, Trial
from scripts.benchmarks._figures import Figure
from scripts.benchmarks._running import bearingbook, environment

_ONE_FAULTY_IN = 10


def run(work: Path, quick: bool) -> Iterator[Figure]:
    yield from _rates(100 if quick else 2000)
    yield from _speed(work, 2000 if quick else 100_000)
    yield from _logger(work, 20_000 if quick else 1_000_000)


def _rates(count: int) -> Iterator[Figure]:
    """Prints the tables of docs/diagnosis.md."""
    for name, simulator in SIMULATORS.items():
        rates = {
            fault: [measure(simulator, fault, each, count) for each in TRIALS.values()] for fault in Fault
        }
        click.echo(
            f"\nThe {name} simulator, {count:,} bearings a cell: % flagged (% by the plain limit check)"
        )
        _table(list(TRIALS), {f: [f"{r.flagged:.1f} ({r.by_limits:.1f})" for r in rates[f]] for f in Fault})
        click.echo("\n% with the right finding / undetermined / passed as moving")
        _table(list(TRIALS), {fault: list(map(_outcomes, rates[fault])) for fault in Fault})
        click.echo()
        for fault, (least, most) in TARGETS.items():
            yield Figure(f"{name}: {fault}: flagged", rates[fault][0].flagged, "%", most, least)


def _outcomes(rates: Rates) -> str:
    return f"{rates.named:.1f} / {rates.undetermined:.1f} / {rates.passed:.1f}"


def _table(headings: list[str], rows: dict[Fault, list[str]]) -> None:
    click.echo(f"| Bearings | {' | '.join(headings)} |\n|---|{'--:|' * len(headings)}")
    for fault, cells in rows.items():
        click.echo(f"| {fault.capitalize()} | {' | '.join(cells)} |")


def _fleet(count: int) -> Iterator[tuple[Bearing, list[Reading]]]:
    chance, faults = Random(1), list(Fault)[:5]
    for number in range(count):
        fault = Fault.NONE if number % _ONE_FAULTY_IN else chance.choice(faults)
        yield SIMULATORS["statistical"](fault, Trial(), chance)


def _speed(work: Path, count: int) -> Iterator[Figure]:
    seconds = 0.0
    for bearing, readings in _fleet(count):
        started = time.perf_counter()
        assess(bearing, readings)
        seconds += time.perf_counter() - started
    yield Figure(f"analytics: {count:,} bearings of 16 readings", seconds, "s", at_most=60)
    variables = environment(work / "data")
    small, large = (
        bearingbook(variables, "assess", *write_files(work, _fleet(size)), "--json")
        for size in (count // 10, count)
    )
    yield Figure("the same from files, with `bearingbook assess --json`", large.seconds, "s", at_most=60)
    yield Figure("  its peak memory", large.peak_mb, "MB")
    yield Figure("  its time over that of a tenth as many", large.seconds / small.seconds, "x", at_most=12)


def _logger(work: Path, rows: int) -> Iterator[Figure]:
    variables, (bearing, _) = environment(work / "data"), next(_fleet(1))
    bearingbook(variables, "import", "bearings", write_files(work, [(bearing, [])])[0])
    path, start, chance = work / "logger.csv", datetime(2020, 1, 1, tzinfo=UTC), Random(1)
    with path.open("w") as file:
        file.write("Timestamp,Displacement (mm),Deck temp (C)\n")
        for minute in range(rows):
            deck_c = 18 - 12 * math.cos(math.tau * minute / 525_960) - 5 * math.cos(math.tau * minute / 1440)
            offset_mm = 0.011 * (bearing.expansion_length_m or 0) * (deck_c - 18) + chance.gauss(0, 0.2)
            file.write(
                f"{start + timedelta(minutes=minute):%Y-%m-%d %H:%M:%S},{offset_mm:.2f},{deck_c:.1f}\n"
            )
    cost = bearingbook(variables, "import-logger", "SIM-000000", "P1", "1", path)
    yield Figure(f"import of a logger's {rows:,} rows", cost.seconds, "s")
    yield Figure("  its peak memory", cost.peak_mb, "MB")
