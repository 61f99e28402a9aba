"""What the closing template shows of a plan."""

from collections.abc import Iterator, Sequence

import numpy as np

from xlsolv import company
from xlsolv._segments import BY_KEY
from xlsolv.reserving import folded

from ..cells.grid import Cell, Grid
from ._closing_blocks import title
from ._declaration import Blocks

MOST_YEARS = 5
"""As many as the sheets have columns for."""
_MODULES = {"market": "Market risk, all together", "non_life": "Non-life risk", "health": "Health risk"}
_FAR = 2.0
"""A first year's premiums that are so many times the last, or so many times less, are doubted."""
_ANOTHER_UNIT, _LOWEST_LOSS_RATIO = 10.0, 0.05
_AMOUNTS = ("capital", "catastrophe", "dividend")


def of_plan(found: company.Plan, assessed: company.Assessment, doubts: Sequence[str]) -> Blocks:
    names = [*found.scenarios[company.CENTRAL][1]]
    rows: list[list[Cell]] = [["Scenario", "Year", *names]]
    for name, years in found.scenarios.items():
        rows += [[name, number, *map(figures.get, names)] for number, figures in enumerate(years)]

    def ratios(figure: str) -> Iterator[list[Cell]]:
        for name, years in found.scenarios.items():
            yield [name, *(year[figure] for year in years), *[None] * (MOST_YEARS + 1 - len(years))]

    def verdict(name: str) -> str:
        acted = any(year["actions"] for year in found.scenarios[name][1:])
        breach = assessed.breaches[name]
        return ("Kept" if breach is None else f"Breached in year {breach}") + "; management acts" * acted

    needs = assessed.need_today, assessed.need_for_the_plan, assessed.solvency_need
    summary = found.lowest_ratio, found.lowest_mcr_ratio, *needs, found.unexplained
    return {
        "plan_figures": rows,
        "plan_ratios": [[*row, verdict(str(row[0]))] for row in ratios("ratio")],
        "plan_mcr_ratios": [*ratios("mcr_ratio")],
        "plan_summary": [[float(figure)] for figure in summary],
        "plan_gap": _gap(assessed.gap),
        "plan_notes": [[text] for text in (f"In doubt: {'; '.join(doubts)}." * bool(doubts), *found.notes) if text],
    }


def _gap(gap: company.Gap) -> Grid:
    rows: list[list[Cell]] = [["SCR", *map(float, gap.scr)]]
    rows += [
        [_MODULES.get(name, f"   {title(name)}"), *map(float, pair)] for name, pair in gap.losses.items() if any(pair)
    ]
    for name, pair in gap.sigmas.items():
        line, _, kind = name.rpartition("_")
        rows.append([f"   {BY_KEY[line].short_name}: {kind} sigma", *pair])
    return rows


def doubts(closing: company.Closing, business: company.BusinessPlan, found: company.Plan) -> Iterator[str]:
    """A plan in another unit, or one that forgets its sales or its debt, would calculate in silence."""
    first, figures = found.scenarios[company.CENTRAL][1], closing.figures
    of_life = sum(float(figures[name] or 0) for name in ("life_premiums", "unit_linked_premiums"))
    for activity, was, now in (
        ("non-life", float(figures["non_life_premiums"] or 0), first["non_life_premiums"]),
        ("life", of_life, first["life_premiums"] + first["savings_premiums"]),
    ):
        if was and not was / _FAR < now < was * _FAR:
            yield f"{activity} premiums go from {was:,.0f} to {now:,.0f} in the first year"
    if figures["subordinated"] and not business.debt_interest:
        yield f"subordinated debt of {figures['subordinated']:,.0f} bears no interest"


def slips(
    closing: company.Closing,
    business: company.BusinessPlan,
    stresses: Sequence[company.YearlyStress],
    appetite: company.Appetite,
) -> Iterator[str]:
    """Single figures in another unit, which the first year's premiums do not show."""
    books = (kind.book for kind in closing._facts.liabilities if isinstance(kind, company.NonLifeBook))
    last = {folded(one.segment): one.written_premium for book in books for one in book.segments}
    for row in sorted(business.underwriting, key=lambda row: row.year):
        was, last[key] = last.get(key := folded(row.segment)), row.premium
        if was and row.premium and not was / _ANOTHER_UNIT < row.premium < was * _ANOTHER_UNIT:
            yield f"the premium of {row.segment} goes from {was:,.0f} to {row.premium:,.0f} in year {row.year}"
        if row.premium and row.loss_ratio < _LOWEST_LOSS_RATIO:
            yield f"the loss ratio of {row.segment} is {row.loss_ratio:.2%} in year {row.year}"
    amounts = [("other expenses", business.other_expenses), ("capital for other risks", appetite.other_risks)]
    amounts += [(f"{one.factor} in {one.name}", one.size) for one in stresses if one.factor in _AMOUNTS]
    amounts += [("capital to raise", one.size or 0.0) for one in business.actions if one.action == "raise_capital"]
    assets = float(closing.figures["total_assets"] or 0)
    yield from (f"{name} of {x:,.0f}, beside assets of {assets:,.0f}" for name, x in amounts if abs(x) > assets)


def of_distribution(found: company.Distribution, appetite: company.Appetite) -> Blocks:
    fan = [[f"{q:.0%} quantile", *np.quantile(found.ratios, q, axis=0).tolist()] for q in company.QUANTILES[::-1]]
    chances = {
        "Under the appetite by then": found.chance_below(appetite.ratio),
        "Under the SCR by then": found.chance_below(1.0),
        "Under the MCR by then": found.chance_below(1.0, of_mcr=True),
    }
    count, errors = len(found.ratios), 100 * np.abs(found.proxy_errors)
    notes = [f"On {count:,} paths, a chance of 5% has a standard error of {100 * (0.0475 / count) ** 0.5:.1f} points."]
    if errors.size:
        tested = f"On {errors.size} states that it was not fitted to, the savings fund's proxy was out by"
        notes.append(f"{tested} {errors.mean():.1f} points of ratio on average, and {errors.max():.1f} at worst.")
    notes.append(
        f"It gave the fund's shocks in {found.by_proxy:.0%} of the closings. The others lay outside its backtest."
        if found.by_proxy
        else "Every closing was a full one, with no proxy."
    )
    return {
        "plan_fan": [*fan, *([label, *row.tolist()] for label, row in chances.items())],
        "fan_notes": [[note] for note in notes],
    }
