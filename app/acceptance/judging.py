"""A lot with its checks: worked out afresh while it is open, and as they stood once it is decided."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from analytics.acceptance import SCHEMES
from analytics.acceptance.lots import Result, Scheme, Sheet, judge_lot
from analytics.codes.check import Check, Verdict, verdict
from app.acceptance.models import Lot, LotResult


@dataclass(frozen=True)
class JudgedResult:
    result: LotResult
    checks: Sequence[Check]

    @property
    def verdict(self) -> Verdict:
        return verdict(self.checks)


@dataclass(frozen=True)
class JudgedSheet:
    sheet: Sheet
    # None where the lot does not need this test.
    sample: Check | None
    results: Sequence[JudgedResult]
    withdrawn: Sequence[JudgedResult]

    @property
    def checks(self) -> list[Check]:
        own = [check for each in self.results for check in each.checks]
        return [self.sample, *own] if self.sample else own

    @property
    def verdict(self) -> Verdict:
        return verdict(self.checks)


@dataclass(frozen=True)
class LotRecord:
    lot: Lot
    scheme: Scheme
    lot_checks: Sequence[Check]
    sheets: Sequence[JudgedSheet]

    @property
    def checks(self) -> list[Check]:
        return [*self.lot_checks, *(check for sheet in self.sheets for check in sheet.checks)]

    @property
    def verdict(self) -> Verdict:
        return verdict(self.checks)


def record_of(lot: Lot) -> LotRecord:
    scheme, stood = SCHEMES[lot.scheme], lot.judgement or judgement_json(lot)

    def judged(sheet: Sheet, *, withdrawn: bool) -> list[JudgedResult]:
        return [
            JudgedResult(result, [Check.from_json(each) for each in stood["results"][str(result.id)]])
            for result in lot.results
            if result.sheet == sheet.code and bool(result.withdrawn_at) == withdrawn
        ]

    samples = {code: Check.from_json(each) for code, each in stood["samples"].items()}
    sheets = [
        JudgedSheet(
            sheet, samples.get(sheet.code), judged(sheet, withdrawn=False), judged(sheet, withdrawn=True)
        )
        for sheet in scheme.sheets
    ]
    return LotRecord(lot, scheme, [Check.from_json(each) for each in stood["lot"]], sheets)


def judgement_json(lot: Lot) -> dict[str, Any]:
    """Withdrawn results are judged too, so that a reader sees which of them had failed."""
    scheme, live = SCHEMES[lot.scheme], live_results(lot)
    kinds = {each.kind for each in lot.certificates if not each.withdrawn_at}
    judgement = judge_lot(scheme, lot.particulars, _plain(live), kinds)
    by_id = {result.id: checks for result, checks in zip(live, judgement.results, strict=True)}
    facts = scheme.facts(lot.particulars, _plain(live))
    for result in lot.results:
        if result.withdrawn_at:
            by_id[result.id] = scheme.judge(Result(result.sheet, result.specimen, result.readings), facts)
    return {
        "lot": [check.as_json() for check in judgement.lot],
        "samples": {code: check.as_json() for code, check in judgement.samples.items()},
        "results": {str(key): [check.as_json() for check in checks] for key, checks in by_id.items()},
    }


def live_results(lot: Lot, sheet: str | None = None) -> list[LotResult]:
    return [each for each in lot.results if not each.withdrawn_at and sheet in (None, each.sheet)]


def _plain(results: Sequence[LotResult]) -> list[Result]:
    return [Result(each.sheet, each.specimen, each.readings) for each in results]
