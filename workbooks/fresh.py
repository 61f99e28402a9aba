"""A template that is laid out for a user's own figures: what stays of its example, and which tables can grow."""

import re
from collections.abc import Mapping, Sequence
from contextvars import ContextVar
from dataclasses import dataclass, field

REPORT = "Carried"
GENERAL_TABLES = (
    *("levels", "sigmas", "curve_points", "llfr_weights", "market_moves", "hjm_volatilities", "piecewise_law"),
    *("rational_law", "grid", "stresses", "changes", "unit_funds"),
)
_GENERAL = frozenset(
    (
        *GENERAL_TABLES,
        *("regime", "regime_before", "regime_after", "level", "method", "report_holdings", "zone_method", "year_end"),
        *("ring_fenced_funds", "matching_adjustment", "group_solvency"),
        # Non-life, USPs and IFRS 17
        *("draws", "fill_qrt", "last_sigma", "origin_basis", "run_bootstrap", "tail_years", "run_ifrs17", "scaling"),
        *("expense_acquisition", "shock_high", "shock_low", "significance", "basis", "use_premium", "use_reserve"),
        *("cost_of_capital", "hazards_index", "group_module", "periods_per_year", "discount_units"),
        # Scenarios
        *("years", "scenarios", "seed", "scheme", "normals", "steps_per_year", "rate_model", "equity_model"),
        *("property_model", "credit_model", "inflation_model", "use_calibration", "swaption_tolerance"),
        *("market_model_factors", "option_quotes", "replace_scenario_file", "replace_real_world_file"),
        *("use_real_world", "real_world_model", "real_world_scenarios", "real_world_years", "real_world_seed"),
        *("real_world_scheme", "ahlgrim_source", "anchor", "ahlgrim_values", "ahlgrim_matrix", "price_of_risk"),
        # Life and savings
        *("lapse_law", "mid_year", "carry_debit", "leakage_limit", "scenario_number", "beyond_boundary"),
        *("reactivity_change", "volatility_change", "smoothing_years", "proxy_in_use", "fitting_states"),
        *("rough_states", "rough_scenarios", "backtest_states", "mean_error_limit", "worst_error_limit"),
        *("loss_level", "value_tolerance"),
        # The closing
        *("va_follows_government", "va_follows_corporate", "reverse_stress", "reverse_ratio"),
        *("filing_period", "is_resubmission"),
        *("plan_years", "new_bond_term", "plan_paths", "plan_seed", "proxy_tolerance", "scenario_shown"),
        # Mortality
        *("tolerance", "crude_rates", "difference_order", "closure", "closing_age"),
    )
)
_GENERAL_ROWS = re.compile(r"Last liquid point|Convergence point|First smoothing point|Weight \d+")
_LABEL_COLUMNS = {"model_parameters": 3, "risk_profile": 1}
GROWING = (
    *("holdings", "fund_holdings", "today_holdings", "cash_flows", "counterparties", "treaties", "book_treaties"),
    *("lapse_groups", "covers", "zone_exposures", "peril_premiums", "np_property_premiums", "fleet", "fire_risks"),
    *("liability_premiums", "marine_risks", "aviation_risks", "credit_risks", "accident_benefits", "buildings"),
    *("medical_covers", "claims", "origins", "links", "business", "policies", "tables", "model_points", "hedges"),
    *("lapse_rates", "life_tables", "lapse_tables", "model_parameters", "records", "curve", "basic_curve"),
    *("own_charges", "own_flows", "life_reinsurers"),
    *("asset_details", "derivative_details", "fund_shares", "leis", "other_cells"),
    *("underwriting", "new_policies", "plan_stresses"),
)
"""The tables that formulas read by their name alone. Part of any other may be read by its address."""
_SETTINGS = ("COUNTA(valuation_date,unit)=2", "On the sheet Settings, give your type, date, currency and unit")
_MARKET = ("COUNTA(valuation_date)=1", "On the sheet Market, give the valuation date and the market data")
_FIRST_STEPS = {
    "quickstart": ("COUNTA(sigma)=1", "On the sheet Summary, type a sigma"),
    **dict.fromkeys(("scr", "closing"), _SETTINGS),
    "reserving": ("COUNTA(triangle)>COLUMNS(triangle)", "Paste your payments on the sheet Triangle"),
    "provisions": ("COUNTA(claims)>COLUMNS(claims)", "Paste your claims on the sheet Claims"),
    "usp": (
        f"COUNTA({','.join(f'segment_{k}' for k in range(1, 7))})>0",
        "On the sheet Data 1, choose a segment and paste its history",
    ),
    "ifrs17": ("COUNTA(volumes)>COLUMNS(volumes)", "On the sheet Volumes, give each segment's volumes"),
    "esg": ("COUNTA(curve)>2", "Paste your curve and your swaptions on the sheet Market"),
    **dict.fromkeys(("alm", "var", "orsa"), _MARKET),
    "life": ("COUNT(policies)+COUNTA(policies_file,curve)>2", "On the sheet Policies, paste them or name their file"),
    "mortality": ("COUNTA(study_start,study_end)=2", "On the sheet Settings, give the days of the study"),
}
"""What is true once the user has begun, and how to begin."""
_OF_THE_EXAMPLE = re.compile(
    r"\s*(Example: .*|The example is (.*an invented insurer.*|invented\.|simulated .*)"
    r"|The example's (figures are invented|faults are deliberate)\.|Clear (the example|them) before you paste\.)"
)


@dataclass(frozen=True)
class Fresh:
    room: Mapping[str, tuple[int, int]] = field(default_factory=dict)
    """The rows and the columns that some tables need, with their headers."""
    has_report: bool = False
    doubt: str = ""
    """A finding that the user must accept, as the sources may overlap."""


FRESH: ContextVar[Fresh | None] = ContextVar("fresh", default=None)
"""Set while such a template is laid out."""


def first_check(template: str) -> tuple[str, str, str]:
    """Its statement, its condition and its remedy. The other checks of an empty workbook say little, or even hold."""
    condition, step = _FIRST_STEPS[template]
    return "The workbook has your inputs", condition, f'"{step}. Then fill the other yellow cells, sheet by sheet."'


def is_general(name: str, row: Sequence[object], column: int) -> bool:
    """Whether a cell of this input is no insurer's own, and may stay. Any other is cleared."""
    if name == "curve_parameters":
        return bool(_GENERAL_ROWS.fullmatch(str(row[0])))
    if name == "changes" and row[2]:  # it names a product of the example
        return False
    if name == "stresses" and row[1] == "dividend":  # it is in the example's unit
        return False
    return is_setting(name) or column < _LABEL_COLUMNS.get(name, 0)


def is_setting(name: str) -> bool:
    return re.sub(r"_\d+$", "", name) in _GENERAL


def without_example(note: str) -> str:
    """A note would otherwise call the user's own figures invented."""
    return _OF_THE_EXAMPLE.sub("", note).strip() if "xample" in note else note
