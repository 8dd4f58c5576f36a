"""Importing bridges."""

from typing import Any

from app.core.clock import as_utc
from app.exchange.bearing_rows import retirement
from app.exchange.layouts import LAYOUTS
from app.exchange.nbi_numbers import by_bridge_code
from app.exchange.staging import RowsByBridge
from app.exchange.step import Step, bridge_changes, change_bridge, insert_bridges
from app.exchange.tally import agreed
from app.tables.columns import Matcher
from app.tables.reading import Table

# A time zone that was inferred, and so gives way to one that somebody chose.
LIKELY_TIMEZONE = "likely_timezone"


def check_is_about_bridges(table: Table) -> None:
    """Or a bearings file would import here, with each bearing's length as its bridge's."""
    headings = Matcher(LAYOUTS["bearings"], {}).match(table.ignored)
    if {"support", "bearing"} <= {heading.column.name for heading in headings if heading.column}:
        table.refuse(None, None, "Its rows name supports and bearings. Import it as bearings or as readings.")


def import_nbi_bridges(step: Step, chunk: RowsByBridge) -> None:
    import_bridges(step, by_bridge_code(step, chunk))


def import_bridges(step: Step, chunk: RowsByBridge) -> None:
    tally, stored = step.tally, step.stored_bridges(chunk)
    new: dict[str, dict[str, Any]] = {}
    changed: dict[int, dict[str, Any]] = {}
    for code, rows in chunk.items():
        (row, first), old = rows[0], stored.get(code, {})
        values = agreed(tally, rows, first, "the same bridge")
        if len(rows) > 1:
            tally.remark(rows[1][0], "The bridge is listed more than once, and counts once.")
        if (likely := values.pop(LIKELY_TIMEZONE, None)) and old.get("timezone", "UTC") == "UTC":
            values["timezone"] = likely
        if "retired_at" in values:
            instant = as_utc(values["retired_at"], values.get("timezone") or old.get("timezone", "UTC"))
            values["retired_at"] = retirement(tally, row, "retired_at", instant, step.ctx.now)
        changes = bridge_changes(step, row, values, old)
        if not old:
            new[code] = changes
            if first and not values:
                tally.remark(
                    row, "This adds a bridge with nothing but a number. Is it a footnote?", example=code
                )
            if "timezone" not in changes:
                tally.remark(row, "The new bridge has no timezone, so its times are UTC.")
        elif changes:
            changed[old["id"]] = changes
    tally.counts.update(added=len(new), changed=len(changed), unchanged=len(chunk) - len(new) - len(changed))
    if step.may_write:
        insert_bridges(step, new)
        for bridge_id, changes in changed.items():
            change_bridge(step, bridge_id, changes)
