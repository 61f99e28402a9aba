"""S.06.02, the list of assets, and S.08.01, that of derivatives: by codes or by labels, as one table or as two."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from xlsolv._errors import NOT_SUPPORTED

from ..countries import CURRENCY, currency_in
from ..dates import DATE
from ..grid import Cell, is_empty, quoted
from ..labels import Vocabulary, plain
from ..numbers import Numbers
from ..reading import Place
from ..scalars import NUMBER, Scalar
from ..tables import TEXT, Column, Table, optional
from . import typed
from .classing import of_kind
from .lines import Lines

ASSETS, DERIVATIVES = "S.06.02", "S.08.01"
# Each column's code, its key among the columns that are read, and its labels. One with no key is not used.
_HEADINGS = {
    ASSETS: """
    C0001 - line identification|C0010 undertaking legal name of the undertaking|C0015 - PEPP registration number
    C0016 - basic PEPP/alternative investment options|C0020 - identification code of the undertaking
    C0040 id asset ID code and type of code; asset ID code; asset ID; code d'identification de l'actif
    C0050 - asset ID code type|C0060 ring_fenced portfolio|C0070 - fund number|C0080 matching matching portfolio number
    C0090 unit_linked asset held in unit linked and index linked contracts|C0100 - asset pledged as collateral
    C0110 - country of custody|C0120 - custodian|C0121 - custodian code and type of code; custodian code
    C0130 - quantity|C0140 nominal par amount|C0145 long_term long-term equity investment|C0150 - valuation method
    C0160 - acquisition value|C0170 market_value total Solvency II amount; montant total Solvabilité II
    C0180 - accrued interest|C0190 name item title|C0200 issuer issuer name
    C0210 issuer_code issuer code and type of code; issuer code|C0220 - type of issuer code|C0230 sector issuer sector
    C0235 - issuer sector NACE 2.1|C0240 group issuer group
    C0250 group_code issuer group code and type of code; issuer group code|C0260 - type of issuer group code
    C0270 country issuer country|C0280 currency currency|C0290 cic CIC
    C0292 look_through SCR calculation approach for CIU|C0293 - bail-in rules
    C0294 listed_authority regional governments and local authorities RGLA; regional governments and local authorities
    C0295 - crypto-assets|C0296 - property type|C0297 - property location|C0298 - alternative investment
    C0300 infrastructure infrastructure investment
    C0310 participation holdings in related undertakings, including participations
    C0320 external_rating external rating|C0330 - nominated ECAI|C0340 rating credit quality step
    C0350 - internal rating|C0360 duration duration|C0370 - unit Solvency II price
    C0380 - unit percentage of par amount Solvency II price|C0390 maturity maturity date
    """,
    DERIVATIVES: """
    C0440 - line identification|C0010 undertaking legal name of the undertaking|C0015 - PEPP registration number
    C0016 - basic PEPP/alternative investment options|C0020 - identification code of the undertaking
    C0040 id derivative ID code and type of code; derivative ID code; derivative ID
    C0041 - unique transactions identifier|C0050 - derivative ID code type|C0060 ring_fenced portfolio
    C0070 - fund number|C0080 unit_linked derivatives held in index-linked and unit-linked contracts
    C0090 - instrument underlying the derivative code and type of code; instrument underlying the derivative
    C0100 - type of code of asset or liability underlying the derivative|C0110 - use of derivative|C0120 delta delta
    C0130 nominal |C0131 notional notional amount of the derivative|C0140 side buyer/seller
    C0150 - premium paid to date|C0160 - premium received to date|C0170 - number of contracts|C0180 - contract size
    C0190 - maximum loss under unwinding event|C0200 - swap outflow amount|C0210 - swap inflow amount
    C0220 start_date initial date|C0230 duration duration|C0240 market_value Solvency II value
    C0250 - valuation method|C0260 issuer counterparty name
    C0270 issuer_code counterparty code and type of code; counterparty code|C0280 - type of counterparty code
    C0290 external_rating external rating|C0300 - nominated ECAI|C0310 rating credit quality step
    C0320 - internal rating|C0330 group counterparty group
    C0340 group_code counterparty group code and type of code; counterparty group code
    C0350 - type of counterparty group code|C0360 name contract name|C0370 currency currency|C0371 - currency of price
    C0380 cic CIC|C0390 trigger trigger value|C0400 - unwind trigger of contract
    C0410 delivered swap delivered currency|C0420 received swap received currency|C0430 maturity maturity date
    C0450 delivered swap delivered|C0460 received swap received
    """,
}
_ENTRIES = {
    form: [(*entry.split(maxsplit=2), "")[:3] for entry in re.split(r"\||\n", text) if entry.strip()]
    for form, text in _HEADINGS.items()
}
KEYS = {form: {code: key for code, key, _ in entries} for form, entries in _ENTRIES.items()}
_LABELS = {
    form: Vocabulary({code: labels for code, _, labels in entries}, every_word=True)
    for form, entries in _ENTRIES.items()
}
_CODE = re.compile(r"(?<![A-Za-z0-9])C0\d{3}(?!\d)", re.IGNORECASE)
_ONLY_OF_DERIVATIVES = frozenset(
    ("C0041", "C0131", "C0371", "C0400", "C0410", "C0420", "C0430", "C0440", "C0450", "C0460")
)
_PER_CENT = re.compile(r"(-?\d+(?:[.,]\d+)?) ?%")
_HIGHEST_DECIMAL = 0.15
OPPOSED_VALUE = "CHECK its side: an option that is bought has a positive value, and one that is sold a negative one"
_SIDES = {"buyer": "1", "seller": "2", "fx fl": "3", "fx fx": "4", "fl fx": "5", "fl fl": "6"}


def _codes(row: Sequence[Cell]) -> list[str | None]:
    return [found[0].upper() if isinstance(cell, str) and (found := _CODE.search(cell)) else None for cell in row]


def has_codes(row: Sequence[Cell]) -> bool:
    return sum(map(bool, _codes(row))) > 1


def form_of(row: Sequence[Cell]) -> str | None:
    """The template whose header this row is."""
    if has_codes(row):
        codes = set(_codes(row))
        if not codes & {"C0040", "C0170", "C0240"}:
            return None
        # C0240 is a derivative's value, and an asset's group.
        values_alone = "C0240" in codes and not codes & {"C0280", "C0290"}
        return DERIVATIVES if "S.08" in str(row) or codes & _ONLY_OF_DERIVATIVES or values_alone else ASSETS
    for form, telling in ((DERIVATIVES, {"C0040", "C0131"}), (ASSETS, {"C0040", "C0170"})):
        found = {_LABELS[form].find(cell) for cell in row} - {None}
        if found & telling and len(found) > 2:
            return form
    return None


def codes_of(form: str, row: Sequence[Cell]) -> list[str | None]:
    return [code or _LABELS[form].find(cell) for code, cell in zip(_codes(row), row, strict=True)]


def keys_of(form: str, row: Sequence[Cell]) -> list[Cell]:
    """The header as our own reader takes it. A column that is not used is "-", and one of the user's own stays."""
    keys = [KEYS[form].get(code or "", cell) for code, cell in zip(codes_of(form, row), row, strict=True)]
    return ["-" if _is_export_key(key) else key for key in keys]


def _is_export_key(cell: Cell) -> bool:
    return isinstance(cell, str) and plain(cell) in ("entity", "period", "lei", "reporting date", "reference date")


def _coded(by_code: Mapping[str, Any], by_words: Mapping[str, Any]) -> Column:
    return optional(typed.closed_list(by_code, by_words), matters=False)


def _read_matching(cells: Numbers, place: Place) -> None:
    if plain(quoted(cells.grid[place[0]][place[1]])) not in ("0", "none", "not applicable"):
        raise cells.reading.refuse(NOT_SUPPORTED["matching_adjustment"], place)


def _read_portfolio(cells: Numbers, place: Place) -> None:
    text = plain(quoted(cells.grid[place[0]][place[1]]))
    if re.match(r"3\b|ring fenced|rff\b|s2c \w+ x96\b", text):
        raise cells.reading.refuse(NOT_SUPPORTED["ring_fenced_funds"], place)


_TEXT = optional(TEXT, matters=False)
_FILED = {
    **dict.fromkeys(("undertaking", "issuer_code", "group_code", "external_rating", "sector"), _TEXT),
    "ring_fenced": optional(Scalar(_read_portfolio), matters=False),
    "matching": optional(Scalar(_read_matching), matters=False),
    "unit_linked": _coded(
        {"1|x119": 1, "2|x91": 0}, {"neither.*|no|n|non": 0, "unit linked.*|index linked.*|yes|y|oui": 1}
    ),
    "look_through": _coded({"1|x48": 1, r"\d+|x\d+": 0}, {"full.*": 1, ".*": 0}),
    "maturity": optional(typed.MATURITY, "maturity date"),
}
_OF_DERIVATIVES = {
    "notional": optional(NUMBER, matters=False),
    "nominal": optional(NUMBER, matters=False),
    "exchange_rate": optional(NUMBER, "FX rate; taux de change", matters=False),
    "side": _coded(
        {code: code for code in _SIDES.values()} | {"x59": "3", "x61": "4", "x56": "5", "x54": "6"},
        {f"{words}.*": code for words, code in _SIDES.items()} | {"buy|long|b": "1", "sell|short|s": "2"},
    ),
    "trigger": optional(NUMBER, matters=False),
    "start_date": optional(DATE, matters=False),
    "currency": optional(CURRENCY),
    **dict.fromkeys(("delivered", "received"), _TEXT),
}


def tables(extra: Mapping[str, Column]) -> dict[str, Table]:
    columns = typed.COLUMNS | _FILED | {key: replace(column, required=False) for key, column in extra.items()}
    return {ASSETS: Table(columns, may_be_empty=True), DERIVATIVES: Table(columns | _OF_DERIVATIVES, may_be_empty=True)}


def identity(cell: Cell) -> str:
    """A code without its type, as in ISIN/FR0000120271."""
    if is_empty(cell):
        return ""
    text = cell if isinstance(cell, str) else quoted(cell)
    return re.sub(r"^[A-Z]+/(?:INST/)?(?=.)", "", text.strip().upper())


def before_classing(lines: Lines) -> None:
    filed = lines.among("format", ASSETS, DERIVATIVES)
    if len(set(lines["undertaking"].tolist()) - {""}) > 1:
        lines.fault(
            lines.has("undertaking"), "undertaking", "this list is of several undertakings; a group is not supported"
        )
    linked = filed & (lines["unit_linked"] == 1)
    lines.put(linked, asset_class="unit_linked")
    lines.forgive(linked, "rating", "side", "trigger", "start_date")
    # NACE's divisions 64 and 66, but for holding companies and the auxiliaries of insurance.
    banks = lines.mapped("sector", lambda code: bool(re.search(r"\b[KL]\.?(64\.?[19]|66\.?[13])", code)), bool)
    financial = filed & (lines["participation"] == "yes") & banks
    lines.put(financial, "Its sector makes it a participation in a financial institution", participation="financial")


def derivatives(lines: Lines) -> Lines:
    """Gives each its signed nominal and its strike. A currency swap becomes its two legs."""
    listed = (lines["format"] == DERIVATIVES) & of_kind(lines, "contract")
    if not listed.any():
        return lines

    def is_a(*names: str) -> Any:
        return listed & lines.among("asset_class", *names)

    side = lines["side"]
    converted = listed & lines.has("notional")
    lines.put(converted, nominal=lines["notional"] * np.nan_to_num(lines["exchange_rate"], nan=1))
    lines.put(converted & ~lines.has("exchange_rate"), amounts_in=lines["currency"])
    # A contract that has not begun has a tenor shorter than its term.
    periodic = is_a("interest_rate_swap", "currency_swap", "cap", "floor") & ~lines.has("tenor")
    lines.forgive(~periodic, "start_date")
    tenors = (lines["maturity_date"] - lines["start_date"]) / np.timedelta64(365, "D")
    lines.put(periodic & (tenors > 0), tenor=tenors)
    _forwards_as_swaps(lines, is_a("currency_forward"))
    swaps, crossed = is_a("interest_rate_swap"), is_a("currency_swap")
    signs = np.select([side == "5", side == "3", side == "6"], [1, -1, 0], np.nan)
    bought = np.select([side == "1", side == "2"], [1, -1], np.nan) * np.where(is_a("credit_derivative"), -1, 1)
    signs = np.where(swaps, signs, bought)
    lines.put(listed & ~crossed & ~np.isnan(signs), nominal=signs * np.abs(lines["nominal"]))
    unsigned = listed & ~crossed & np.isnan(signs) & (lines["nominal"] > 0)
    lines.fault(unsigned & swaps, "side", "a swap needs FX-FL in Buyer / Seller if it pays the fixed rate, or FL-FX")
    reason = "this derivative needs Buyer or Seller in that column, which is of its currency for a forward"
    lines.fault(unsigned & ~swaps, "side", reason)
    priced = listed & ~crossed & lines.mapped("asset_class", is_option, bool)
    lines.put(priced & (lines["nominal"] * lines["market_value"] < 0), OPPOSED_VALUE)
    lines.put(swaps & (side == "6"), "Both its legs float, so no shock moves it")
    rates = {key: lines.mapped(key, _rate_in, float) for key in ("delivered", "received")}
    lines.put(swaps & ~lines.has("coupon"), coupon=np.where(side == "3", *rates.values()))

    on_rates, on_shares = is_a("cap", "floor", "payer_swaption", "receiver_swaption"), listed & of_kind(lines, "equity")
    on_shares &= ~is_a("equity_future", "equity_future_type_2")
    lines.forgive(~(on_rates | on_shares) | lines.has("strike"), "trigger")
    lines.put(on_rates & ~lines.has("strike"), strike=as_decimals(lines["trigger"]))
    lines.put(on_shares & ~lines.has("strike"), strike=lines["trigger"])
    reason = "an option on shares needs today's level of its underlying; add a column Underlying level"
    lines.fault(on_shares & ~lines.has("level") & lines.has("trigger"), "level", reason)
    # Its notional is the strike times the number of shares.
    lines.put(
        on_shares & lines.has("level"),
        nominal=lines["nominal"] * lines["level"] / np.where(lines["strike"] > 0, lines["strike"], np.nan),
    )
    lines.put(listed & ~is_a("bond_future", "credit_derivative"), duration=None)
    lines.put(listed, duration=np.abs(lines["duration"]))
    return _with_both_legs(lines, crossed, rates) if crossed.any() else lines


def is_option(asset_class: str) -> bool:
    return bool(re.search("call|put|swaption|cap|floor", asset_class))


def _forwards_as_swaps(lines: Lines, forwards: Any) -> None:
    """One that names both its currencies has a leg in each, as neither need be the reporting currency."""
    delivered, received = (lines.mapped(key, currency_in) for key in ("delivered", "received"))
    both = forwards & (delivered != "") & (received != "") & (delivered != received)
    lines.put(both, asset_class="currency_swap", side=_SIDES["fx fx"], frequency=None, tenor=None)
    lines.put(both, delivered=delivered + " 0%", received=received + " 0%")


def as_decimals(rates: Any) -> Any:
    """A strike comes in per cent or as a decimal, and no decimal is over 0.15."""
    return rates / np.where(np.abs(rates) > _HIGHEST_DECIMAL, 100, 1)


def _rate_in(text: str) -> float:
    return float(found[1].replace(",", ".")) / 100 if (found := _PER_CENT.search(text)) else np.nan


def _with_both_legs(lines: Lines, crossed: Any, rates: Mapping[str, Any]) -> Lines:
    """The leg received keeps the value. Both have the notional, at today's rate of exchange."""
    currencies = {key: lines.mapped(key, currency_in) for key in rates}
    reason = "a currency swap needs the code of each currency in Swap delivered and Swap received"
    lines.fault(crossed & ((currencies["delivered"] == "") | (currencies["received"] == "")), "delivered", reason)
    reason = "a currency swap needs FX-FX, FX-FL, FL-FX or FL-FL in Buyer / Seller"
    lines.fault(crossed & ~lines.among("side", "3", "4", "5", "6"), "side", reason)
    delivered = lines.only(np.arange(lines.count))
    for leg, key, sign, floats in ((lines, "received", 1, ("3", "6")), (delivered, "delivered", -1, ("5", "6"))):
        floating = leg.among("side", *floats)
        leg.put(crossed, f"The leg {key}", currency=currencies[key], nominal=sign * np.abs(leg["nominal"]))
        leg.put(crossed & floating, coupon_type="floating", coupon=None)
        leg.put(crossed & ~floating, coupon=rates[key])
    delivered.put(crossed, market_value=0, book_value=0, faults=None, collateral=None)
    return Lines.joined([lines, delivered.only(crossed & ~lines.faulty)])
