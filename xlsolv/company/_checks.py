"""The same business is stated in several ways. These checks catch an example left in, and a part left out."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING

from .. import alm, life, reserving
from .._checks import words
from .._errors import InputError
from .._segments import BY_KEY
from ._catastrophes import exposures_behind
from ._doubts import DOUBTS
from ._insurer import MARKET_RISKS
from ._liabilities import Worked
from ._non_life_book import book_findings
from ._own_charges import own_figure_doubts, typed_shocks
from ._position import NON_LIFE_LINES

if TYPE_CHECKING:
    from ._closing import Closing

STATEMENTS = {
    "mcr_provisions": "The MCR's non-life provisions are those of the cash flows, within 2%",
    "non_life_volumes": "Non-life business has both cash flows and volumes",
    "kind": "The type of undertaking fits its business",
    "life_scenarios": "Life business has both provisions and scenarios",
    "absorbed": "Profit sharing absorbs no more than the discretionary benefits",
    "lines": "Every cash flow has a line of business, other than unit-linked",
    "counterparties": "Recoverables, receivables and mortgage loans have their counterparties",
    "volumes": "Each business has its volumes for operational risk and the MCR",
    "premiums": "No premium is left for a business that has no provisions",
    "activities": "Only a composite splits its business between two activities",
    "catastrophes": "Each segment written has its catastrophe exposures",
    "notional_mcrs": "A composite's MCR can be divided between its activities",
    "future_profit": "No profit in future premiums is left for a business that has no provisions",
}
_PERILS = ("zone_exposures", "peril_premiums")
_TRANSPORT = ("marine_risks", "aviation_risks", "other_premiums")
# For each scenario that a segment is exposed to, the exposures of which one at least must be given.
_EXPOSURES = {
    "medical_expense": (("medical_covers",), ("accident_benefits",)),
    "income_protection": (("pandemic_income",), ("accident_benefits",)),
    "workers_compensation": (("buildings",),),
    "motor_liability": (("fleet",),),
    "other_motor": (_PERILS,),
    "marine_aviation_transport": (_TRANSPORT,),
    "fire": (("fire_risks",), _PERILS),
    "general_liability": (("liability_premiums",),),
    "credit": (("credit_premium",), ("credit_risks",)),
    "miscellaneous": (("other_premiums",),),
    "np_casualty": (("liability_premiums", "other_premiums"),),
    "np_marine": (_TRANSPORT,),
    "np_property": (("np_property_premiums", "other_premiums"),),
}
_HIGHER_FLOOR = ("motor_liability", "general_liability", "credit")
"""The lines that lie wholly in classes 10 to 15 (Art. 129(1)(d)(i) of the Directive)."""
_OWED = ("R0340", "R0350", "R0360", "R0370", "R0380", "R0400")
"""The other assets that are claims on a counterparty."""
_OWN_FIGURES = "Your own charges and cash flows are whole, and of the size of ours"
_NAMED = 3
_Findings = Iterator[tuple[str, bool, str]]


@dataclass(frozen=True)
class Check:
    name: str
    statement: str
    holds: bool
    finding: str
    """Where it does not hold, the figures or the segments at fault."""
    is_doubt: bool = False
    """Whether true facts can fail it, though they seldom do."""


def every_check() -> dict[str, tuple[str, bool]]:
    """The statement of each that a closing can make, and whether it is a doubt."""
    doubts = {name: statement for name, (statement, _) in DOUBTS.items()} | {"own_figures": _OWN_FIGURES}
    doubts |= {f"book_{name}": statement for name, statement in reserving.DOUBTS.items()}
    doubts |= {f"policies_{name}": statement for name, (statement, _) in life.DOUBTS.items()}
    doubts |= {f"savings_{name}": statement for name, (statement, _) in alm.DOUBTS.items()}
    doubts |= {f"savings_{name}": statement for name, statement in alm.SCENARIO_DOUBTS.items()}
    return {name: (text, name in doubts) for name, text in {**STATEMENTS, **doubts}.items()}


def checks(closing: "Closing") -> list[Check]:
    found = {name: rest for group in (_provisions, _volumes, _others) for name, *rest in group(closing)}
    is_typed = bool(closing.insurer.own_charges or closing.insurer.own_flows)
    return [
        *(
            Check(name, text, bool(found[name][0]), "" if found[name][0] else str(found[name][1]))
            for name, text in STATEMENTS.items()
        ),
        *(_doubt(name, statement, [*find(closing)]) for name, (statement, find) in DOUBTS.items()),
        *[_doubt("own_figures", _OWN_FIGURES, [*own_figure_doubts(closing)])] * is_typed,
        *(Check(name, text, not finding, finding, is_doubt=True) for name, text, finding in book_findings(closing)),
        *(
            Check(name, text, not finding, finding, is_doubt=True)
            for kind in closing._position.kinds
            if isinstance(kind, Worked)
            for name, (text, finding) in kind.findings.items()
        ),
    ]


def _doubt(name: str, statement: str, findings: list[str]) -> Check:
    others = f"; and {len(findings) - _NAMED:,} more" * (len(findings) > _NAMED)
    finding = "; ".join(findings[:_NAMED]) + others
    return Check(name, statement, not findings, finding and f"{finding[0].upper()}{finding[1:]}.", is_doubt=True)


def _provisions(closing: "Closing") -> _Findings:
    insurer, position, figures = closing.insurer, closing._position, closing.figures
    estimates, ceded = position.sheet.best_estimates, position.sheet.recoverables
    reserves = sum(estimates[line] - ceded[line] for line in NON_LIFE_LINES)
    stated = sum(line.provisions for line in insurer.volumes._by_segment)
    yield "mcr_provisions", abs(stated - reserves) <= 0.02 * abs(reserves), f"{stated:,.0f} against {reserves:,.0f}."
    charges = {"non_life": figures["non_life_premium_reserve"], "health_nslt": figures["nslt_premium_reserve"]}
    yield "non_life_volumes", all(bool(estimates[line]) == bool(charge) for line, charge in charges.items()), ""

    units = position.unit_linked_provisions
    savings = estimates["with_profit_guaranteed"] + position.discretionary_benefits + units
    life = savings + estimates["other_life"]
    if insurer.is_composite:
        fits = bool(life + estimates["health_slt"] and position.non_life_provisions)
    else:
        fits = not (
            estimates["non_life"] if insurer.kind == "life" else insurer.kind.startswith("non_life") and savings
        )
    has_low_floor = insurer.kind in ("non_life", "composite") and insurer.absolute_floor is None
    written = {line.segment for line in insurer.volumes._by_segment if line.premiums > 0}
    higher = [BY_KEY[line].name for line in _HIGHER_FLOOR if has_low_floor and line in written]
    wanted = f"{insurer.kind.replace('_', '-')} with liability"
    finding = f'{", ".join(higher)}: this sets the higher floor of the MCR, so choose the type "{wanted}".'
    yield "kind", fits and not higher, finding * bool(higher)
    shocked = {module: any(getattr(kind.gross, module) for kind in position.kinds) for module in ("life", "health_slt")}
    shocked |= {module: True for module, _ in typed_shocks(closing) if module in shocked}
    yield "life_scenarios", (bool(life), bool(estimates["health_slt"])) == tuple(shocked.values()), ""

    gross, net = closing.assembly.gross.charges, closing.assembly.net.charges
    most = max(gross[name] - net[name] for name in ("default", *(f"market_{risk}" for risk in MARKET_RISKS)))
    yield (
        "absorbed",
        most <= position.discretionary_benefits,
        f"{most:,.0f} against {position.discretionary_benefits:,.0f}.",
    )
    yield "lines", not (estimates["unit_linked"] or estimates[""] or ceded[""]), ""


def _volumes(closing: "Closing") -> _Findings:
    insurer, position, volumes = closing.insurer, closing._position, closing.insurer.volumes
    life, units, non_life = position.life_provisions, position.unit_linked_provisions, position.non_life_provisions
    owed = sum(position.sheet.recoverables.values()) + position.sheet.assets["mortgages_to_individuals"]
    owed += sum(insurer.other_assets.get(row, 0.0) for row in _OWED)
    listed = sum(exposure.value or 0.0 for exposure in insurer.counterparties)
    yield "counterparties", listed >= 0.98 * owed, f"{listed:,.0f} against {owed:,.0f}."

    valued = [kind.capital_at_risk for kind in position.kinds if kind.gross.life or kind.gross.health_slt]
    needs = {
        "life_premiums": life,
        "unit_linked_expenses": units,
        "capital_at_risk": 0.0 if valued and None not in valued and not units else life + units,
        "non_life_premiums": non_life,
        **{f"prior_{line}": getattr(volumes, line) for line in ("life_premiums", "non_life_premiums")},
    }
    missing = [words(name) for name, business in needs.items() if business and getattr(volumes, name) is None]
    if non_life and not any(line.provisions or line.premiums for line in volumes._by_segment):
        missing.append("written premiums")
    yield "volumes", not missing, f"Missing: {', '.join(missing)}."
    left = (
        (non_life, volumes.non_life_premiums),
        (units, volumes.unit_linked_premiums),
        (life + units, volumes.life_premiums or volumes.capital_at_risk),
    )
    yield "premiums", all(business or not premiums for business, premiums in left), ""
    funds = insurer.own_funds
    profits = ((life + units, funds.life_future_profit), (non_life, funds.non_life_future_profit))
    yield "future_profit", all(business or not profit for business, profit in profits), ""
    is_split = any(line.provisions or line.premiums for line in volumes.riders) or any(
        vars(volumes.annuities).values() if volumes.annuities else ()
    )
    yield "activities", insurer.is_composite or not is_split, ""


def _others(closing: "Closing") -> _Findings:
    lines = closing.insurer.volumes._by_segment
    typed = exposures_behind(typed_shocks(closing))
    lacking = [
        f"{BY_KEY[segment].name}."
        for segment, scenarios in _EXPOSURES.items()
        if sum(line.premiums for line in lines if line.segment == segment) > 0
        and not all(any(closing.figures[f"has_{x}"] or x in typed for x in exposures) for exposures in scenarios)
    ]
    yield "catastrophes", not lacking, " ".join(lacking)
    try:
        yield "notional_mcrs", closing.notional_mcrs is not None, ""
    except InputError as error:
        yield "notional_mcrs", False, f"{error}."
