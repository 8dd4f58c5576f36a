"""Designs in files: one in TOML, or a table with a row for each."""

import json
import tomllib
from functools import cache
from pathlib import Path
from typing import Any

from analytics.codes.inputs import GROUPS
from analytics.codes.inputs.key import Key
from analytics.codes.inputs.reading import SPELLINGS, BadDesign, Design, read_design, unknown_key
from app.core import fields as f
from app.core.errors import Refused, TooLarge
from app.tables.columns import Column
from app.tables.delimited import find_encoding
from app.tables.options import MEGABYTE, ReadOptions
from app.tables.problems import printable
from app.tables.reading import open_table

LARGEST_FILE = MEGABYTE
MOST_DESIGNS = 500
# The sheet of a workbook that is exported, and preferred on import.
DESIGNS_SHEET = "designs"


def read_toml(path: Path, name: str) -> Design:
    with path.open("rb") as file:
        content = file.read(LARGEST_FILE + 1)
    if len(content) > LARGEST_FILE:
        raise TooLarge(f"{name} is over 1 MB, which no design is.")
    try:
        text = content.decode(find_encoding(path, name, content[:4096], None))
    except Refused:
        raise Refused(f"{name} is not a text file that can be read. Save it as TOML in UTF-8.") from None
    try:
        return read_design(tomllib.loads(text.replace("\r\n", "\n").replace("\r", "\n")))
    except BadDesign as error:
        faults = "\n".join(f"  {key}: {fault}" for key, fault in error.faults.items())
        raise Refused(f"{name} cannot be used:\n{faults}") from None
    except (ValueError, RecursionError) as error:
        hint = 'Write a line as type = "pot" or sls_max_kn = 1250.5.'
        raise Refused(f"{name} is not valid TOML: {printable(str(error))}. {hint}") from None


def toml_text(design: Design) -> str:
    """JSON writes a flat value as TOML does."""
    groups = []
    for title, keys in GROUPS.items():
        given = [key.name for key in keys if key.name in design]
        if given:
            lines = (f"{name} = {json.dumps(design[name], ensure_ascii=False)}\n" for name in given)
            groups.append(f"# {title}\n{''.join(lines)}")
    return "\n".join(groups)


def read_table(path: Path, name: str, options: ReadOptions) -> tuple[list[Design], list[str]]:
    """The designs, and the reader's notes of what it took for granted."""
    designs: dict[str, Design] = {}
    with open_table(path, _columns(), options, name=name, kind=DESIGNS_SHEET) as table:
        for heading in table.ignored:
            table.refuse(None, printable(heading), unknown_key(heading))
        for row, values in table.records():
            if table.rows_read > MOST_DESIGNS:
                raise TooLarge(f"{name} has over {MOST_DESIGNS} designs. Split it.")
            try:
                design = read_design(values)
            except BadDesign as error:
                for key, fault in error.faults.items():
                    table.refuse(row, key, fault)
                continue
            if designs.setdefault(design["mark"], design) is not design:
                table.refuse(row, "mark", "An earlier row has this mark.")
        table.raise_problems()
        return list(designs.values()), table.notes


@cache
def _columns() -> list[Column]:
    """They only read the cells. The limits are read_design's."""
    return [Column(name, _cell_field(name, key)) for name, key in SPELLINGS.items()]


def _cell_field(name: str, key: Key) -> Any:
    if key.kind == "yes_no":
        return f.yes_no(name)
    if key.kind in ("text", "choice"):
        return f.text(name, required=name in ("mark", "type"))
    return f.number(name, "", -1e12, 1e12)
