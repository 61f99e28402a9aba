"""S.06.02, S.06.03 and S.08.01: a line for each asset, for what each fund holds, and for each derivative."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cache
from types import SimpleNamespace
from typing import Any

from ... import _tables
from ..._checks import words
from ..._errors import InputError
from ...assets import CLASSES, UNRATED, AssetClass, name_key, vars_of
from ...company import fund_extras
from .._filing import OpenTable, Value, is_same
from . import asset_columns as columns
from .asset_columns import ASSETS, DERIVATIVES, ID, AssetList, as_filed, is_needed
from .job import Job
from .particulars import FundShare

FUNDS, ALL, UNITS = "S.06.03", "all", "Units of the savings fund"
SECOND_LEG = "none"
"""The `template` of a line that is a part of another, and is not filed."""
Facts = dict[str, Any]
_NAMING = ("name", "line", "template")
_SETTLED = {ASSETS.code: ("C0140", "C0270", "C0280", "C0390"), DERIVATIVES.code: ("C0370",)}
"""What the closing has calculated with, so that a description cannot say otherwise."""
_CATEGORIES = {
    **{
        "government_bonds": "Government Bonds",
        "corporate_bonds": "Corporate Bonds",
        "listed_equities": "Listed equity",
    },
    **{"unlisted_equities": "Unlisted equity", "funds": "Collective investments undertakings"},
    **{"collateralised_securities": "Collateralised securities", "other_investments": "Other investments"},
    **dict.fromkeys(("cash", "deposits"), "Cash and deposits"),
    **dict.fromkeys(("other_loans", "mortgages_to_individuals"), "Mortgages and loans"),
    **dict.fromkeys(("property", "own_use_property"), "Properties"),
}
_CONTRACTS = {"future": "Futures", "call|cap|payer": "Call Options", "put|floor|receiver": "Put Options"}
_CONTRACTS |= {"swap$": "Swaps", "forward": "Forwards", "credit": "Credit derivatives"}


@dataclass
class _Line:
    listed: AssetList
    name: str
    facts: Facts


class _Descriptions:
    """The user's records, by the number of their line and by name."""

    def __init__(self, records: Sequence[Mapping[str, Any]], count: int) -> None:
        self.by_line: dict[int, tuple[int, Facts]] = {}
        self.by_name: dict[str, list[tuple[int, Facts]]] = defaultdict(list)
        for k, record in enumerate(records):
            facts = {key: value for key, value in record.items() if not _tables.is_blank(value)}
            if "line" in facts:
                if facts["line"] not in range(count) or facts["line"] in self.by_line:
                    raise InputError("assets", "this is no line of the holdings, or is described twice", (k, "line"))
                self.by_line[int(facts["line"])] = k, facts
            elif "name" in facts:
                self.by_name[name_key(str(facts["name"]))].append((k, facts))
            elif facts:
                raise InputError("assets", "this row needs the name of its holding", (k, "name"))
        self.usual = self.by_name.pop(ALL, [])
        self.unused = set(self.by_name)

    def named(self, name: str) -> list[tuple[int, Facts]]:
        """A fund that is looked through is named "Its name (its ISIN)", and the user may know it by the ISIN."""
        key = name_key(name)
        if key not in self.by_name and (isin := re.search(r"\(([a-z]{2}\w{9}\d)\)$", key)):
            key = isin[1]
        self.unused.discard(key)
        return self.by_name.get(key, [])


def _read(listed: AssetList, k: int, record: Facts) -> Facts:
    found = {}
    for column, value in record.items():
        if column not in _NAMING:
            if column != ID and not any(column in x for x in (listed.keys, listed.of_positions, listed.of_assets)):
                raise InputError("assets", f"{column} is not a column of {listed.code}", (k, column))
            is_number = column in listed.amounts or column in listed.numbers
            read = _tables.number if is_number else _tables.day if column in listed.dates else _tables.text
            try:
                found[column] = as_filed(listed, column, read(value))
            except ValueError as error:
                raise InputError("assets", str(error), (k, column)) from None
    return found


def _maturity(held: Any, today: date) -> date | None:
    years = held.maturity
    return held.maturity_date or (today + timedelta(round(365 * years)) if years == years else None)


def _step(rating: float) -> str | None:
    return columns.STEPS["9" if rating == UNRATED else str(int(rating))] if rating == rating else None


def _of_an_asset(job: Job, held: Any, kind: AssetClass) -> Facts:
    facts: Facts = {"C0190": held.name, "C0240": held.group, "C0270": held.country, "C0140": held.nominal}
    facts |= {
        "C0200": "" if name_key(held.issuer) == "diversified" else held.issuer,
        "C0280": held.currency or job.currency,
    }
    facts |= {"C0170": held.market_value, "C0390": _maturity(held, job.day)}
    facts["C0090"] = columns.LINKED if held.asset_class == "unit_linked" else columns.NOT_LINKED
    if kind.debt:
        facts |= {
            "C0340": None if held.own_assessment == 1 else _step(held.rating),
            "C0360": held.spread_duration or None,
        }
    if held.asset_class == "cash":
        facts |= {"C0140": held.market_value, "C0340": _step(held.rating)}
    if kind.equity and not kind.debt:
        facts["C0145"] = columns.LONG_TERM[kind.treatment != "long_term"]
    if held.looked_through or (kind.item == "funds" and kind.equity):
        facts["C0292"] = columns.LOOK_THROUGH if held.looked_through else columns.AS_TYPE_2
    if held.asset_class in ("listed_authority_bond", "regional_government_bond"):
        facts["C0294"] = columns.AUTHORITIES[held.asset_class != "listed_authority_bond"]
    is_related = held.participation or kind.treatment == "strategic"
    facts["C0310"] = (
        "Not a participation" if not is_related else None if kind.item == "funds" else columns.PARTICIPATION
    )
    return facts


def _of_a_derivative(job: Job, held: Any, kind: AssetClass) -> Facts:
    is_credit, is_long = kind.contract == "credit", held.nominal > 0
    facts: Facts = {"C0360": held.name, "C0330": held.group, "C0370": held.currency or job.currency}
    facts |= {"C0240": held.market_value, "C0430": _maturity(held, job.day), "C0260": held.issuer}
    facts["C0080"] = columns.LINKED if held.asset_class == "unit_linked" else columns.NOT_LINKED
    facts["C0310"] = _step(held.counterparty_rating if is_credit else held.rating)
    if kind.contract != "equity_option":  # whose notional is at its strike, and whose nominal is at today's level
        facts["C0131"] = abs(held.nominal)
    if held.nominal == held.nominal and held.nominal and held.asset_class != "currency_swap":
        sides = "35" if kind.contract == "swap" else "12" if is_credit else "21"
        facts["C0140"] = columns.SIDES[sides[is_long]]
    return facts


def _holdings(job: Job) -> Iterator[Any]:
    holdings = job.closing.insurer.holdings
    table = {name: values.tolist() for name, values in vars_of(holdings).items()}
    table["looked_through"] = holdings.looked_through.tolist()
    table["spread_duration"] = job.closing.market_risk.spread.durations.tolist()
    return (SimpleNamespace(**dict(zip(table, line, strict=True))) for line in zip(*table.values(), strict=True))


def _of_the_fund(job: Job) -> Iterator[_Line]:
    units, hedges = fund_extras(job.closing)
    if units:
        yield _Line(ASSETS, UNITS, {"C0190": UNITS, "C0170": units, "C0090": columns.LINKED, "C0280": job.currency})
    for k, hedge in enumerate(hedges, start=1):
        facts = {"C0360": words(str(hedge["kind"])).capitalize(), "C0240": hedge["value"], "C0080": columns.NOT_LINKED}
        end = job.day.replace(year=job.day.year + int(hedge["expiry"]), day=28 if job.day.month == 2 else job.day.day)
        facts |= {"C0131": hedge["notional"], "C0140": columns.SIDES["1"], "C0370": job.currency}
        yield _Line(DERIVATIVES, f"Hedge {k}", facts | {"C0430": end})


def _described(line: _Line, stated: Facts, descriptions: _Descriptions) -> Iterator[_Line]:
    """Several rows of one name, each with its value, take the place of that line."""
    listed, rows = line.listed, descriptions.named(line.name)
    derived = {column: x for column, x in line.facts.items() if x is not None and x == x and x != ""}
    for k, record in rows or [(0, {})]:
        named = _read(listed, k, record)
        if len(rows) > 1 and listed.value not in named:
            raise InputError("assets", f'"{line.name}" has several rows, so each needs its value', (k, "name"))
        known = {column: derived[column] for column in _SETTLED[listed.code] if column in derived} | stated
        for column in named.keys() & known.keys() if len(rows) == 1 else ():
            if not is_same(named[column], known[column]):
                reason = f'the holdings say {known[column]} of "{line.name}"; leave this cell empty'
                raise InputError("assets", reason, (k, column))
        yield _Line(listed, line.name, derived | stated | named)


def fill(job: Job) -> None:
    descriptions = _Descriptions(job.particulars.assets, len(job.closing.insurer.holdings))
    lines: list[_Line] = []
    contents: dict[str, list[tuple[Any, Facts]]] = defaultdict(list)
    for i, held in enumerate(_holdings(job)):
        k, record = descriptions.by_line.get(i, (0, {}))
        kind, form = CLASSES[held.asset_class], record.get("template")
        if held.fund:
            named = [facts for _, facts in descriptions.named(held.name)]
            contents[name_key(held.fund)].append((held, {**next(iter(named), {}), **record}))
        elif form != SECOND_LEG:
            listed = DERIVATIVES if form == DERIVATIVES.code or (kind.contract and not form) else ASSETS
            derived = (_of_an_asset if listed is ASSETS else _of_a_derivative)(job, held, kind)
            lines += _described(
                _Line(listed, held.name or f"line {i + 1}", derived), _read(listed, k, record), descriptions
            )
    for line in _of_the_fund(job):
        lines += _described(line, {}, descriptions)
    for k, record in (row for name in sorted(descriptions.unused) for row in descriptions.by_name[name]):
        if ASSETS.value not in record:
            reason = f'no holding is named "{record["name"]}"; an asset among the other items needs its value, C0170'
            raise InputError("assets", reason, (k, "name"))
        lines.append(
            _Line(
                ASSETS,
                record["name"],
                {"C0190": record["name"], "C0090": columns.NOT_LINKED} | _read(ASSETS, k, record),
            )
        )
    for listed in (ASSETS, DERIVATIVES):
        _tables_of(job, listed, [line for line in lines if line.listed is listed], descriptions)
    _look_through(job, [line for line in lines if line.listed is ASSETS], contents)


def _tables_of(job: Job, listed: AssetList, lines: Sequence[_Line], descriptions: _Descriptions) -> None:
    if not lines:
        job.absent |= {DERIVATIVES.code: "Not reported o/a no derivative transactions"} if listed is DERIVATIVES else {}
        return
    usual: Facts = {}
    for k, record in descriptions.usual:
        usual |= _read(listed, k, record) if record.get("template", ASSETS.code) == listed.code else {}
    wanted = cache(
        lambda cic: {x: value for x, value in usual.items() if x not in listed.needed or is_needed(listed, x, cic)}
    )
    job.lacks(listed.code, f"Each line has its ID code, {ID}", (line.name for line in lines if ID not in line.facts))
    for line in lines:
        facts = line.facts = wanted(line.facts.get(listed.cic, "")) | line.facts
        facts.setdefault(ID, f"CAU/INST/{line.name}")
        for name, code in listed.leis.items():
            if code not in facts and (lei := job.lei(facts.get(name, ""))):
                facts[code] = lei
        if listed is ASSETS:
            _last_touches(job, facts)
    present = {column for line in lines for column in line.facts}

    def by_column(codes: frozenset[str]) -> dict[str, list[Any]]:
        found = {column: [line.facts.get(column) for line in lines] for column in sorted(codes & present)}
        return found | {x: [v and v * job.scale for v in found[x]] for x in found.keys() & listed.amounts}

    ids = by_column(frozenset([ID]))
    keys = {listed.line: [*map(str, range(1, len(lines) + 1))], **ids, **by_column(listed.keys)}
    job.tables += [
        OpenTable(listed.code, keys, by_column(listed.of_positions)),
        OpenTable(listed.code, ids, by_column(listed.of_assets)),
    ]


def _last_touches(job: Job, facts: Facts) -> None:
    value = facts["C0170"] - facts.get("C0180", 0.0)
    if facts.get("C0130"):
        facts.setdefault("C0370", round(value * job.scale / facts["C0130"], 6))
    elif facts.get("C0140") and "C0180" in facts:
        facts.setdefault("C0380", round(value / facts["C0140"], 6))
    if job.is_revised:  # the custodian is dropped, and the sector is that of NACE 2.1
        for column in ("C0120", "C0121"):
            facts.pop(column, None)
        facts |= {"C0230": facts.pop("C0235")} if "C0235" in facts else {}


def _category(held: Any) -> str:
    kind = CLASSES[held.asset_class]
    if kind.contract:
        return next(name for pattern, name in _CONTRACTS.items() if re.search(pattern, held.asset_class))
    if kind.part == "structured_notes":
        return "Structured notes"
    item = (
        f"{'listed' if kind.equity == 'type_1' else 'unlisted'}_equities"
        if kind.item == "participations"
        else kind.item
    )
    return _CATEGORIES.get(item, "Other investments")


def _origin(job: Job, currency: str) -> str:
    return "Local" if currency in ("", job.currency) else "Foreign"


def _look_through(job: Job, lines: Sequence[_Line], contents: Mapping[str, Sequence[tuple[Any, Facts]]]) -> None:
    """A fund within a fund gives way to its own contents. One held in several lines is shared by their values."""

    @cache
    def inside(fund: str) -> dict[tuple[str, str | None, str], float]:
        found = defaultdict[tuple[str, str | None, str], float](float)
        for held, facts in contents[fund]:
            category = _category(held)
            country = facts.get("C0270") or held.country or None
            own = {(category, country, _origin(job, held.currency)): 1.0}
            for key, share in (inside(name_key(held.name)) if held.looked_through else own).items():
                found[key] += share * held.market_value
        total = sum(found.values())
        return {key: amount / (total or 1) for key, amount in found.items()}

    typed = defaultdict[str, list[FundShare]](list)
    names = {name_key(line.name) for line in lines}
    for k, part in enumerate(job.particulars.fund_shares):
        if (key := name_key(part.fund)) in contents or key not in names:
            reason = "is looked through already" if key in contents else "is not the name of a holding"
            raise InputError("fund_shares", f'"{part.fund}" {reason}', (k, "fund"))
        typed[key].append(part)
    given = {dict(cell.key).get("C0010") for cell in job.given if cell.template == FUNDS}
    amounts = defaultdict[tuple[str, str, str | None, str], float](float)
    for line in (line for line in lines if line.facts[ID] not in given):
        name = name_key(line.name)
        parts = [((x.category, x.country, _origin(job, x.currency)), x.share) for x in typed.get(name, ())]
        for kind, share in inside(name).items() if name in contents else parts:
            amounts[line.facts[ID], *kind] += share * line.facts["C0170"] * job.scale
    if amounts:
        funds, *others = ([key[k] for key in amounts] for k in range(4))
        first = 1 + max(
            (
                int(x)
                for cell in job.given
                if cell.template == FUNDS and (x := dict(cell.key).get("C0100", "")).isdigit()
            ),
            default=0,
        )
        keys: dict[str, Sequence[str | None]] = {"C0100": [str(first + k) for k in range(len(funds))], "C0010": funds}
        facts: dict[str, Sequence[Value | None]] = dict(zip(("C0030", "C0040", "C0050"), others, strict=True))
        job.tables.append(OpenTable(FUNDS, keys, facts | {"C0060": [*amounts.values()]}))
    elif not job.figure("assets_funds") and not any(line.facts.get("C0290", "")[2:3] == "4" for line in lines):
        job.absent[FUNDS] = "Not reported as no Collective investment undertakings"
