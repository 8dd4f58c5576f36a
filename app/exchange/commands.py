"""`bearingbook import` and `bearingbook export`."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO
from uuid import uuid4

import click

from app.command_line import transaction
from app.core.errors import Refused
from app.exchange.exporting import EXPORT_KINDS, export_table, geojson_text, named_bridge
from app.exchange.files import FILE, file_faults, regular_file
from app.exchange.importing import Source, import_table, open_source
from app.exchange.layouts import LAYOUTS
from app.exchange.progress import terminal_progress
from app.exchange.unit_matching import NEW_DATES
from app.tables.options import ReadOptions, read_options
from app.tables.problems import BadTable
from app.tables.writing import csv_text, write_xlsx

_FORMATS = ("csv", "xlsx", "geojson")


@click.command("import")
@click.argument("kind", type=click.Choice(list(LAYOUTS)))
@click.argument("file", type=FILE)
@click.option("--dry-run", is_flag=True, help="Check the file and say what would change, but save nothing.")
@click.option(
    "--new-date",
    type=click.Choice(list(NEW_DATES)),
    help="What a bearing's new installation date means, where no serial number settles it.",
)
@read_options
def import_(kind: str, file: Path, dry_run: bool, new_date: str | None, options: ReadOptions) -> None:
    """Import a CSV, TSV, xlsx, xls or ods file, all or nothing. Bridges may be an NBI state file."""
    with file_faults(), regular_file(file) as path:
        source = Source(kind, path, path.name, options, new_date)
        with open_source(source) as table:
            try:
                with transaction() as ctx, terminal_progress() as progress:
                    outcome = import_table(ctx, source, table, dry_run=dry_run, progress=progress)
            except BadTable as error:
                raise Refused("\n".join((error.listing(), *table.notes, "Nothing was saved."))) from None
    click.echo(
        f"Dry run, so nothing was saved. It would give: {outcome.summary}" if dry_run else outcome.summary
    )
    for note in outcome.notes:
        click.echo(note)


@click.command()
@click.argument("kind", type=click.Choice(EXPORT_KINDS))
@click.option(
    "--out",
    type=click.Path(dir_okay=False, path_type=Path),
    help="A .csv or .xlsx file, or .geojson for bridges. Without it, CSV goes to standard output.",
)
@click.option("--bridge", help="Only this bridge.")
@click.option("--closed", is_flag=True, help="With findings: the closed ones too.")
def export(kind: str, out: Path | None, bridge: str | None, closed: bool) -> None:
    """Export a whole table. `elements` counts bearings by AASHTO element and condition state."""
    form = out.suffix.lower().removeprefix(".") if out else "csv"
    if form not in _FORMATS or (form == "geojson" and kind != "bridges"):
        raise Refused("--out must end in .csv or .xlsx, or in .geojson for bridges.")
    wanted = {"closed": closed, **({"bridge": bridge} if bridge else {})}
    with file_faults(), transaction() as ctx, _output(out) as file:
        if form == "geojson":
            named_bridge(ctx.session, wanted)
            file.writelines(text.encode() for text in geojson_text(ctx.session, wanted))
            return
        table = export_table(ctx.session, kind, wanted)
        if form == "xlsx":
            write_xlsx(file, kind, table.columns, table.rows)
        else:
            file.writelines(text.encode() for text in csv_text(table.columns, table.rows))


@contextmanager
def _output(path: Path | None) -> Iterator[IO[bytes]]:
    """A file appears whole or not at all, so a failed export never passes for a short one."""
    if path is None:
        yield sys.stdout.buffer
        sys.stdout.buffer.flush()
        return
    partial = path.with_name(f".{uuid4().hex}.part")
    try:
        with partial.open("wb") as file:
            yield file
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)
