"""The sheets Graduation, Table and Validation, and the points of the charts."""

from ..kit import HEADER, HEADING, RIGHT, Layout, number
from ._records import AGE, AGES, COUNT, LEFT, RATE, RATIO, YEARS, cell

_TABLE_ROWS = 130
"""As many as the ALM's input has."""
_QX = number(RIGHT, "0.000000")
_SPAN = "first_age,last_age"


def graduate(layout: Layout) -> None:
    page = layout.page("Workings", "Workings: the deaths to graduate, and the points of the charts", [12] * 15, True)
    page.paragraph(1, "With Kaplan-Meier, the deaths to graduate are its rate times the exposure.")
    page.header(3, 1, ["Deaths"], right=[0])
    for row in range(1, AGES + 1):
        deaths, years, rate = (cell(layout, "experience_used", row, k) for k in (1, 2, 7))
        page.formula(3 + row, 1, f'IF(AND(crude_rates="Kaplan-Meier",N({years})>0),{rate}*{years},{deaths})', YEARS)
    page.name("deaths_to_graduate", 4, 1, AGES)
    ages, _, exposures = (layout.column("experience_used", k) for k in range(3))
    arguments = f"{ages},deaths_to_graduate,{exposures},method,reference_table,smoothing,difference_order,{_SPAN}"
    page.padded(3, 3, AGES + 1, f"MORTALITY_GRADUATE({arguments},generation)", [AGE, _QX], "graduated")
    layout.check_calculates("The graduation calculates", cell(layout, "graduated", 0, 0))
    remedy = '"Choose Hoem or Kaplan-Meier on the sheet Settings."'
    layout.check("The crude rates are chosen", 'OR(crude_rates="Hoem",crude_rates="Kaplan-Meier")', remedy)
    call = f"MORTALITY_GRADUATE_DETAIL({arguments},generation)"
    layout.detail("Graduation", "Graduation", call, AGES + 20, (20, 14, 14, 14, 14, 48))
    layout.workbook.get_worksheet_by_name("Graduation").set_row(1, 47)
    layout.workbook.define_name("parameters_fitted", "=Graduation!$C$5")


def table(layout: Layout) -> None:
    page = layout.page("Table", "The life table", (10, 14, 12, 10, 14, 30))
    page.paragraph(1, "Copy a table's two columns, and paste their values into the life table of the ALM template.", 2)
    page.formula(2, 1, 'IF(segment&""="","All",segment&"")', HEADING)
    closed = "LIFE_TABLE_CLOSE(graduated,last_age,closing_age,closure)"
    call = f"LIFE_TABLE_EXTEND({closed},reference_table,generation)"
    page.padded(3, 1, _TABLE_ROWS, call, [AGE, _QX], "graduated_table")
    layout.check_calculates("The table is closed and extended", cell(layout, "graduated_table", 0, 0))

    page.formula(2, 4, 'other_segment&""', HEADING)
    page.put(2, 6, "Cox's ratio", RIGHT)
    names, ratios = (layout.column("segments_used", k) for k in (0, 4))
    ratio = f'IF(other_segment&""="",1,INDEX({ratios},MATCH(other_segment&"",{names},0))+0)'
    page.formula(3, 6, ratio, RATIO, "cox_ratio")
    workings = layout.names["graduated"][0]
    workings.padded(3, 6, _TABLE_ROWS, "LIFE_TABLE_ABATE(graduated_table,cox_abatement,1)", [AGE, _QX], "abated")
    page.put(4, 6, "Abatement", RIGHT)
    # A rate beyond 100% is taken only as text.
    page.formula(5, 6, 'IF(cox_ratio>2,(100*(1-cox_ratio))&"%",1-cox_ratio)', RATIO, "cox_abatement")
    for i in range(_TABLE_ROWS):
        for j, style in enumerate((AGE, _QX)):
            found = cell(layout, "abated", i, j)
            page.formula(3 + i, 4 + j, f'IF(other_segment&""="","",{found})', style)
    page.highlight(3, 4, 1, 2, 'other_segment&""<>""', HEADER)
    page.name("derived_table", 3, 4, _TABLE_ROWS, 2)
    remedy = '"Name a segment that has a ratio on the sheet Segments, or clear the segment to derive."'
    layout.check("The segment to derive has a ratio", "ISNUMBER(cox_ratio)", remedy)


def validate(layout: Layout) -> None:
    page = layout.page("Validation", "The table against the deaths observed", [13] * 8)
    observed = ",".join(layout.column("experience_used", k) for k in range(3))
    page.paragraph(1, "At the ages graduated. A test fails when its p-value is under 1 less the confidence level.")
    call = f"MORTALITY_TESTS({observed},graduated,parameters_fitted,level,{_SPAN})"
    page.padded(3, 1, 5, call, [LEFT, RATIO, RATIO, RIGHT, {"align": "left", "indent": 1}], "tests")
    layout.check_calculates("The tests calculate", cell(layout, "tests", 0, 0))
    passed = ",".join(f"{cell(layout, 'tests', row, 2)}>=1-level" for row in range(1, 5))
    remedy = (
        '"See the sheet Validation. Try another method or other ages; one sound table in six fails by chance at 95%."'
    )
    layout.check("The table passes its four tests", f"AND({passed})", remedy)
    page.put(9, 1, "SMR against the reference table")
    smr = f"MORTALITY_SMR({observed},reference_table,{_SPAN},generation)"
    page.formula(9, 4, smr, RATIO, "reference_smr")
    layout.check_calculates("The reference covers the ages graduated", "reference_smr")
    call = f"MORTALITY_ACTUAL_EXPECTED({observed},graduated,level,{_SPAN})"
    page.padded(11, 1, AGES + 1, call, [AGE, YEARS, RATE, COUNT, YEARS, YEARS, YEARS, AGE], "actual_expected")

    # A chart's ranges take numbers only, so the last age is repeated.
    workings = layout.names["graduated"][0]
    workings.header(3, 9, ("Age", "Crude", "Graduated", "Actual", "Expected", "Low", "High"), right=range(7))
    for k in range(AGES):
        at = f"MIN({k + 1},last_age-first_age+1)"
        age, years, rate, *deaths = (f"INDEX({layout.column('actual_expected', j)},{at})" for j in range(7))
        crude = f"IF({years}>0,MIN(1,INDEX(deaths_to_graduate,{age}+1)/{years}),{rate})"
        for j, text in enumerate((age, crude, rate, *deaths)):
            workings.formula(4 + k, 9 + j, text, (AGE, RATE, RATE, *[YEARS] * 4)[j])
    workings.name("chart_points", 3, 9, AGES + 1, 7)
