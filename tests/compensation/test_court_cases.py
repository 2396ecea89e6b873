"""Whole cases against a separate calculation. Every person here is an invented example."""

import pytest

from court_by_hand import by_hand
from support import cells, columns, reference, value

DATES = {"event_date": "2019-08-20", "valuation_date": "2026-03-10"}
HEADINGS = ("name", "relation", "birth_date", "status")
PAID = [("date", "amount", "claimant")]


def to_the_kurus(amounts):
    return pytest.approx(amounts, abs=0.001)


def awards(facts, dependants, *rest):
    return columns(cells("COURT_DEATH", list(facts.items()), [HEADINGS, *dependants], "summary", *rest))["award"][:-1]


def test_an_adult_with_every_kind_of_deduction():
    facts = {**DATES, "sex": "male", "birth_date": "1985-11-03", "disability": 0.31, "monthly_income": 4500}
    facts |= {
        "incapacity_days": 180,
        "fault": 0.75,
        "courtesy": 0.2,
        "negligence": 0.1,
        "sgk_capital": 120_000,
        "suit_date": "2021-05-01",
    }
    interest = (
        "ROUND(50000*0.09*(DATE(2024,6,1)-DATE(2020,10,5))/365,2)+ROUND(50000*0.24*(Valued-DATE(2024,6,1))/365,2)"
    )
    expected = by_hand(facts, [f"ROUND(ROUND(ROUND(LOSS1*0.75,2)*0.8,2)*0.9,2)-120000*0.75-50000-({interest})-20000"])
    paid = [("date", "amount"), ("05.10.2020", 50_000), ("2022-02-01", 20_000)]
    assert [value("COURT_INJURY", list(facts.items()), None, None, paid)] == to_the_kurus(expected)


@pytest.mark.parametrize(
    "person",
    [
        pytest.param({"sex": "female", "birth_date": "2012-02-29", "disability": 0.64, "carer_share": 0.5}, id="child"),
        pytest.param(
            {"sex": "male", "birth_date": "1951-06-14", "disability": 0.4, "incapacity_days": 90}, id="pensioner"
        ),
        pytest.param(
            {"sex": "female", "birth_date": "1962-01-01", "disability": 0.1, "monthly_income": 9000}, id="retires"
        ),
    ],
)
def test_an_injury(person):
    facts = {**DATES, **person}
    assert [value("COURT_INJURY", list(facts.items()))] == to_the_kurus(by_hand(facts, ["LOSS1"]))


FATHER = {**DATES, "sex": "male", "birth_date": "1986-04-12", "monthly_income": 3600}
LISTED = [
    ("Example widow", "wife", "1994-09-09"),
    ("Example son", "son", "2016-01-25"),
    ("Example daughter", "daughter", "2007-07-07", "student"),
    ("Example mother", "mother", "1955-12-31"),
]
FAMILY = [
    ("female", "1994-09-09", 2, 150),
    ("male", "2016-01-25", 1, 18),
    ("female", "2007-07-07", 1, 25),
    ("female", "1955-12-31", 1, 150),
]
WIDOW = "(LOSS1-ROUND(FUTURE1*0.12,2))"  # she is 31, with one child under 18


def test_a_widow_with_children():
    assert awards(FATHER, LISTED) == to_the_kurus(by_hand(FATHER, [WIDOW, "LOSS2", "LOSS3", "LOSS4"], FAMILY))


def test_a_claim_capped_by_the_limit():
    facts = {**FATHER, "policy_limit": 390_000, "suit_date": "2026-03-10"}
    owed = [WIDOW, "LOSS2", "LOSS3", "(LOSS4-30000-ROUND(30000*0.24*(Valued-DATE(2025,1,1))/365,2))"]
    expected = by_hand(facts, [f"360000*{claim}/({'+'.join(owed)})" for claim in owed], FAMILY)
    found = awards(facts, LISTED, None, [*PAID, ("01.01.2025", 30_000, "Example mother")])
    assert found == pytest.approx(expected, abs=0.01) and round(sum(found), 2) == 360_000


@pytest.mark.parametrize("born", [pytest.param("1998-05-05", id="unmarried"), pytest.param("2011-10-10", id="child")])
def test_parents_of_somebody_who_would_have_married(born):
    facts = {**DATES, "sex": "male", "birth_date": born}
    parents = [("Example mother", "anne", "1976-03-03"), ("Example father", "baba", "1970-08-20")]
    family = [("female", "1976-03-03", 1, 150), ("male", "1970-08-20", 1, 150)]
    assert awards(facts, parents) == to_the_kurus(
        by_hand(facts, ["LOSS1", "LOSS2"], family, [(25, 150, 2), (27, 18, 1), (29, 22, 1)])
    )
    shares = columns(cells("COURT_DEATH", list(facts.items()), [HEADINGS, *parents], "periods"))["share"]
    assert [share for share in dict.fromkeys(shares) if share > 0][:4] == pytest.approx([1 / 4, 1 / 6, 1 / 7, 1 / 8])


def test_deductions_multiply_as_in_decision_2022_17462():
    facts = {**DATES, "sex": "male", "birth_date": "1985-11-03", "disability": 0.31, "courtesy": 0.1, "negligence": 0.2}
    facts["sgk_capital"] = value("COURT_INJURY", list(facts.items()), "gross") - 27_995.69
    assert value("COURT_INJURY", list(facts.items()), None, "order=social_security, courtesy, negligence") == 20_156.90


def test_remarriage_and_ogdens_tables():
    assert [value("REMARRIAGE_RATE", *case) for case in ((31, 1), (34, 2), (45, 1), (20.9, 0))] == [0.12, 0.07, 0, 0.52]
    for row in reference("ogden_term_certain"):
        name, decimals = (
            "OGDEN_DISCOUNT" if row["table"] == 35 else "OGDEN_TERM",
            len(str(row["published"]).split(".")[1]),
        )
        assert round(value(name, row["years"], row["rate_pct"] / 100), decimals) == row["published"]
    assert value("OGDEN_TERM", 7, 0) == pytest.approx(7)
    parts = value("OGDEN_MULTIPLIER", "SULT", 40, 0.005, 68) + value("OGDEN_MULTIPLIER", "SULT", 40, 0.005, None, 68)
    assert parts == pytest.approx(value("ANNUITY_CONTINUOUS", "SULT", 40, 0.005))
