"""150,000 bridges and 1.2 million bearings on PostgreSQL. It takes long, so it runs only when named."""

from collections.abc import Iterator
from pathlib import Path

import click

from scripts.benchmarks._browsing import PAGES, p95_ms, settle, tick_seconds
from scripts.benchmarks._figures import Figure
from scripts.benchmarks._running import bearingbook, engineer_token, environment, import_fleet, serving
from scripts.postgres import new_database, postgres_programs, running_postgres

ONLY_BY_NAME = True
_SETTINGS = ("shared_buffers=2GB", "max_wal_size=4GB", "work_mem=32MB", "random_page_cost=1.1")


def run(work: Path, quick: bool) -> Iterator[Figure]:
    programs, bridges = postgres_programs(), 300 if quick else 150_000
    if programs is None:
        raise click.ClickException("This needs PostgreSQL: apt install postgresql")
    with running_postgres(programs, *_SETTINGS) as url:
        variables = environment(work / "data", new_database(url))
        for kind, cost in zip(("bearings", "readings"), import_fleet(variables, work, bridges), strict=True):
            yield Figure(f"import of the {kind} of {bridges:,} bridges", cost.seconds, "s")
            yield Figure("  its peak memory", cost.peak_mb, "MB")
        yield from measure(variables, bridges)


def measure(variables: dict[str, str], bridges: int) -> Iterator[Figure]:
    token = engineer_token(variables)
    settle(variables)
    with serving(variables) as server:
        for page in PAGES:
            yield Figure(
                f"{page}: p95", p95_ms(page, {bridges: (server, token)}, 60)[bridges], "ms", at_most=200
            )
        yield Figure("the server's memory", server.memory_mb, "MB")
    export = bearingbook(variables, "export", "bearings")
    yield Figure("export of the bearings", export.seconds, "s")
    yield Figure("  its peak memory", export.peak_mb, "MB")
    yield Figure("tick after a year's downtime", tick_seconds(variables), "s")
