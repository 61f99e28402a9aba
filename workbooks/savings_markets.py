"""The markets and the scenarios of every template that projects a savings fund."""

from . import insurer
from .esg import INDEX_MODELS, MODELS, OTHER_RISKS, SCHEMES, hjm_volatilities, other_risks
from .forms import DATE, GENERAL, REGIME_CHOICES, TEXT, Form
from .insurer import markets
from .kit import PERCENT, WHOLE, Layout, Value
from .savings import FUND, Setting, settings
from .savings_options import OPTIONS

_TODAY = ("regime", "reporting_currency", "symmetric_adjustment", "curve_parameters", "swaps", "curve")
_SOURCE = (
    *("scenarios", "seed", "scheme", "rate_model", "equity_model", "property_model", "model_parameters"),
    *("equity_dividend_yield", "property_dividend_yield", "rates_with_equity", "rates_with_property"),
    *("equity_with_property", "hjm_volatilities", "scenario_file", "their_headings", *OTHER_RISKS),
)
INPUTS = (*FUND, *_TODAY, *_SOURCE, *OPTIONS)
"""All that a fund's projection reads, for a button's stamp."""
SIMULATION = tuple(name for name in _SOURCE if name not in ("scenario_file", "their_headings"))
"""The named inputs of the scenarios, in a template that takes no file of them."""
_RATE = "0.000%"


def market(layout: Layout) -> None:
    note = "The curve is built from the swaps, unless you paste one. Each regime takes the parameters that it needs."
    form = Form(layout, "Market", "Closing and market data", (30, 18, 60), note)
    form.field("valuation_date", "Valuation date", insurer.CLOSING, DATE, required=True)
    form.choice("regime", "Regime", 2020, (*REGIME_CHOICES, "LTGA"), "Or the path of your parameter file")
    form.field("reporting_currency", "Reporting currency", "EUR", TEXT, required=True)
    form.field("symmetric_adjustment", "Symmetric adjustment", markets.SYMMETRIC_ADJUSTMENT, PERCENT, required=True)
    form.heading("Curve parameters")
    rates = {"UFR": markets.UFR, "CRA": markets.CRA, "VA": markets.VA}
    points = {"Last liquid point": markets.LAST_LIQUID_POINT, "Convergence point": 60}
    rows: dict[str, Setting] = {label: (value, _RATE, "") for label, value in rates.items()}
    rows |= {"Illiquidity premium": (None, _RATE, "Under QIS5 and LTGA only")}
    rows |= {label: (value, WHOLE, "") for label, value in points.items()}
    rows |= {"Alpha": (None, "0.000000", "If empty, found by the regime's rule")}
    rows |= {"First smoothing point": (markets.LAST_LIQUID_POINT, WHOLE, "From 2027, with the rows below")}
    rows |= {"Phase-in year": (None, WHOLE, "If empty, no phase-in")}
    rows |= {
        f"Weight {term}": (weight, "0%", "In the last liquid forward rate")
        for term, weight in markets.LLFR_WEIGHTS.items()
    }
    settings(form, "curve_parameters", rows, with_header=False)
    form.heading("Par swap rates", "Yearly coupons, before the CRA.")
    form.table("swaps", {"Term": GENERAL, "Rate": _RATE}, [*markets.SWAPS.items()], 40)
    form.heading("Published curve", "Optional: EIOPA's basic spot rates, without the VA.")
    form.table("curve", {"Term": GENERAL, "Rate": _RATE}, [], 150)
    form.close()


def scenarios(layout: Layout, count: int = 2048, years: int = 40, with_file: bool = True) -> None:
    note = "The scenarios start from the curve with its VA. The esg template calibrates the models, and writes files."
    form = Form(layout, "Scenarios", "Scenarios", (30, 24, 22, 12, 40), note)
    form.field("years", "Years", years, WHOLE, required=True)
    note = "Optional: a .csv or .parquet from this workbook's folder, in place of the models"
    if with_file:
        form.field("scenario_file", "Scenario file", None, TEXT, note)
    form.heading("Simulation")
    form.field("scenarios", "Scenarios", count, required=True)
    form.field("seed", "Seed", 1, WHOLE, "The same seed gives the same scenarios", required=True)
    form.choice("scheme", "Random numbers", "Sobol", SCHEMES)
    fitted = [model for model in MODELS["Rates"] if model not in ("Vasicek", "CIR")]
    form.choice("rate_model", "Rates", "Hull-White", (*fitted, "HJM", "Fixed"))
    for index, dividends in (("equity", 0.03), ("property", 0.04)):
        form.choice(f"{index}_model", index.capitalize(), "Black-Scholes", INDEX_MODELS)
        note = "Continuously compounded; also for a file that states none"
        form.field(f"{index}_dividend_yield", "    its yield", dividends, PERCENT, note, required=True)
    for name, value in (("rates_with_equity", 0.1), ("rates_with_property", 0.05), ("equity_with_property", 0.5)):
        form.field(name, name.replace("_", " ").capitalize(), value, "0.00", "A correlation", required=True)
    form.heading("Parameters", "Only the rows of the models chosen are read.")
    rows: list[list[Value]] = [
        [factor, model, name, round(value, 6)]
        for factor, models in MODELS.items()
        for model, values in models.items()
        for name, value in values.items()
        if factor != "Rates" or model in fitted
    ]
    columns = {"Factor": TEXT, "Model": TEXT, "Parameter": TEXT, "Value": "0.0000"}
    form.table("model_parameters", columns, rows, len(rows))
    hjm_volatilities(form)
    if with_file:
        note = "Where they are not ours: scenario, time, deflator, equity, property, zc_10…"
        form.heading("The file's headings", note)
        form.table("their_headings", {"Their heading": TEXT, "Our heading": TEXT}, [], 60)
    form.close()
    other_risks(layout)
