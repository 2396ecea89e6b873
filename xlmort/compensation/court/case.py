"""What a court file holds: the facts, the choices on which courts differ, and the tables."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date

from xlmort.compensation.court.dates import after_years, age_on
from xlmort.errors import DomainError
from xlmort.life.table import LifeTable

STEPS = ("remarriage", "fault", "courtesy", "negligence", "social_security", "payments", "limit")
RETIREMENT_AGES = {"court": 60.0, "actuarial": 65.0}
_PREGNANCY_DAYS = 310


class FactError(DomainError):
    """A fault in one fact or choice, named by `key`; or in the `index`-th row of the table `block`."""

    def __init__(self, key: str, message: str, block: str | None = None, index: int = 0) -> None:
        super().__init__(f"{key}: {message}")
        self.key, self.message, self.block, self.index = key, message, block, index


@dataclass(frozen=True, kw_only=True)
class Facts:
    """Of the injured or dead person. Incomes are net and monthly, at the event date; None is the minimum wage."""

    name: str = ""
    sex: str
    birth_date: date
    event_date: date
    valuation_date: date
    disability: float = 1.0
    monthly_income: float | None = None
    passive_income: float | None = None
    incapacity_days: int = 0
    carer_share: float = 0.0
    carer_days: int | None = None
    fault: float = 1.0
    courtesy: float = 0.0
    negligence: float = 0.0
    sgk_capital: float = 0.0
    sgk_recoverable: float | None = None
    suit_date: date | None = None
    policy_limit: float | None = None


@dataclass(frozen=True, kw_only=True)
class Rules:
    """The points on which courts differ. docs/court.md explains each."""

    method: str = "court"
    table: str = "TRH-2010"
    table_source: str | None = None
    age_rule: str = "exact"
    retirement_age: float | None = None
    work_start_age: float = 18.0
    day_count: str = "365"
    known_until: str = "valuation"
    agi: bool = True
    growth: float = 0.1
    discount: float = 0.1
    rate: float = 0.0165
    actuarial_retirement_age: float | None = None
    payment_rule: str = "interest"
    order: tuple[str, ...] = STEPS
    deceased_parts: float = 2.0
    spouse_parts: float = 2.0
    child_parts: float = 1.0
    parent_parts: float = 1.0
    deceased_share: float | None = None
    parents_cap: float | None = None
    parent_share_passes: bool = False
    son_until: float = 18.0
    daughter_until: float = 22.0
    student_until: float = 25.0
    assume_family: bool = True
    marriage_age: float = 25.0
    first_child_age: float = 27.0
    second_child_age: float = 29.0
    upbringing_cost: float = 0.05
    remarriage_date: str = "valuation"
    remarriage_period: str = "future"
    widower_table: str = "adapted"

    @property
    def working_life_ends(self) -> float:
        """The 60th birthday in the court method and the 65th in the actuarial one, unless an age is given."""
        is_court = self.method == "court"
        given = (
            self.retirement_age if is_court or self.actuarial_retirement_age is None else self.actuarial_retirement_age
        )
        return RETIREMENT_AGES["court" if is_court else "actuarial"] if given is None else given


@dataclass(frozen=True, kw_only=True)
class Dependant:
    """`relation` is spouse, child, parent or other, and `status` is student or disabled. `support_until` overrides ages."""

    name: str
    relation: str
    sex: str
    birth_date: date
    status: str | None = None
    support_until: date | None = None
    sgk_capital: float = 0.0
    remarriage: float | None = None


@dataclass(frozen=True)
class Payment:
    day: date
    amount: float
    claimant: int = 0


@dataclass(frozen=True)
class Wage:
    """The monthly minimum wage from a date. AGİ was the minimum living allowance of 2008-2021."""

    start: date
    gross: float
    net: float
    net_with_agi: float


Dated = tuple[tuple[date, float], ...]
"""Values in order of the dates from which they hold."""


@dataclass(frozen=True, eq=False)
class Case:
    """An injury claim, or with `dependants` a claim for loss of support. `tables` are by sex."""

    facts: Facts
    rules: Rules
    tables: Mapping[str, LifeTable]
    wages: tuple[Wage, ...]
    interest: Dated
    dependants: tuple[Dependant, ...] = ()
    payments: tuple[Payment, ...] = ()
    pay: Dated = ()

    def __post_init__(self) -> None:
        self._check_dates()
        self._check_wages()
        self._check_people()
        self._check_amounts()

    @property
    def claimants(self) -> list[str]:
        return [dependant.name for dependant in self.dependants] or [self.facts.name]

    @property
    def remarriage_day(self) -> date:
        return self.facts.valuation_date if self.rules.remarriage_date == "valuation" else self.facts.event_date

    def birthday(self, age: float) -> date:
        return after_years(self.facts.birth_date, age)

    def _check_dates(self) -> None:
        facts = self.facts
        for key, day, earlier, other in (
            ("event_date", facts.event_date, facts.birth_date, "birth"),
            ("valuation_date", facts.valuation_date, facts.event_date, "event"),
            ("suit_date", facts.suit_date, facts.event_date, "event"),
        ):
            if day is not None and day < earlier:
                raise FactError(key, f"{day} is before the {other} date, {earlier}. Correct one of the two.")
        for index, payment in enumerate(self.payments):
            if payment.day < facts.event_date:
                message = f"{payment.day} is before the event date, {facts.event_date}. Correct one of the two."
                raise FactError("date", message, "payments", index)
            if payment.day > facts.valuation_date and self.is_before_suit(payment):
                message = f"{payment.day} is after the valuation date. If it was paid during the suit, give suit_date."
                raise FactError("date", message, "payments", index)

    def is_before_suit(self, payment: Payment) -> bool:
        return self.facts.suit_date is None or payment.day < self.facts.suit_date

    def _check_wages(self) -> None:
        facts, first = self.facts, self.wages[0].start
        if facts.event_date < first:
            raise FactError("event_date", f"the minimum wage table starts on {first}. Add the earlier wages to it.")
        years = {wage.start.year for wage in self.wages}
        for year in range(facts.valuation_date.year, facts.event_date.year - 1, -1):
            if year not in years:
                raise FactError(
                    "valuation_date", f"the minimum wage table has no row for {year}. Add that year's wage to it."
                )

    def _check_amounts(self) -> None:
        facts = self.facts
        if facts.carer_days and not facts.carer_share:
            raise FactError("carer_share", "days of care are given, but no cost. Enter the share, or clear the days.")
        at_event = [pay for day, pay in self.pay if day <= facts.event_date][-1:]
        if facts.monthly_income is not None and at_event not in ([], [facts.monthly_income]):
            raise FactError(
                "monthly_income", "the pay history gives another income at the event. Remove one of the two."
            )

    def _check_people(self) -> None:
        rules, event = self.rules, self.facts.event_date
        if rules.working_life_ends < rules.work_start_age:
            raise FactError(
                "retirement_age",
                f"work would end before it starts, at {rules.work_start_age:g}. Correct one of the two.",
            )
        for index, person in enumerate(self.dependants):
            older_by = age_on(person.birth_date, self.facts.birth_date)
            if (person.birth_date - event).days > (_PREGNANCY_DAYS if person.relation == "child" else 0):
                message = f"{person.birth_date} is after the event date, {event}. Correct one of the two."
                raise FactError("birth_date", message, "dependants", index)
            if (person.relation == "parent" and older_by < 10) or (person.relation == "child" and older_by > -10):
                message = f"a {person.relation} cannot be born on {person.birth_date}. Check the date and the relation."
                raise FactError("birth_date", message, "dependants", index)
            if person.relation == "spouse" and age_on(person.birth_date, event) < 15:
                raise FactError(
                    "birth_date",
                    f"a spouse cannot be born on {person.birth_date}. Check the date and the relation.",
                    "dependants",
                    index,
                )
            if person.support_until is not None and person.support_until < event:
                message = f"{person.support_until} is before the event date, {event}. Correct one of the two."
                raise FactError("support_until", message, "dependants", index)
