"""The sheets of the esg template that are typed in."""

from math import exp

from xlsolv import esg

from ..forms import GENERAL, NO_OR_YES, TEXT, YES_OR_NO, Form, input_style
from ..insurer import CLOSING, markets
from ..kit import PERCENT, RIGHT, WHOLE, Layout, Value, number
from ..macros import Buttons
from ._other_risks import CREDIT, INFLATION

_RATE, _FACTOR = "0.000%", "0.0000"
SCHEMES = ("pseudo-random", "antithetic", "Sobol", "torus", "mixed torus")
_SQUARE_ROOT = {"Rate": 0.02, "Reversion": 0.15, "Mean": 0.032, "Volatility": 0.05}
_RATES: dict[str, dict[str, float]] = {
    "Hull-White": {"Reversion": 0.02, "Volatility": 0.008},
    "Hull-White two-factor": {
        **{"Reversion": 0.03, "Volatility": 0.009, "Reversion 2": 0.4, "Volatility 2": 0.008, "Correlation": -0.6}
    },
    "Ho-Lee": {"Volatility": 0.007},
    "Vasicek": {"Rate": 0.02, "Reversion": 0.15, "Mean": 0.034, "Volatility": 0.008},
    "CIR": _SQUARE_ROOT,
    "CIR++": _SQUARE_ROOT,
    "Black-Karasinski": {"Reversion": 0.05, "Volatility": 0.2, "Shift": 0.01},
    "Libor market model": {
        **{"Short volatility": 0.06, "Long volatility": 0.04, "Hump": 0.003, "Decay": 0.08},
        **{"Decorrelation": 0.1, "Shift": 0.1, "Factors": 2},
    },
}


def _index(volatility: float) -> dict[str, dict[str, float]]:
    variance = round(volatility**2, 4)
    return {
        "Black-Scholes": {"Volatility": volatility},
        "Merton": {"Volatility": 0.8 * volatility, "Intensity": 0.3, "Jump mean": -0.1, "Jump volatility": 0.1},
        "Heston": {
            **{"Variance": variance, "Reversion": 1.5, "Mean variance": variance},
            **{"Variance volatility": 1.5 * volatility, "Correlation": -0.6},
        },
        "Two regimes": {
            **{"Volatility 1": 0.7 * volatility, "Volatility 2": 1.5 * volatility},
            **{"Leave 1": 0.04, "Leave 2": 0.15, "Periods per year": 12},
        },
    }


MODELS = {"Rates": _RATES, "Equity": _index(0.2), "Property": _index(0.1)}
MODELS["Credit"] = {CREDIT: {"Recovery": 0.4, "Reversion": 0.3, "Volatility": 0.4}}
MODELS["Inflation"] = {INFLATION: {"Reversion": 0.05, "Volatility": 0.006, "Index volatility": 0.005}}
INDEX_MODELS = (*MODELS["Equity"], "Implied volatilities")


def _file_fields(form: Form, name: str) -> None:
    form.field(name, "Write the whole set to", None, TEXT, "Optional: a .csv or .parquet, from this workbook's folder")
    form.choice(
        f"replace_{name}",
        "Replace that file if it exists",
        "no",
        NO_OR_YES,
        "Only a scenario file that xlsolv wrote",
    )


def risk_neutral(layout: Layout, buttons: Buttons) -> None:
    note = "Choose the models, press Calibrate, then Simulate. The curve is on the sheet Market."
    form = Form(layout, "Risk-neutral", "Risk-neutral scenarios", (38, 22, 16, 14, 30), note)
    buttons.place(form.page, 2, ("calibrate", "simulate"), columns=5)
    form.row = 3
    form.heading("Models")
    own_curve = "Vasicek and CIR make their own curve, and ignore the market's"
    form.choice("rate_model", "Rates", "Hull-White", (*_RATES, "HJM", "Fixed"), own_curve)
    for index, dividends in (("equity", 0.03), ("property", 0.04)):
        form.choice(f"{index}_model", index.capitalize(), "Black-Scholes", INDEX_MODELS)
        form.field(f"{index}_dividend_yield", "    its yield", dividends, PERCENT, "Continuously compounded", True)
    note = "Where a model was not calibrated, the values typed on Parameters are used"
    form.choice("use_calibration", "Use the calibrated parameters", "yes", YES_OR_NO, note)
    form.heading("Calibration to swaptions")
    note = "In basis points of normal volatility, for each quote"
    form.field("swaption_tolerance", "Tolerance", 10, "0.0", note, required=True)
    note = "If empty, it is fitted to the skew, or is 10% with none"
    form.field("market_model_shift", "Libor market model: shift", None, PERCENT, note)
    form.field("market_model_factors", "Libor market model: factors", 2, WHOLE, "From 2 to 10")
    form.heading("Correlations")
    for name, value in (("rates_with_equity", 0.1), ("rates_with_property", 0.05), ("equity_with_property", 0.5)):
        form.field(name, name.replace("_", " ").capitalize(), value, "0.00", required=True)
    for index in ("equity", "property"):
        form.field(f"slope_with_{index}", f"Second factor of rates with {index}", None, "0.00", "Optional")
    form.heading("Simulation")
    form.field("scenarios", "Scenarios", 5000, required=True)
    form.field("years", "Years", 30, WHOLE, required=True)
    form.field("steps_per_year", "Steps a year", 1, WHOLE, "Results are shown for whole years", required=True)
    form.field("seed", "Seed", 1, WHOLE, "The same seed gives the same scenarios", required=True)
    form.choice("scheme", "Random numbers", "Sobol", SCHEMES)
    form.choice("normals", "Normal draws", "exact", ("exact", "Moro", "Box-Muller"))
    _file_fields(form, "scenario_file")
    note = (
        "Puts on an index worth 1, and payer swaptions; at the money if there is no strike. With a market volatility,"
        " normal for a swaption, the test covers the calibration too. Without one, it is against the model's own price."
    )
    form.heading("Options to reprice", note)
    columns = {"Underlying": TEXT, "Expiry": GENERAL, "Tenor": GENERAL, "Strike": GENERAL, "Volatility": PERCENT}
    example: list[list[Value]] = [["equity", 1], ["equity", 10], ["equity", 10, None, 0.7], ["property", 5]]
    example += [["swaption", 1, 10], ["swaption", 10, 10]]
    form.table("option_quotes", columns, example, 20, {"Underlying": ("equity", "property", "swaption")})
    form.close()


def parameters(layout: Layout) -> None:
    note = "Only the rows of the models chosen are read. Speeds and volatilities are yearly."
    form = Form(layout, "Parameters", "Parameters of the models", (12, 24, 22, 12, 12, 12), note)
    page, top = form.page, form.row + 1
    page.header(top, 1, ("Factor", "Model", "Parameter", "Used", "Typed", "Calibrated"), right=(3, 4, 5))
    rows = [(f, m, name, value) for f, models in MODELS.items() for m, v in models.items() for name, value in v.items()]
    for row, (*labels, value) in enumerate(rows, start=top + 1):
        for column, text in enumerate(labels, start=1):
            page.put(row, column, text)
        match = "*".join(f"(INDEX(fitted_parameters,0,{k})={page.cell(row, k)})" for k in (1, 2, 3))
        fitted, typed = page.cell(row, 6), page.cell(row, 5)
        found = f'IF(SUMPRODUCT({match})=1,SUMPRODUCT({match},INDEX(fitted_parameters,0,4)),"")'
        page.formula(row, 6, found, number(RIGHT, _FACTOR))
        page.put(row, 5, round(value, 6), input_style(_FACTOR))
        used = f'IF(AND(use_calibration="yes",ISNUMBER({fitted})),{fitted},IF(ISBLANK({typed}),"",{typed}))'
        page.formula(row, 4, used, number({**RIGHT, "bold": True}, _FACTOR))
        chosen = f"{'rate' if labels[0] == 'Rates' else labels[0].lower()}_model"
        page.highlight(row, 1, 1, 4, f"$C${row + 1}<>{chosen}", {"font_color": "#A6A6A6"})
    page.name("model_parameters", top, 1, len(rows) + 1, 4)
    answers = 'AND(OR(use_calibration="yes",use_calibration="no"),OR(ahlgrim_source="typed",ahlgrim_source="history"))'
    layout.check("The sources of the parameters are chosen from their lists", answers, '"Pick each from its list."')
    form.row = top + len(rows) + 1
    hjm_volatilities(form)
    form.close()


def hjm_volatilities(form: Form) -> None:
    form.heading("HJM: volatilities of the forward rates", "The example is that of Bresson and Lehmann (2000).")
    hjm = esg.BRESSON_LEHMANN
    example = list(zip(hjm.terms, hjm.level_volatilities, hjm.slope_volatilities, strict=True))
    form.table("hjm_volatilities", {"Term": GENERAL, "Level": PERCENT, "Slope": PERCENT}, example, 30)


def _quote(expiry: int, tenor: int) -> float:
    """Hull-White calibrates to the typed parameters on these, which the alm template takes."""
    return round(0.008288 * exp(-0.00873 * tenor - 0.00923 * expiry) - 0.0008 * exp(-expiry), 5)


def market(layout: Layout) -> None:
    note = "The example's figures are invented. Clear them before you paste."
    form = Form(layout, "Market", "Market data", [11] * 16, note)
    note = (
        "Normal, at the money: expiries down, tenors across. Leave a cell empty for no quote. If they are in basis"
        ' points, write "Expiry (bp)" in the corner.'
    )
    form.heading("Swaption volatilities", note)
    page, top, tenors = form.page, form.row, (1, 2, 5, 10, 15, 20, 30)
    quotes = [[expiry, *(_quote(expiry, tenor) for tenor in tenors)] for expiry in (1, 2, 3, 5, 7, 10, 15, 20)]
    page.put(top, 1, "Expiry", {**input_style(TEXT), "bold": True})
    page.inputs(top, 2, [tenors], 1, [GENERAL] * 15)
    page.inputs(top + 1, 1, quotes, 22, [GENERAL, *[_RATE] * 15])
    page.name("swaption_volatilities", top, 1, 23, 16)
    layout.check_inside("Every swaption", page.area(top, 0, 24, 60), "swaption_volatilities", "insert rows or columns")
    form.row = top + 23
    form.heading("Curve", "Annually compounded spot rates, with the VA if you use it: EIOPA's, or the scr template's.")
    form.table("curve", {"Term": GENERAL, "Spot rate": _RATE}, markets.risk_free_rates(), 150)
    form.close()

    note = "Both are optional. Calibrate fits the quotes on the sheet Market, with equal weights unless you give some."
    form = Form(layout, "Weights and skew", "Weights and skew", [11] * 16, note)
    form.heading(
        "Weights", "Of each quote's squared error: expiries down, tenors across. A weight of 0 leaves one out."
    )
    top = form.row
    form.page.inputs(top, 1, [], 23, [GENERAL] * 16)
    form.page.name("swaption_weights", top, 1, 23, 16)
    layout.check_inside("Every weight", form.page.area(top, 0, 24, 60), "swaption_weights", "insert rows or columns")
    form.row = top + 23
    note = "For the Libor market model. The offset is the strike less the forward rate, and the volatility is normal."
    form.heading("Skew", note)
    columns = {"Expiry": GENERAL, "Tenor": GENERAL, "Offset": PERCENT, "Volatility": _RATE, "Weight": GENERAL}
    form.table("swaption_skew", columns, [], 300)
    form.close()

    note = "Optional, oldest first. Calibrate fits Vasicek, Black-Scholes, Merton or the two regimes to these."
    form = Form(layout, "Histories", "Histories", (22, 16, 16, 30), note)
    form.field("periods_per_year", "Values a year", 12, WHOLE)
    form.row += 1
    top = form.table("histories", {"Short rate": _RATE, "Equity index": "0.00", "Property index": "0.00"}, [], 3000)
    for column, name in enumerate(("rate", "equity", "property"), start=1):
        form.page.name(f"{name}_history", top + 1, column, 3000)
    form.close()


def real_world(layout: Layout, buttons: Buttons) -> None:
    note = "Press Fit history to calibrate Ahlgrim's model on the sheet Ahlgrim history, and Project to simulate."
    form = Form(layout, "Real-world", "Real-world scenarios", (34, *[14] * 6), note)
    page = form.page
    buttons.place(page, 2, ("fit_history", "project"), columns=7)
    form.row = 3
    form.heading("Simulation")
    note = "Until it is yes, the checks do not wait for these two buttons"
    form.choice("use_real_world", "These results are used", "no", NO_OR_YES, note)
    note = "Risk premiums are added to the risk-neutral models"
    form.choice("real_world_model", "Model", "Ahlgrim", ("Ahlgrim", "Risk premiums"), note)
    form.field("real_world_scenarios", "Scenarios", 5000, required=True)
    form.field("real_world_years", "Years", 30, WHOLE, required=True)
    form.field("real_world_seed", "Seed", 1, WHOLE, required=True)
    form.choice("real_world_scheme", "Random numbers", "antithetic", SCHEMES)
    _file_fields(form, "real_world_file")
    form.heading("Risk premiums", "Yearly, above cash, continuously compounded.")
    form.field("equity_premium", "Equity", 0.04, PERCENT, required=True)
    form.field("property_premium", "Property", 0.02, PERCENT, required=True)
    form.field("price_of_risk", "Price of the risk of rates", 0, "0.00", "Above 0, it lowers the rates")
    form.heading("Ahlgrim's model", "The typed values are those that Kamega publishes, for France from 1955.")
    form.choice("ahlgrim_source", "Parameters to use", "typed", ("typed", "history"))
    form.choice("anchor", "Long rate that draws the short one", "fitted", ("fitted", "observed"), "Kamega's is fitted")

    def used(fitted: str, typed: str) -> str:
        return f'IF(ahlgrim_source="history",IF(ISBLANK({fitted}),"",{fitted}),IF(ISBLANK({typed}),"",{typed}))'

    top, typed = form.row + 1, esg.KAMEGA.parameters
    page.header(top, 1, ("Parameter", "Used", "Typed", "From history"))
    for row, (name, value) in enumerate(typed.items(), start=top + 1):
        page.put(row, 1, name.replace("_", " ").capitalize())
        page.formula(row, 2, used(page.cell(row, 4), page.cell(row, 3)), number({**RIGHT, "bold": True}, _FACTOR))
        page.put(row, 3, value, input_style(_FACTOR))
    page.name("ahlgrim_values", top + 1, 1, len(typed), 2)
    buttons.block(page, "fitted_ahlgrim", "fit_history", top + 1, 4, len(typed), [number(RIGHT, _FACTOR)])
    top, factors = top + len(typed) + 2, [name.capitalize() for name in esg.AHLGRIM_FACTORS]
    for k, title in enumerate(("Correlations used", "Typed", "From history")):
        page.header(top + 7 * k, 1, (title, *factors))
        for i, factor in enumerate(factors, start=1):
            page.put(top + 7 * k + i, 1, factor)
    for i, values in enumerate(esg.KAMEGA.correlations, start=top + 1):
        for j, value in enumerate(values, start=2):
            page.formula(i, j, used(page.cell(i + 14, j), page.cell(i + 7, j)), number(RIGHT, "0.00"))
            page.put(i + 7, j, value, input_style("0.00"))
    page.name("ahlgrim_matrix", top, 1, 6, 6)
    buttons.block(page, "fitted_correlations", "fit_history", top + 15, 2, 5, [number(RIGHT, "0.00")] * 5)
    form.close()

    note = "Yearly nominal rates and returns, ten years or more. The example is simulated from Kamega's parameters."
    form = Form(layout, "Ahlgrim history", "History for Ahlgrim's model", [15] * 6, note)
    path = esg.KAMEGA.simulate(esg.Sampling(2, 60, seed=8))
    equity = path.indices["equity"][0]
    series = [path.series[name][0, 1:] for name in ("inflation", "short_rate", "long_rate")]
    series += [equity[1:] / equity[:-1] - 1, path.series["property_return"][0, 1:]]
    example = [[CLOSING.year - 59 + k, *(round(float(s[k]), 4) for s in series)] for k in range(60)]
    columns = dict.fromkeys(("Inflation", "Short rate", "Long rate", "Equity return", "Property return"), PERCENT)
    form.row += 1
    form.table("ahlgrim_history", {"Year": WHOLE, **columns}, example, 200)
    form.close()


def third_party(layout: Layout, buttons: Buttons) -> None:
    note = "Any risk-neutral set, against the curve on the sheet Market and the options on the sheet Risk-neutral."
    form = Form(layout, "File", "Test a scenario file", (34, 34, 56), note)
    buttons.place(form.page, 2, ("test_file",), columns=3)
    form.row = 5
    form.field("file_to_test", "File", None, TEXT, "A .csv or .parquet, from this workbook's folder")
    for index in ("equity", "property"):
        form.field(
            f"their_{index}_yield", f"Yield of {index}", None, PERCENT, "For its options, if the file does not say"
        )
    form.heading("Its headings", "Where they are not ours: scenario, time, deflator, equity, property, zc_10, spot_10…")
    form.table("their_headings", {"Their heading": TEXT, "Our heading": TEXT}, [], 60)
    form.close()
