"""The names by which a court workbook hands its case to its formulas and to the report. They may never change."""

# The defined name of each argument's range.
RANGES = {
    "facts": "Facts",
    "dependants": "Dependants",
    "options": "Choices",
    "payments": "Payments",
    "pay_history": "Pay_History",
    "minimum_wages": "Minimum_Wages",
    "interest_rates": "Interest_Rates",
    "life_table": "My_Table",
}
DETAILS = ("court", "file_number", "plaintiff", "defendant", "questions", "documents", "expert", "report_date")
TOTAL, LANGUAGE, PLACES = "Total_Award", "Report_Language", "Places"


def detail_name(detail: str) -> str:
    return f"File_{detail.title()}"
