"""The schedule of an injury claim."""

from datetime import timedelta

from xlmort.compensation.court.case import Case
from xlmort.compensation.court.incomes import Incomes
from xlmort.compensation.court.lifetimes import Lifetime
from xlmort.compensation.court.money import money
from xlmort.compensation.court.periods import Row, periods


def injury_rows(case: Case, life: Lifetime) -> list[Row]:
    """The certified days of temporary incapacity count in full, and leave the permanent period."""
    facts, incomes = case.facts, Incomes(case)
    recovered = facts.event_date + timedelta(facts.incapacity_days)
    has_limited_care = facts.carer_share and facts.carer_days is not None
    care_ends = facts.event_date + timedelta(facts.carer_days or 0) if has_limited_care else life.end
    rows = []
    for period in periods(case, life.end, incomes.changes | {recovered, care_ends}):
        day, survival = period.start, life.survival(period.ahead)
        part, share = ("incapacity", 1.0) if day < recovered else (incomes.stage(day), facts.disability)
        carer = float(money(incomes.wage(day).gross * facts.carer_share)) if day < care_ends else 0.0
        if survival > 0:
            rows.append(Row(0, period, part, incomes.monthly(day), share, carer, survival))
    return rows
