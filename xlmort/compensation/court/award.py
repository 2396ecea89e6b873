"""Value a case: its schedule, its deductions and each claimant's award."""

from dataclasses import dataclass, replace
from decimal import Decimal

from xlmort.compensation.court.case import Case
from xlmort.compensation.court.death import Support, death_rows, supported
from xlmort.compensation.court.deductions import Deduction, Ledger
from xlmort.compensation.court.injury import injury_rows
from xlmort.compensation.court.lifetimes import Lifetime, lifetime
from xlmort.compensation.court.money import ZERO
from xlmort.compensation.court.periods import Row


@dataclass(frozen=True, eq=False)
class Award:
    """Lists by claimant: the `known` and `future` losses, and the `awards` after deductions."""

    case: Case
    life: Lifetime
    family: list[Support]
    rows: list[Row]
    known: list[Decimal]
    future: list[Decimal]
    deductions: list[Deduction]
    awards: list[Decimal]

    @property
    def total(self) -> Decimal:
        return sum(self.awards, ZERO)


def assess(case: Case, stop_at: str | None = None) -> Award:
    """With `stop_at`, the deductions end before that step."""
    life = lifetime(case, case.facts.sex, case.facts.birth_date)
    family = supported(case, life) if case.dependants else []
    rows = death_rows(case, life, family) if family else injury_rows(case, life)
    known, future = [ZERO] * len(case.claimants), [ZERO] * len(case.claimants)
    for row in rows:
        (known if row.period.is_known else future)[row.claimant] += row.amount
    ledger = Ledger(
        case,
        [past + to_come for past, to_come in zip(known, future, strict=True)],
        future,
        lambda day: (
            assess(replace(case, facts=replace(case.facts, valuation_date=day), payments=()), "payments").awards
        ),
    ).run(stop_at)
    deductions = sorted(ledger.entries, key=lambda entry: entry.claimant)
    return Award(case, life, family, rows, known, future, deductions, ledger.balances)


def by_method(award: Award, method: str) -> Award:
    case = award.case
    return award if method == case.rules.method else assess(replace(case, rules=replace(case.rules, method=method)))
