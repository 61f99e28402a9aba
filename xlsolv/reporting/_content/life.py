"""S.12.01 and S.13.01: the life and SLT health provisions, and their cash flows."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

from ..._checks import words
from ...company import Closing, LifeLine, life_lines
from .._specs import Qrt
from .grids import RATIO, block, c, plus, r, template
from .job import Job, shared
from .non_life import in_bands
from .split import own_lines

CODE, FLOWS = "S.12.01", "S.13.01"
Part = tuple[str, bool]
"""A line of business, and whether its contracts have options or guarantees."""
_COLUMNS = {"with_profit": 20, "unit_linked": 30, "other_life": 60, "annuities": 90, "life_reinsurance": 100}
_COLUMNS |= {"health": 160, "health_annuities": 190, "health_reinsurance": 200}
_BY_OPTIONS = ("unit_linked", "other_life", "health")
_TITLES = {
    **{20: "With profit", 30: "Unit-linked", 40: "Unit-linked, no options", 50: "Unit-linked, with options"},
    **{60: "Other life", 70: "Other life, no options", 80: "Other life, with options", 90: "Annuities from non-life"},
    **{100: "Reinsurance accepted", 150: "Total life", 160: "Health", 170: "Health, no options"},
    **{180: "Health, with options", 190: "Health annuities from non-life", 200: "Health reinsurance"},
    210: "Total health",
}
# Each business of the closing: its lines, the figures of its best estimate and of its recoverables, and its margin.
_WITH_PROFIT = ("with_profit_guaranteed", "with_profit_discretionary")
_BUSINESSES: Mapping[tuple[str, ...], tuple[Sequence[str], Sequence[str], str]] = {
    ("with_profit",): (
        [f"best_estimate_{x}" for x in _WITH_PROFIT],
        [f"recoverables_{x}" for x in _WITH_PROFIT],
        "life",
    ),
    ("unit_linked",): (["other_liabilities_R0710"], ["other_assets_R0340"], "unit_linked"),
    ("other_life", "annuities", "life_reinsurance"): (
        ["best_estimate_other_life"],
        ["recoverables_other_life"],
        "life",
    ),
    ("health", "health_annuities", "health_reinsurance"): (
        ["best_estimate_health_slt"],
        ["recoverables_health_slt"],
        "health_slt",
    ),
}
_ADMISSIBLE = {"with_profit": "with_profit_guaranteed", "other_life": "other_life", "health": "health_slt"}
_ROWS = """
R0010 | Provisions calculated as a whole | | whole
R0020 | Recoverables on provisions as a whole | | whole
R0030 | Gross best estimate | | parts
R0040 | Recoverables before expected default | R0050+R0060+R0070 | parts
R0050 | From reinsurance | | parts
R0060 | From SPVs | | parts
R0070 | From finite reinsurance | | parts
R0080 | Recoverables after expected default | | parts
R0090 | Best estimate less recoverables | R0030-R0080 | parts
R0100 | Risk margin | | whole
R0110 | Transitional on provisions as a whole | | whole
R0120 | Transitional on the best estimate | | parts
R0130 | Transitional on the risk margin | | whole
R0200 | Total technical provisions | | whole
R0210 | Total technical provisions, less recoverables | | whole
R0220 | Best estimate of products with a surrender option | | surrender
R0230 | Future guaranteed and discretionary benefits | | together
R0240 | Future guaranteed benefits | | apart
R0250 | Future discretionary benefits | | apart
R0260 | Future expenses | | whole
R0270 | Future premiums | | whole
R0280 | Other in-flows | | whole
R0300 | Surrender value | | whole
R0310 | Best estimate subject to the transitional on interest rates | | whole
R0320 | Technical provisions without that transitional | | whole
R0330 | Best estimate subject to the volatility adjustment | | whole
R0340 | Technical provisions without the volatility adjustment or any transitional | | whole
R0370 | Expected profits in future premiums | | whole
"""
_FLOW_COLUMNS = {"with_profit": 0, "unit_linked": 40, "other_life": 80, "annuities": 120, "health_annuities": 120}
_FLOW_COLUMNS |= {"life_reinsurance": 160, "health": 200, "health_reinsurance": 240}
_FLOW_KINDS = {"benefits": 11, "discretionary": 15, "expenses": 20, "premiums": 30, "other in-flows": 40, "ceded": 45}
_BANDS = (*range(1, 32), 41, 51)


def _column(part: Part) -> str:
    """Of its best estimate."""
    return c(_COLUMNS[part[0]] + (10 + 10 * part[1]) * (part[0] in _BY_OPTIONS))


def layout() -> Qrt:
    columns, totals = {c(number): title for number, title in _TITLES.items()}, ["C0150", "C0210"]
    whole = [*map(c, _COLUMNS.values()), *totals]
    groups = {
        "whole": whole,
        "parts": [*{_column((line, has)) for line in _COLUMNS for has in (False, True)}, *totals],
        "surrender": [column for column in whole if column != "C0200"],
        "together": [column for column in whole if column not in ("C0020", "C0100")],
        "apart": ["C0020", "C0100", "C0150"],
    }
    across = {
        "C0150": plus(x for x in columns if x < "C0150"),
        "C0210": plus(x for x in columns if "C0150" < x < "C0210"),
    }
    main = block("Life and SLT health technical provisions", columns, _ROWS, across, groups)
    rows = {row.code: row.cells for row in main.rows}
    for line, number in _COLUMNS.items():
        parts = sorted({_column((line, has)) for has in (False, True)})
        estimates = plus(f"{row}.{column}" for row in ("R0030", "R0120") for column in parts)
        rows["R0200"][c(number)] = f"R0010+R0100+R0110+R0130+{estimates}"
        rows["R0210"][c(number)] = "-".join(["R0200-R0020", *(f"R0080.{column}" for column in parts)])
    shares = block(
        "Approximations",
        columns,
        [f"R0290 | Share calculated by approximations | {RATIO} | x"],
        None,
        {"x": whole[:-2]},
    )
    rules = [f"| {' '.join(whole)} | R0100 >= 0", "| C0150 C0210 | MAX(R0110, R0120, R0130) <= 0"]
    rules += ["| C0150 | R0200 = S.02.01.R0650 + S.02.01.R0690", "| C0210 | R0200 = S.02.01.R0610"]
    rules += ["| C0030 | R0200 = S.02.01.R0690", "| C0150 | R0030 + R0120 = S.02.01.R0670 + S.02.01.R0710"]
    rules += ["| C0210 | R0030 + R0120 = S.02.01.R0630", "| C0210 | R0020 + R0080 = S.02.01.R0320"]
    rules += ["| C0150 | R0020 + R0080 = S.02.01.R0330 + S.02.01.R0340"]
    return template(CODE, "Life and SLT health technical provisions", [main, shares], "\n".join(rules))


def flows_layout() -> Qrt:
    lines = {shift: words(line).capitalize() for line, shift in _FLOW_COLUMNS.items() if line != "health_annuities"}
    columns = {
        c(shift + first): f"{line}: {kind}" for shift, line in lines.items() for kind, first in _FLOW_KINDS.items()
    }
    titles = [*(f"Year {year}" for year in _BANDS[:-3]), "Years 31-40", "Years 41-50", "Year 51 and after"]
    rows = [f"{r(10 * k)} | {title}" for k, title in enumerate(titles, start=1)]
    ceded = {"C0290": plus(c(shift + _FLOW_KINDS["ceded"]) for shift in lines)}
    flows = block("Undiscounted cash flows", columns | {"C0290": "Total recoverable"}, rows, ceded)
    return template(FLOWS, "Projected cash flows, life", [flows])


def _projected(closing: Closing, lines: Sequence[str]) -> list[LifeLine]:
    return [one for one in life_lines(closing) if one.line in lines and any(one.values.values())]


def fill(job: Job) -> None:
    plain, margins = job.closing.without_transitionals, defaultdict[str, dict[str, float]](dict)
    unsplit, unprojected, by_business = [], [], {}
    for lines, (estimates, recoverables, margin) in _BUSINESSES.items():
        projected = _projected(plain, lines)
        gross = job.figure(*estimates, of=plain) - sum(one.best_estimate for one in projected)
        ceded = job.figure(*recoverables, of=plain) - sum(one.values["ceded"] for one in projected)
        typed = {
            (one.line, bool(one.options)): (one.best_estimate or 0.0, one.recoverables or 0.0)
            for one in own_lines(job, lines, gross, ceded)
        }
        if not typed and not (job.is_nil(gross) and job.is_nil(ceded)):
            typed[lines[0], False] = gross, ceded
            unsplit += [words(lines[0])] * (lines[0] in _BY_OPTIONS)
        unprojected += [words(line) for line, _ in typed]
        by_business[lines] = _estimates(job, lines, projected, typed), {part: x for part, (x, _) in typed.items()}
        for (line, _), amount in by_business[lines][0].items():
            margins[margin][line] = margins[margin].get(line, 0.0) + amount
    if whole := job.figure("other_liabilities_R0700"):
        job.put(CODE, "R0010", "C0030", whole)
        margins["unit_linked"].setdefault("unit_linked", 0.0)
    by_line: dict[str, float] = {}
    for margin, weights in margins.items():
        by_line |= shared(plain.risk_margins[margin], weights)
        cuts = shared(job.closing.risk_margins[margin] - plain.risk_margins[margin], weights)
        for line, cut in cuts.items():
            job.put(CODE, "R0100", c(_COLUMNS[line]), by_line[line])
            job.put(CODE, "R0100" if job.is_quarterly else "R0130", c(_COLUMNS[line]), cut or None)
    job.lacks(CODE, "Life provisions from your own models say their line, and whether they have options", unsplit)
    if not by_line:
        job.absent |= dict.fromkeys((CODE, FLOWS, "S.12.02"), "Not reported o/a no life and health SLT business")
    elif not job.is_quarterly:
        for lines, (amounts, own) in by_business.items():
            _without_measures(job, lines, amounts, own, by_line)
        _flows(job, unprojected)


def _estimates(
    job: Job, lines: tuple[str, ...], projected: Sequence[LifeLine], typed: Mapping[Part, tuple[float, float]]
) -> dict[Part, float]:
    """Gives each part's best estimate before any transitional measure, whose effect they share in proportion."""
    gross, ceded = defaultdict[Part, float](float), defaultdict[Part, float](float)
    own = [((one.line, one.has_options), (one.best_estimate, one.values["ceded"])) for one in projected]
    for part, (estimate, recoverables) in (*own, *typed.items()):
        gross[part] += estimate
        ceded[part] += recoverables
    plain, names = job.closing.without_transitionals, _BUSINESSES[lines]
    cuts = [shared(job.figure(*names[k]) - job.figure(*names[k], of=plain), x) for k, x in enumerate((gross, ceded))]
    is_folded = job.is_quarterly or job.closing.insurer.transitionals.solvency_1_rate is not None
    for part, estimate in gross.items():
        job.put(CODE, "R0030", _column(part), estimate)
        job.put(CODE, "R0030" if is_folded else "R0120", _column(part), cuts[0][part] or None)
        job.put(CODE, "R0080", _column(part), ceded[part] + cuts[1][part])
    # A line that is partly typed would show only some of its cash flows.
    for one in (one for one in projected if all(line != one.line for line, _ in typed)):
        values = one.values
        job.put(CODE, "R0050", _column((one.line, one.has_options)), values["ceded"] - values.get("default", 0.0))
        rows = (
            {240: values["benefits"], 250: values["discretionary"]}
            if one.line == "with_profit"
            else {230: values["benefits"]}
        )
        rows |= {220: one.best_estimate * one.has_options, 260: values["expenses"], 270: values["premiums"]}
        for row, amount in rows.items():
            job.put(CODE, r(row), c(_COLUMNS[one.line]), amount)
        for row, name in ((300, "surrender_value"), (370, "future_profit")):
            job.put(CODE, r(row), c(_COLUMNS[one.line]), values.get(name) or None)
    return gross


def _without_measures(
    job: Job,
    lines: tuple[str, ...],
    gross: Mapping[Part, float],
    typed: Mapping[Part, float],
    margins: Mapping[str, float],
) -> None:
    closing, plain, names = job.closing, job.closing.without_transitionals, _BUSINESSES[lines][0]
    if share := closing.insurer.transitionals.admissible.get(name := _ADMISSIBLE.get(lines[0], "")):
        after = job.figure(f"best_estimate_{name}") - (1 - share) * job.figure(f"best_estimate_{name}", of=plain)
        for (line, _), amount in shared(after, gross).items():
            job.put(CODE, "R0310", c(_COLUMNS[line]), amount)
        _totals(job, "R0320", gross, margins)
    if closing.insurer.market.parameters.va and gross:
        projected = _projected(closing.without_va, lines)
        rest = job.figure(*names, of=closing.without_va) - sum(one.best_estimate for one in projected)
        without = defaultdict[Part, float](
            float, {k: typed[k] + x for k, x in shared(rest - sum(typed.values()), typed).items()}
        )
        for one in projected:
            without[one.line, one.has_options] += one.best_estimate
        for (line, _), amount in gross.items():
            job.put(CODE, "R0330", c(_COLUMNS[line]), amount)
        _totals(job, "R0340", without, margins)


def _totals(job: Job, row: str, estimates: Mapping[Part, float], margins: Mapping[str, float]) -> None:
    for (line, _), amount in estimates.items():
        job.put(CODE, row, c(_COLUMNS[line]), amount)
    for line in {line for line, _ in estimates}:
        whole = job.figure("other_liabilities_R0700") * (line == "unit_linked")
        job.put(CODE, row, c(_COLUMNS[line]), margins.get(line, 0.0) + whole)


def _flows(job: Job, unprojected: Sequence[str]) -> None:
    if FLOWS in job.given_templates:
        return
    job.lacks(FLOWS, "The closing projects each life line, or you give the whole template", unprojected)
    for one in life_lines(job.closing):
        for kind, yearly in one.flows.items():
            for k, amount in enumerate(in_bands(yearly, _BANDS).tolist(), start=1):
                job.put(FLOWS, r(10 * k), c(_FLOW_COLUMNS[one.line] + _FLOW_KINDS[kind]), amount or None)
