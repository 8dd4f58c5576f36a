"""Recording, correcting and withdrawing a lot's test results."""

from collections.abc import Mapping, Sequence
from datetime import timedelta
from typing import Any

from marshmallow import ValidationError

from analytics.acceptance import SCHEMES
from analytics.acceptance.lots import specimen_key
from app.acceptance.entry_fields import load_entries
from app.acceptance.judging import live_results
from app.acceptance.lots import author_of, lock_open_lot, rejudge
from app.acceptance.models import Certificate, Lot, LotResult
from app.core.changes import log_change
from app.core.context import Context
from app.core.db import fetch
from app.core.errors import Conflict

# A lot has no time zone, and it is already tomorrow in the east.
_LATEST_ZONE = timedelta(hours=14)


def add_results(ctx: Context, lot_id: int, results: Sequence[Mapping[str, Any]]) -> Lot:
    """All or none. Each holds the values of NewResultSchema, and faults are named by its index."""
    lot, errors = lock_open_lot(ctx, lot_id), {}
    for index, values in enumerate(results):
        try:
            added = _add(ctx, lot, values)
        except ValidationError as error:
            errors[index] = error.messages
        else:
            log_change(ctx, "recorded", added, _label(added), after=added.readings)
    if errors:
        raise ValidationError(errors)
    return rejudge(ctx, lot)


def correct_result(ctx: Context, result_id: int, values: Mapping[str, Any]) -> Lot:
    """`values` are those of ResultCorrectionSchema, and stand in place of all the old ones."""
    old = fetch(ctx.session, LotResult, result_id)
    lot = lock_open_lot(ctx, old.lot_id)
    withdraw(ctx, old, values["reason"])
    new = _add(ctx, lot, {**values, "sheet": old.sheet})
    new.corrects_id = old.id
    log_change(
        ctx, "corrected", new, _label(new), before=old.readings, after=new.readings, reason=values["reason"]
    )
    return rejudge(ctx, lot)


def withdraw_result(ctx: Context, result_id: int, reason: str) -> Lot:
    result = fetch(ctx.session, LotResult, result_id)
    lot = lock_open_lot(ctx, result.lot_id)
    withdraw(ctx, result, reason)
    log_change(ctx, "withdrew", result, _label(result), reason=reason)
    return rejudge(ctx, lot)


def withdraw(ctx: Context, row: LotResult | Certificate, reason: str) -> None:
    if row.withdrawn_at:
        raise Conflict(f"{row.withdrawn_by} has already corrected or withdrawn this. Look at the lot again.")
    row.withdrawn_at, row.withdrawn_by, row.withdrawal_reason = ctx.now, author_of(ctx), reason


def _add(ctx: Context, lot: Lot, values: Mapping[str, Any]) -> LotResult:
    scheme = SCHEMES[lot.scheme]
    sheet = scheme.sheet(values["sheet"])
    if sheet is None:
        raise ValidationError(
            {"sheet": [f"Choose one of: {', '.join(each.code for each in scheme.sheets)}."]}
        )
    readings = load_entries(scheme.entries(sheet), values["readings"], "readings")
    if not readings:
        raise ValidationError("Enter at least one reading.")
    if values["tested_on"] > (ctx.now + _LATEST_ZONE).date():
        raise ValidationError({"tested_on": ["This is in the future."]})
    others = {specimen_key(each.specimen) for each in live_results(lot, sheet.code)}
    if specimen_key(values["specimen"]) in others:
        raise ValidationError({"specimen": ["It already has a result of this test. Correct that one."]})
    result = LotResult(
        **{name: values.get(name) for name in ("sheet", "specimen", "tested_on", "witness", "notes")},
        readings=readings,
        author=author_of(ctx),
        added_at=ctx.now,
    )
    lot.results.append(result)
    return result


def _label(result: LotResult) -> str:
    return f"the {result.sheet.replace('_', ' ')} test of {result.specimen} in {result.lot.label}"
