"""The sheet Summary."""

from .. import charts, insurer
from ..kit import AMOUNT, RESULT, SERIES_COLOURS, Layout, Page, number
from ._records import cell


def page(layout: Layout) -> Page:
    page = layout.page("Summary", "Experience mortality", (44, 16, 44))
    page.sheet.fit_to_pages(1, 1)
    purpose = "From policy records to a graduated, tested life table, which is on the sheet Table."
    page.paragraph(1, f"{purpose} Fill the sheets with yellow tabs. Use no figure unless all checks hold.", lines=2)
    page.paragraph(2, f"The example is the annuitants of {insurer.NAME}, an invented insurer.")
    page.all_checks(3)
    page.first_fault(4)
    return page


def results(layout: Layout, page: Page) -> None:
    outcomes, _, rows, deaths, faults = (layout.column("cleaning_used", k) for k in range(5))
    figures = {
        "rows_read": ("Rows read", f'SUMIF({outcomes},"Total",{rows})', AMOUNT),
        **{
            f"rows_{name.lower()}": (f"    {name}", f'SUMIF({outcomes},"{name}",{rows})', AMOUNT)
            for name in ("Kept", "Mended", "Rejected")
        },
        "faulty_rows": ("        of which for faults", f'SUMIF({outcomes},"Total",{faults})', AMOUNT),
        "deaths_observed": ("Deaths in the segment", f"SUM({layout.column('experience_used', 1)})", AMOUNT),
        "years_observed": ("Years observed in the segment", f"SUM({layout.column('experience_used', 3)})", AMOUNT),
        "chi_square_p_value": ("Chi-square p-value of the graduation", cell(layout, "tests", 2, 2), "0.0%"),
        "smr_on_reference": ("SMR against the reference table", "reference_smr", "0.0%"),
        "first_age_expectancy": (
            "Life expectancy at the first age",
            "LIFE_EXPECTANCY(graduated_table,first_age)",
            "0.00",
        ),
    }
    for row, (name, (label, text, number_format)) in enumerate(figures.items(), start=5):
        page.put(row, 1, label)
        page.formula(row, 2, text, number(RESULT, number_format), name)

    lost = f'SUMIFS({deaths},{outcomes},"Rejected",{faults},">0")'
    condition = f'AND(faulty_rows<=tolerance*rows_read,{lost}<=tolerance*SUMIF({outcomes},"Total",{deaths}))'
    remedy = '"See the sheets Cleaning and Rows. Mend the records, or tolerate more on the sheet Settings."'
    layout.check("Few rows, and few deaths, are lost to faults", condition, remedy)
    base = f'SUMIF({layout.column("segments_used", 4)},"Base",{layout.column("segments_used", 3)})'
    remedy = (
        '"The exposures by age do not add up to the years that the lives were observed. Was a pasted result edited?"'
    )
    layout.check("The exposure is conserved across ages", f"ABS(years_observed-{base})<=1E-6*years_observed", remedy)

    age, *points = (layout.column("chart_points", k) for k in range(7))
    names = "Crude", "Graduated", "Actual", "Expected", "Low", "High"
    series = [(name, age, y, name not in ("Crude", "Actual")) for name, y in zip(names, points, strict=True)]
    rates = charts.scatter(layout, "Crude and graduated rates", ("Age", "qx"), series[:2], ("0", "0%"))
    bands = charts.scatter(layout, "Actual and expected deaths", ("Age", "Deaths"), series[2:4], ("0", AMOUNT))
    for name, x, y, _ in series[4:]:
        line = {"color": SERIES_COLOURS[-1], "width": 1, "dash_type": "dash"}
        bands.add_series(
            {"name": name, "categories": f"={x}", "values": f"={y}", "marker": {"type": "none"}, "line": line}
        )
    charts.place(page, 16, rates, (740, 330))
    charts.place(page, 33, bands, (740, 330))
