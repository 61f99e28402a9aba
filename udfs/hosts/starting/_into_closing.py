"""The inputs of scr, provisions, life and alm, as the closing template takes them."""

from collections import Counter
from collections.abc import Collection, Sequence

from xlsolv_workbooks import savings, savings_markets, savings_options

from ... import dispatch
from ...cells.date_text import EPOCH
from ...cells.dates import read_date
from ...cells.grid import Cell, is_empty, quoted
from ...cells.labels import plain
from ...cells.numbers import Numbers
from ...cells.reading import Fault, Reading
from ._source import Gifts, Rows, Source, listed
from ._target import Target, any_cell

BOOK = ("claims", "segments", "origins", "links", "business", "amounts", "year_end")
FUND = (
    *(name for name in savings.FUND if name != "holdings"),
    *savings_options.OPTIONS,
    *savings_markets.SIMULATION,
    *("regime", "reporting_currency", "swaps"),
)
"""The names that alm and closing share."""
RATES, POINTS = (
    ("UFR", "CRA", "VA"),
    ("Last liquid point", "Convergence point", "First smoothing point", "Phase-in year"),
)
LIFE_PREMIUMS = "Life and SLT health"
_DATES = ("valuation date", "date", "date d arrete")
_LIFE_FLOWS = ("Health SLT", "Other life", "With-profit guaranteed", "With-profit discretionary")
# What scr holds as a copy of each template's results, and a closing works out: cash flows, inputs and single rows.
_COPIES: dict[str, tuple[Sequence[str], Sequence[str], dict[str, str]]] = {
    "provisions": (
        ("Non-life", "Health NSLT"),
        ("lapse_groups", "mcr_volumes", "other_mitigation"),
        {"earned_premiums": "Non-life and NSLT health", "reserve_items": "R0780"},
    ),
    "life": (_LIFE_FLOWS[:2], ("capital_at_risk", "slt_scenarios"), {"reserve_items": "R0770"}),
    "alm": (_LIFE_FLOWS[2:], ("own_interest_charges", "absorbed_"), {"other_liabilities": "R0710"}),
}
_TO_LOOK_AT = {
    "provisions": "the recoverables on Counterparties",
    "life": "the scenarios on Life and the sheet Life reinsurers",
    "alm": "the fund's assets on Holdings, its hedges on Other items and its scenarios on Life",
}


def overlap(templates: Collection[str]) -> str:
    """What the user must confirm, if some business may be in two of the sources."""
    modelled = [name for name in _COPIES if name in templates]
    if "closing" in templates and len(templates) > 1:
        return "This closing was filled from another closing and from more. Look for business that is in both."
    if "scr" not in templates or not modelled:
        return ""
    return (
        f"This was filled from scr and from {', '.join(modelled)}, which may hold the same business. The sheet Carried"
        f" lists what was left out of scr's. Look at that, and at {'; '.join(_TO_LOOK_AT[name] for name in modelled)}."
        " Each amount must count once."
    )


def of_scr(source: Source, target: Target) -> Gifts:
    """Its policies and its life_table are not what a closing calls so."""
    names = (name for name in target.inputs.places if name not in ("policies", "life_table"))
    return {name: source.given("policies" if name == "lapse_groups" else name) for name in names}


def of_provisions(source: Source, target: Target) -> Gifts:
    return source.all_of(*BOOK, "valuation_date", "regime", book_treaties="treaties")


def of_life(source: Source, target: Target) -> Gifts:
    """There a file takes the place of the table, which may still hold the example."""
    policies = "policies" if is_empty(source.value("policies_file")) else "policies_file"
    given = source.all_of(policies, "assumptions", "tables", "regime")
    for row in source.rows("assumptions") or ():
        cells = [cell for cell in row if not is_empty(cell)]
        if len(cells) == 2 and plain(str(cells[0])) in _DATES:
            given["valuation_date"] = source.made([[_as_serial(cells[1])]])
            row[:] = [None] * len(row)
    return given


def _as_serial(day: Cell) -> Cell:
    """A closing takes no date as text. One that cannot be read stays, for its checks to name."""
    try:
        return float(read_date(Numbers([[day]], Reading("valuation_date")), (0, 0)).toordinal() - EPOCH)
    except Fault:
        return day


def of_alm(source: Source, target: Target) -> Gifts:
    given = source.all_of(*FUND, fund_holdings="holdings")
    rule = dispatch.call(
        "REGIME_VALUE", [[["interest_down_rule"]], [["negative_rates"]], source.typed("regime")], source.home
    )
    if isinstance(rule, Fault):
        source.say(f"its curve is not carried, as its regime cannot be read: {rule.reason}.")
    else:
        given |= _market(source, target, is_reviewed=rule[0][0] == "shocked")
    facts = _settings(
        source,
        "undertaking",
        ("Tax rate", "Tax on future profit", "Premiums", "Prior premiums", "Unit-linked expenses"),
    )
    singles = {
        "tax_rate": "Tax rate",
        "tax_on_future_profit": "Tax on future profit",
        "unit_linked_expenses": "Unit-linked expenses",
    }
    given |= {name: source.made([[facts.get(label)]]) for name, label in singles.items()}
    premiums = [LIFE_PREMIUMS, facts.get("Premiums"), facts.get("Prior premiums")]
    source.say("its premiums and its tax on future profit are the fund's alone; a closing needs the whole insurer's.")
    return given | {"earned_premiums": source.made([[None] * 3, premiums])}


def _settings(source: Source, name: str, known: Sequence[str]) -> dict[str, Cell]:
    """The rows that are filled, by their labels. A weight is known too."""
    labels = {plain(label): label for label in known}
    found, lost = {}, []
    for label, value, *_ in source.rows(name) or ():
        if (key := plain(str(label))) in labels or key.removeprefix("weight ").isdigit():
            found[labels.get(key, key)] = value
        elif not is_empty(value) and key != "setting":
            lost.append(quoted(label))
    if lost:
        source.say(f"not carried from {name}: {listed(lost)}.")
    return {label: value for label, value in found.items() if not is_empty(value)}


def _market(source: Source, target: Target, is_reviewed: bool) -> Gifts:
    """alm has the market data of one regime, and a closing has a column for each side of the review."""

    def column(rows: Sequence[tuple[Cell, Cell]]) -> Rows:
        return [[None] * 3, *([label, None, value] if is_reviewed else [label, value, None] for label, value in rows)]

    found = _settings(source, "curve_parameters", (*RATES, *POINTS))
    points: Rows = [
        [label, found.get(label), None] if k < 2 else [label, None, found.get(label)] for k, label in enumerate(POINTS)
    ]
    weights: Rows = [[float(label.split()[1]), value] for label, value in found.items() if label.startswith("weight")]
    published = [(row[0], row[1]) for row in (source.rows("curve") or [])[1:] if any_cell(row)]
    side = "from 30" if is_reviewed else "until 29"
    source.say(
        f"its market data are for the rules {side} January 2027. A comparison of regimes needs the other column too."
    )
    return {
        "curve_rates": source.made(column([(label, found.get(label)) for label in RATES])),
        "curve_points": source.made([[None] * 3, *points]),
        "symmetric_adjustments": source.made(column([("Symmetric adjustment", source.value("symmetric_adjustment"))])),
        "llfr_weights": source.made([target.header("llfr_weights"), *weights]),
        "published_curves": source.made(column(published)),
    }


def leave_out_copies(given: Gifts, scr: Source, sources: Sequence[Source]) -> None:
    """They would count twice beside the business that they were worked out from."""
    for other in (source for source in sources if source.template in _COPIES):
        flows, names, rows = _COPIES[other.template]
        left = _clear_columns(given, "cash_flows", [*flows, *(f"{line} ceded" for line in flows)], None)
        for name, label in rows.items():
            for row in (row for row in scr.rows(name) or () if row[0] == label):
                left += [f"{name} {label}"] * any(isinstance(cell, float) for cell in row)
                row[:] = [cell if isinstance(cell, str) else None for cell in row]
        if other.template == "provisions":
            left += _clear_columns(given, "volumes", ("Premium volume", "Reserve volume"), 0.0)
        elif not _has_life_flows(scr.rows("cash_flows") or [[]]):
            names = [*names, "life_scenarios"]
        for name in [name for name in given if name.startswith(tuple(names))]:
            found = given.pop(name)
            left += [name] * bool(found and any(isinstance(cell, float) for row in found.rows for cell in row))
        if other.template == "life":
            given["capital_at_risk"] = scr.made([[0.0]])  # that of the other business
        if other.template == "alm":
            left += _clear_fund(given, other)
            _tell_hedges(scr, other)
        if left:
            scr.say(f"left out, as {other.path.name} gives that business: {', '.join(left)}.")
    for row in (scr.rows("cash_flows") or [])[1:]:
        if (scr.rows("cash_flows") or [])[0][:2] == ["Term", "Currency"] and not any_cell(row[2:]):
            row[:] = [None] * len(row)


def _tell_hedges(scr: Source, alm: Source) -> None:
    """scr has no row of their own for them, so they cannot be told from its other assets."""
    held = [row[-1] for row in scr.rows("other_assets") or () if row[0] == "R0420" and isinstance(row[-1], float)]
    if any(held) and any(map(any_cell, (alm.rows("hedges") or [])[1:])):
        scr.say(
            f"its other assets of {held[0]:,.0f} in R0420 are carried. If the fund's hedges are among them, take those"
            " out on the sheet Other items: the closing values them itself, and own funds would count them twice."
        )


def _clear_columns(given: Gifts, name: str, headings: Sequence[str], nothing: Cell) -> list[str]:
    header, *rows = found.rows if (found := given.get(name)) else [[]]
    cleared = [j for j, heading in enumerate(header) if heading in headings and any(row[j] for row in rows)]
    for row in rows:
        for j in cleared:
            row[j] = row[j] and nothing
    return [f"{name} {header[j]}" for j in cleared]


def _has_life_flows(rows: Rows) -> bool:
    """A column under a heading of the user's own may be such."""
    others = ("Term", "Currency", *(f"{line}{ceded}" for line in _COPIES["provisions"][0] for ceded in ("", " ceded")))
    return any(row[j] for row in rows[1:] for j, heading in enumerate(rows[0]) if heading not in others)


def _clear_fund(given: Gifts, alm: Source) -> list[str]:
    """Its units, and each holding that has the same name and value in both lists."""
    own, fund = given.get("holdings"), alm.rows("holdings") or [[]]
    headings = ("Name", "Market value", "Asset class")
    if not own or not all(heading in rows[0] for heading in headings for rows in (own.rows, fund)):
        return []
    name, value, kind = map(own.rows[0].index, headings)
    in_fund = Counter(
        (row[fund[0].index("Name")], row[fund[0].index("Market value")]) for row in fund[1:] if any_cell(row)
    )
    count = 0
    for row in own.rows[1:]:
        if in_fund[row[name], row[value]] > 0 or row[kind] == "unit-linked":
            in_fund[row[name], row[value]] -= 1
            row[:], count = [None] * len(row), count + 1
    return [f"{count:,} holdings that are the fund's or are units"] * bool(count)
