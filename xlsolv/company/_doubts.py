"""Facts that are seldom true: a ledger's sign, a line given twice, an amount in another unit, a curve of another day.

Each function yields what it finds, in words that name the amounts, so that a user can accept exactly that.
"""

from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from dataclasses import astuple
from typing import TYPE_CHECKING, Any

import numpy as np

from .._arrays import rows_of
from .._checks import words
from .._segments import BY_KEY, BY_MODULE
from ..scr import default, portfolio
from ._insurer import Insurer
from ._liabilities import PREFIXES, SHOCKS, CashFlows, NonLifeVolumes
from ._life_reinsurers import recoverables
from ._non_life_book import provisions_of
from ._policies import typed_part
from ._reinsurance_doubts import catastrophe_sizes, risk_mitigation
from ._savings import SavingsFund, fund_of

if TYPE_CHECKING:
    from ._closing import Closing

Found = Iterator[str]
_MATERIAL = 0.02
"""Of the total. A smaller segment is not compared."""
_EUROS = 1e6, 5e11
"""The assets of the smallest and the largest solo insurers."""
_A_QUARTER = np.timedelta64(100, "D")
_NOT_STATED = -1e99
_HIGHEST_TAX, _LONG_WEEKEND = 0.5, 4


def _figures(closing: "Closing", *prefixes: str) -> dict[str, float]:
    found = ((name, value) for name, value in closing.figures.items() if name.startswith(prefixes))
    return {name: typed_part(name, x, closing._position.kinds) for name, x in found if isinstance(x, int | float)}


def _is_within(amount: float, other: float, low: float, high: float) -> bool:
    return low * other <= amount <= high * other


def signs(closing: "Closing") -> Found:
    insurer = closing.insurer
    amounts = _figures(closing, "other_assets_", "other_liabilities_", "own_funds_", "add_on_", "best_estimate_")
    amounts |= _figures(closing, "recoverables_", "mcr_annuities_", "not_own_funds", "own_shares", "foreseeable_")
    amounts |= {name: value or 0.0 for name, value in vars(insurer.volumes).items() if name.endswith("premiums")}
    for line in insurer.volumes._by_segment:
        amounts |= {f"{line.segment} {key} for the MCR": getattr(line, key) for key in ("provisions", "premiums")}
    for kind in (kind for kind in insurer.liabilities if isinstance(kind, NonLifeVolumes)):
        for volume in kind.volumes:
            name = f"a volume of {volume.segment}"
            amounts[name] = min(volume.premium_volume, volume.reserve_volume, amounts.get(name, 0.0))
        if len(kind.policies) > 1 and max(group.profit for group in kind.policies) <= 0:
            amounts["the profit of every group of policies"] = sum(group.profit for group in kind.policies)
    amounts |= {
        f"the value of {e.counterparty}": e.value or 0.0 for e in insurer.counterparties if e.kind != "derivative"
    }
    for key, amount in vars(closing._linear.life_volumes).items():
        amounts[f"the MCR's life volume {key}"] = max(amount, typed_part(f"mcr_{key}", amount, closing._position.kinds))
    amounts["net assets on the tax basis"] = insurer.tax.net_assets
    return (f"{words(name)}: {amount:,.0f}" for name, amount in amounts.items() if amount < 0)


def life_scenarios(closing: "Closing") -> Found:
    position = closing._position
    slt = position.sheet.best_estimates["health_slt"]
    provisions = {"life": position.life_provisions - slt + position.unit_linked_provisions, "health_slt": slt}
    for module, shocks in SHOCKS.items():
        prefix = PREFIXES[module]
        figures = _figures(closing, prefix)
        losses = [loss for shock in shocks if (loss := figures.get(f"{prefix}_{shock}_loss"))]
        if len(losses) > 1 and max(losses) < 0:
            yield f"every scenario of {words(module)} is a gain"
        limit = 1.25 * abs(provisions[module])
        for shock in shocks:
            name, title = f"{prefix}_{shock}", f"{words(module)}, {words(shock)}"
            assets, assets_after, before, net, gross = (
                figures[f"{name}_{key}"]
                for key in ("assets", "assets_after", "liabilities", "liabilities_after_net", "liabilities_after_gross")
            )
            if min(assets, assets_after) < 0 or (before < 0 < provisions[module]) or before > limit > 0:
                yield f"{title}: assets of {assets:,.0f} and liabilities of {before:,.0f}"
            elif net > gross + 1e-3 * abs(gross):
                yield f"{title}: profit sharing raises the liabilities from {gross:,.0f} to {net:,.0f}"
            elif before > 0 and not all(_is_within(after, before, 0.5, 2) for after in (net, gross)):
                yield f"{title}: the liabilities go from {before:,.0f} to {net:,.0f} and {gross:,.0f}"
            elif assets > 0 and not _is_within(assets_after, assets, 0.5, 2):
                yield f"{title}: the assets go from {assets:,.0f} to {assets_after:,.0f}"
    if len(own := closing.insurer.interest_charges) > 1 and max(own.values()) < 0:
        yield "both of your own interest charges are gains"


def _segment_volumes(closing: "Closing", volume: str, stated: str, low: float, high: float) -> Found:
    """Each module's total, then each segment, which may differ more."""
    lines = closing.insurer.volumes._by_segment
    figures = _figures(closing, *BY_KEY)
    for module, segments in BY_MODULE.items():
        pairs = {
            BY_KEY[key].name: (figures[f"{key}_{volume}"], sum(getattr(x, stated) for x in lines if x.segment == key))
            for key in segments
            if f"{key}_claims_provision" not in figures  # a non-life book gives both figures itself
        }
        ours, theirs = (sum(column) for column in zip((0, 0), *pairs.values(), strict=True))
        if not _is_within(ours, theirs, low, high):
            yield f"{words(module)}: {ours:,.0f} against {theirs:,.0f}"
            continue
        for name, (used, given) in pairs.items():
            if max(used, given) > _MATERIAL * theirs and not _is_within(used, given, 0.8 * low, 1.25 * high):
                yield f"{name}: {used:,.0f} against {given:,.0f}"


def reserve_volumes(closing: "Closing") -> Found:
    """The provisions also hold the premium provision, which may be negative."""
    return _segment_volumes(closing, "reserve_volume", "provisions", 2 / 3, 4 / 3)


def premium_volumes(closing: "Closing") -> Found:
    """A volume is at least about a year's net premiums, and adds those of later years of cover."""
    yield from _segment_volumes(closing, "premium_volume", "premiums", 0.8, 2)
    volumes = closing.insurer.volumes
    written = sum(line.premiums for line in volumes._by_segment)
    if volumes.non_life_premiums and not _is_within(volumes.non_life_premiums, written, 2 / 3, 10):
        yield f"gross earned premiums: {volumes.non_life_premiums:,.0f} against {written:,.0f} written, net"
    for line in ("life", "unit_linked", "non_life"):
        now, before = (getattr(volumes, f"{year}{line}_premiums") for year in ("", "prior_"))
        if now and before and not _is_within(now, before, 0.2, 5):
            yield f"{words(line)} premiums: {now:,.0f} against {before:,.0f} the year before"


def _repeated(rows: Iterable[Hashable]) -> list[Any]:
    return [row for row, count in Counter(rows).items() if count > 1]


def _beside_policies(closing: "Closing") -> Found:
    for line in ("other_life", "health_slt"):
        name = f"best_estimate_{line}"
        typed, whole = _figures(closing, name)[name], closing._position.sheet.best_estimates[line]
        if typed and typed != whole:
            yield f"{words(line)} has {typed:,.0f} from your cash flows, beside {whole - typed:,.0f} from the policies"


def _beside_fund(closing: "Closing", stated: Insurer, savings: SavingsFund) -> Found:
    for kind in (kind for kind in stated.liabilities if isinstance(kind, CashFlows)):
        if paid := kind.flows.amount[np.char.startswith(kind.flows.line.astype(str), "with_profit")].sum():
            yield f"your own with-profit cash flows of {paid:,.0f} stand beside the savings fund"
    own, held = stated.holdings, savings.fund.assets.holdings
    units = _figures(closing, "savings_unit_linked").get("savings_unit_linked", 0.0)
    if units and (typed := own.value[own.of_class("unit_linked")].sum()):
        yield f"unit-linked holdings of {typed:,.0f} stand beside the savings fund's own units"
    lines = [{*zip(x.asset_class.tolist(), x.issuer.tolist(), x.value.tolist(), strict=True)} for x in (own, held)]
    if both := sum(value for *_, value in lines[0] & lines[1]):
        yield f"holdings of {both:,.0f} are the same, by issuer and value, in your own list and in the savings fund's"


def _beside_book(closing: "Closing", stated: Insurer) -> Found:
    """The book and the policies refuse their own recoverables when they are typed, but only under the same name."""
    given = sum(owed for found in provisions_of(closing.insurer) for _, owed in found.reinsurers.values())
    given += recoverables(closing._position.kinds) * bool(stated.life_reinsurers)
    owed = sum(closing._position.sheet.recoverables.values()) - given
    owed += sum(stated.other_assets.get(row, 0.0) for row in ("R0340", "R0350", "R0370"))
    typed = sum(e.value or 0.0 for e in stated.counterparties if e.kind == "reinsurance")
    if given > 0 and typed > 1.1 * owed + 0.5 * given:
        yield f"reinsurers are listed for {typed:,.0f}, and owe {owed:,.0f} beyond what the closing gives them"
    if stated.life_reinsurers and stated.other_mitigation and not typed:
        yield f"an effect of {stated.other_mitigation:,.0f} is typed beside that of the policies' reinsurers"


def _overlaps(closing: "Closing") -> Found:
    """What is typed adds to what the closing works out, so the same business can be there twice."""
    if stated := closing._stated:
        yield from _beside_policies(closing)
        yield from _beside_book(closing, stated)
        if savings := fund_of(stated):
            yield from _beside_fund(closing, stated, savings)


def repeats(closing: "Closing") -> Found:
    insurer, flows = closing.insurer, closing.market_risk.valuation.liabilities
    yield from _overlaps(closing)
    for kind, value, name, issuer, *_ in _repeated(rows_of(insurer.holdings, empty=_NOT_STATED)):
        if value:
            yield f"the holding {name or issuer or words(kind)} of {value:,.0f}"
    for amount, *_, line, _ in _repeated(rows_of(flows, empty=_NOT_STATED)):
        if amount:
            yield f"a cash flow of {amount:,.0f} in {words(line)}"
    yield from (f"the counterparty {name}" for name, *_ in _repeated(map(astuple, insurer.counterparties)))
    for kind in (kind for kind in insurer.liabilities if isinstance(kind, NonLifeVolumes)):
        for lines in (kind.volumes, kind.policies):
            yield from (f"a line of {words(segment)}" for segment, *_ in _repeated(map(astuple, lines)))


def derivatives(closing: "Closing") -> Found:
    """One that is worth nothing today still has a risk-mitigating effect to lose."""
    holdings, lines = closing.insurer.holdings, closing.insurer.counterparties
    typed = {default.single_name_key(e.counterparty): e for e in lines if e.kind.endswith(("derivative", "1"))}
    direct = holdings.where(lambda kind: kind.contract) & (holdings.fund == "")
    left = default.unnamed_derivatives(holdings)
    left[direct] |= np.array([default.single_name_key(name) in typed for name in holdings.issuer[direct]], dtype=bool)
    listed = [e.value or e.lgd or 0.0 for e in lines if e.kind.endswith(("derivative", "1"))]
    worth = float(holdings.value[left].sum())
    if left.any() and (not listed or sum(listed) < 0.85 * worth):
        yield f"{worth:,.0f} among the holdings, against {sum(listed):,.0f} with counterparties"
    if direct.any() and not left.any():
        twice = (e.counterparty for e in typed.values() if e.kind.endswith("derivative"))
        yield from (f"{name} is listed beside holdings that name other counterparties" for name in twice)


def holdings_read(closing: "Closing") -> Found:
    insurer, valuation = closing.insurer, closing.market_risk.valuation
    holdings, today = insurer.holdings, insurer.market.valuation_date
    remarks = {line: remark for line, remark in enumerate(holdings.remark.tolist()) if "CHECK" in remark}
    for line, remark in (remarks | valuation.derivatives.remarks).items():
        if "CHECK" in remark:
            yield f"{holdings.name[line] or f'line {line + 1}'}: check{remark.partition('CHECK')[2].partition('. ')[0]}"
    for line in np.flatnonzero(portfolio.has_unusual_duration(valuation)).tolist():
        duration, years = holdings.duration[line], valuation.debt.years[line]
        name = holdings.name[line] or f"line {line + 1}"
        yield f"{name} has a duration of {duration:g} years, and {years:.1f} to run"
    total = float(np.abs(holdings.value).sum())
    is_huge = holdings.where(lambda kind: kind.contract) & (np.abs(holdings.nominal) > 3 * total)
    for line in np.flatnonzero(is_huge & (holdings.fund == "")).tolist():
        name = holdings.name[line] or f"line {line + 1}"
        yield f"{name} has a notional of {abs(holdings.nominal[line]):,.0f}, beside holdings of {total:,.0f}"
    is_old = holdings.as_at < np.datetime64(today or "NaT", "D") - _A_QUARTER
    for fund, day in dict.fromkeys(zip(holdings.fund[is_old].tolist(), holdings.as_at[is_old].tolist(), strict=True)):
        yield f"the file of {fund or 'the fund'} is as at {day}, for a closing at {today}"
    if others := ", ".join(sorted(valuation.without_a_curve)):
        home = valuation.reporting_currency
        yield f"lines in {others} are valued and shocked on the curve of {home}; give each currency its own curve"
    for row, part in (("R0240", "policy_loans"), ("R0350", "deposits_with_cedants")):
        if (typed := insurer.other_assets.get(row)) and (held := closing.balance_sheet.parts[part]):
            yield f"{words(part)}: {held:,.0f} among the holdings, and {typed:,.0f} among the other assets"


def backing(closing: "Closing") -> Found:
    figures = _figures(closing, "total_")
    assets, liabilities = figures["total_assets"], figures["total_liabilities"]
    if closing.figures["net_best_estimates"] and not _is_within(assets, liabilities, 0.95, 10):
        yield f"assets of {assets:,.0f} against liabilities of {liabilities:,.0f}"
    if not _is_within(euros := assets * closing.insurer.unit, 1, *_EUROS):
        yield f"in the unit given, the assets are {euros:,.0f} euros"
    excess, on_tax_basis = closing.assembly.excess_before_tax, closing.insurer.tax.net_assets
    if closing.insurer.tax.rate and abs(excess - on_tax_basis) > max(0.15 * assets, 0.6 * abs(on_tax_basis)):
        yield f"net assets of {excess:,.0f} against {on_tax_basis:,.0f} on the tax basis"


def unit_linked_assets(closing: "Closing") -> Found:
    held, owed = closing.balance_sheet.assets["unit_linked_assets"], closing._position.unit_linked_provisions
    if abs(held - owed) > 0.1 * held:
        yield f"{held:,.0f} against {owed:,.0f}"


def risk_margins(closing: "Closing") -> Found:
    """One margin of your own replaces them all."""
    position, given = closing._position, closing.insurer.risk_margins
    provisions = {line: position.sheet.best_estimates[line] for line in ("non_life", "health_nslt", "health_slt")}
    provisions["life"] = position.life_provisions - provisions["health_slt"]
    provisions["unit_linked"] = position.unit_linked_provisions
    for line, amount in provisions.items() if given else ():
        if given.get(line, 0) < 0 or (line not in given if amount else given.get(line)):
            yield f"{words(line)}: a margin of {given.get(line, 0):,.0f} on provisions of {amount:,.0f}"


def spreads(closing: "Closing") -> Found:
    unusual = np.flatnonzero(portfolio.has_unusual_spread(closing.market_risk.valuation))
    return (closing.insurer.holdings.name[line] or f"line {line + 1}" for line in unusual)


def tax_rate(closing: "Closing") -> Found:
    tax, assets = closing.insurer.tax, _figures(closing, "total_assets")["total_assets"]
    if tax.rate > _HIGHEST_TAX:
        yield f"the rate is {tax.rate:.0%}"
    if tax.rate and (recovered := tax.on_future_profit + tax.carry_back + tax.later_carry_back) > tax.rate * assets:
        yield f"{recovered:,.0f} of tax on future profit and by carry back, beside assets of {assets:,.0f}"


def curve_date(closing: "Closing") -> Found:
    dated, valued = closing.insurer.curve_date, closing.insurer.market.valuation_date
    if dated and valued and not 0 <= (valued - dated).days <= _LONG_WEEKEND:
        yield f"{dated} against {valued}"


DOUBTS: Mapping[str, tuple[str, Callable[["Closing"], Found]]] = {
    "signs": ("No amount that is usually positive is negative", signs),
    "repeats": ("No line is given twice, alike in every field", repeats),
    "life_values": ("The values of the life scenarios are plausible", life_scenarios),
    "reserve_volumes": ("The reserve volumes are near the net provisions", reserve_volumes),
    "premium_volumes": ("The premium volumes and the earned premiums are near the written premiums", premium_volumes),
    "derivatives": ("Derivatives have their counterparties", derivatives),
    "holdings": ("Nothing is in doubt in how the holdings were read", holdings_read),
    "unit_linked_assets": ("Unit-linked assets are within 10% of their provisions", unit_linked_assets),
    "backing": ("The assets are of the size of the liabilities that they back", backing),
    "risk_margins": ("Your own risk margins go with the lines that have provisions", risk_margins),
    "spreads": ("No bond's price implies an unusual spread", spreads),
    "tax_rate": ("The tax rate and the tax to be recovered are of a usual size", tax_rate),
    "curve_date": ("The curve is that of the valuation date", curve_date),
    "catastrophe_sizes": ("Sums insured and treaties are of the size of the business", catastrophe_sizes),
    "risk_mitigation": ("The reinsurers bear the whole risk-mitigating effect", risk_mitigation),
}
