"""Each line's asset class, from its CIC code and its flags."""

import re

import numpy as np

from xlsolv.assets import CLASSES, EEA, EEA_OR_OECD, EVERY_REGION_LISTED, SECURITISATIONS, UNRATED, second_best

from ..grid import CellError
from ..labels import plain
from .classes import CIC, INSTEAD, REGION, SOVEREIGN
from .lines import Lines, Mask

AGENCIES = ("rating_2", "rating_3", "standard_and_poors", "moodys", "fitch", "dbrs", "scope_ratings")
_SHARE, _SWAPTION = "share", "swaption"
_BY_CIC = {
    "1[157]": SOVEREIGN,
    "12": "supranational_bond",
    "13": REGION,
    "14": "regional_government_bond",
    "16|27": "covered_bond",
    "1[89]": "foreign_currency_government_bond",
    "22": "convertible_bond",
    "2[1345689]": "corporate_bond",
    "3[1-49]": _SHARE,
    "4[23]": "bond_fund",
    "4[1456789]": "fund",
    "5[1-4]": "structured_note",
    "5[5-9]": "other_structured_note",
    "6[1-9]": "securitisation",
    "7[12]": "cash",
    "7[349]": "deposit",
    "75": "deposit_with_cedant",
    "8[1259]": "loan",
    "86": "policy_loan",
    "8[78]": "personal_loan",
    "9[1249]": "property",
    "9[36]": "own_use_property",
    "95|09": "other_investment",
    "A1": "equity_future",
    "A2": "bond_future",
    "A5": "equity_future_type_2",
    "B[14]": "equity_call",
    "C[14]": "equity_put",
    "B5": "equity_call_type_2",
    "C5": "equity_put_type_2",
    "[BC]6": _SWAPTION,
    "D1": "interest_rate_swap",
    "D[23]": "currency_swap",
    "E2|A3": "currency_forward",
    "F1": "credit_derivative",
}
_UNSUPPORTED = {
    "[BC]2": "a bond option",
    "[BC]3": "a currency option",
    "[DF]4": "a total return swap",
    "D5": "a security swap",
    "E1": "a forward rate agreement",
    "F[23]": "a contract on a credit spread",
    "[A-E]7": "a derivative on catastrophes or the weather",
    "[A-E]8": "a derivative on mortality",
    "[A-F].": "an instrument",
}
_EQUITIES = ("equity_type_1", "equity_type_2", "infrastructure_equity", "infrastructure_corporate_equity")
_PLAIN_SHARES = {**{name: name for name in _EQUITIES}, "listed_equity_type_2": "equity_type_2"}
_GUARANTEED = {
    **dict.fromkeys(("corporate_bond", "covered_bond", "infrastructure_bond"), "guaranteed_bond"),
    **dict.fromkeys(("loan", "infrastructure_loan"), "guaranteed_loan"),
    "deposit": "guaranteed_deposit",
}


def of_kind(lines: Lines, *attributes: str) -> Mask:
    """The lines whose class has any of these attributes, such as contract or debt."""
    names = (name for name, kind in CLASSES.items() if any(getattr(kind, key) for key in attributes))
    return lines.among("asset_class", *names)


def cic_among(lines: Lines, pattern: str) -> Mask:
    """By the last two characters of the code."""
    found: Mask = lines.mapped("cic", lambda code: bool(re.fullmatch(pattern, code[-2:])), bool)
    return found


def classify(lines: Lines) -> None:
    """A class that is named wins over a code."""
    coded = lines.mapped("asset_class", lambda name: bool(CIC.fullmatch(name)), bool)
    lines.put(coded, cic=lines["asset_class"], asset_class=None)
    unnamed = ~lines.has("asset_class")
    lines.forgive(~unnamed, "cic")
    unread = lines.mapped("faults", lambda faults: any(f.column in ("asset_class", "cic") for f in faults or ()), bool)
    reason = "the asset class is missing; give its name or its CIC code"
    lines.fault(unnamed & ~lines.has("cic") & ~unread, "asset_class", reason, CellError.NA)
    unnamed &= lines.has("cic") & ~unread
    lines.put(unnamed, asset_class=lines.mapped("cic", lambda code: _first(_BY_CIC, code)))
    if unnamed.any():
        _settle(lines, unnamed)
    for code in set(lines["cic"][unsettled := unnamed & ~lines.has("asset_class")].tolist()):
        reason = f'the CIC code "{code}" does not settle this line\'s risks; give its asset class by name'
        if what := _first(_UNSUPPORTED, code):
            reason = f'the CIC code "{code}" is {what} that is not supported; {INSTEAD}'
        for column, among in (("asset_class", coded), ("cic", ~coded)):
            lines.fault(unsettled & among & (lines["cic"] == code), column, reason)
    _place_states(lines)


def _first(by_pattern: dict[str, str], code: str) -> str:
    return next((name for pattern, name in by_pattern.items() if re.fullmatch(pattern, code[-2:])), "")


def _settle(lines: Lines, coded: Mask) -> None:
    """What a code leaves open, where the line's other facts close it."""
    filed = coded & lines.has("format")
    # A code's letters say where a share is listed: XL and XT are unlisted, and XV is in several places.
    shares, listing = lines["asset_class"] == _SHARE, lines.mapped("cic", lambda code: code[:-2])
    several = shares & filed & np.isin(listing, ("", "XV"))
    listing[several] = lines["country"][several]
    lines.put(several & ~lines.has("zone"), "Taken as listed in its issuer's country")
    lines.put(shares, asset_class=Lines({"cic": listing}, lines.count).mapped("cic", _share_class))
    for zones, name in (((1, 2), "equity_type_1"), ((0,), "equity_type_2"), ((3,), "listed_equity_type_2")):
        lines.put(several & np.isin(lines["zone"], zones), asset_class=name)

    timeless = ~(lines.has("duration") | lines.has("maturity") | lines.has("maturity_date"))
    note = "With no maturity, it is taken as cash at bank, as margin is"
    lines.put(coded & timeless & cic_among(lines, "79"), note, asset_class="cash")
    lines.put(filed & timeless & cic_among(lines, "73"), "With no maturity, it is taken to run a year", duration=1)
    lines.put(
        filed & cic_among(lines, "71") & ~lines.has("issuer") & ~lines.has("portfolio"), asset_class="cash_in_hand"
    )
    note = "Taken as a loan that bears spread risk; if it meets Art. 191, type the class mortgage loan"
    lines.put(filed & cic_among(lines, "84"), note, asset_class="loan")
    lines.put(coded & cic_among(lines, "19"), "Its code does not say that it is exempt, so it takes the ordinary table")
    lines.put(coded & cic_among(lines, "5[2-4]") & ~lines.has("delta"), delta=0)
    _settle_options(lines, coded & cic_among(lines, "[B-D]."))


def _share_class(listing: str) -> str:
    if listing in ("", "XV"):
        return ""
    if listing in EEA_OR_OECD:
        return "equity_type_1"
    return "equity_type_2" if listing in ("XL", "XT") else "listed_equity_type_2"


def _settle_options(lines: Lines, coded: Mask) -> None:
    """Some call a payer swaption a put, on the bond, and others a call, on the rate. So a code does not settle it."""
    if not coded.any():
        return
    words = np.full(lines.count, "", dtype=object)
    words[coded] = [
        f" {plain(f'{name} {kind}')} " for name, kind in zip(lines["name"][coded], lines["option"][coded], strict=True)
    ]

    def says(pattern: str) -> Mask:
        found = np.zeros(lines.count, dtype=bool)
        found[coded] = [bool(re.search(f" ({pattern}) ", text)) for text in words[coded]]
        return found

    unknown, cap, floor = coded & ~lines.has("asset_class") & cic_among(lines, ".[29]"), says("cap"), says("floor|flr")
    lines.put(unknown & cap & ~floor, asset_class="cap")
    lines.put(unknown & floor & ~cap, asset_class="floor")
    lines.put(
        lines.among("asset_class", "interest_rate_swap") & says("inflation|cpi|hicp|rpi"),
        coupon_type="inflation_linked",
    )
    swaptions = lines["asset_class"] == _SWAPTION
    payer, receiver = says("payer|payeur|payeuse"), says("receiver|receveur|receveuse")
    # With a delta under a half it is out of the money, which a payer is when its strike is above the rate.
    side = np.sign((lines["strike"] - lines["level"]) * (0.5 - np.abs(lines["delta"])))
    side[np.abs(np.abs(lines["delta"]) - 0.5) < 0.05] = 0
    for name, named, sign in (("payer", payer & ~receiver, 1), ("receiver", receiver & ~payer, -1)):
        lines.put(swaptions & named, asset_class=f"{name}_swaption")
        note = f"Its strike and its delta are those of a {name}"
        lines.put(swaptions & (payer == receiver) & (side == sign), note, asset_class=f"{name}_swaption")
    reason = "a swaption's code does not say which it is; give the asset class payer swaption or receiver swaption"
    lines.fault(lines["asset_class"] == _SWAPTION, "cic", reason)


def _place_states(lines: Lines) -> None:
    regions, states = lines["asset_class"] == REGION, lines["asset_class"] == SOVEREIGN
    lines.put(regions, asset_class="regional_government_bond")
    lines.put(regions & lines.among("country", *EVERY_REGION_LISTED), asset_class="listed_authority_bond")
    for fact in ("country", "currency"):
        reason = f"a state's debt needs its {fact}, as only an EEA state's in its own currency is exempt"
        lines.fault(states & ~lines.has(fact), fact, reason, CellError.NA)
    lines.put(states, asset_class="government_bond")


def obey_flags(lines: Lines) -> None:
    """Once each fund has handed its own flags to its contents."""
    lines.rename(lines["covered"] == 1, {"corporate_bond": "covered_bond"}, "Marked as covered")
    for kind in ("infrastructure", "infrastructure_corporate"):
        classes = dict.fromkeys(("equity_type_1", "equity_type_2", "listed_equity_type_2"), f"{kind}_equity")
        classes |= {
            "corporate_bond": f"{kind}_bond",
            "loan": "infrastructure_loan" if kind == "infrastructure" else f"{kind}_bond",
        }
        lines.rename(lines["infrastructure"] == kind, classes)
    lines.rename(lines["participation"] == "strategic", {old: f"strategic_{new}" for old, new in _PLAIN_SHARES.items()})
    lines.put(lines["participation"] == "strategic", participation="yes")
    classes = {old: f"long_term_{new}" for old, new in _PLAIN_SHARES.items()}
    lines.rename(lines["long_term"] == 1, classes | {"fund": "long_term_fund"})

    if (guaranteed := (lines["guaranteed"] == 1) | (lines["listed_authority"] == 1)).any():
        # Art. 180(2) exempts a state's guarantee only in the state's own currency.
        at_home = [
            not (country and currency) or currency in EEA.get(country, ())
            for country, currency in zip(lines["country"][guaranteed], lines["currency"][guaranteed], strict=True)
        ]
        exempt = guaranteed.copy()
        exempt[guaranteed] = at_home
        lines.rename(exempt | (guaranteed & (lines["asset_class"] == "deposit")), _GUARANTEED)
        note = (
            "Its guarantee is not an EEA state's in its own currency; if it is exempt, type the class guaranteed bond"
        )
        lines.put(guaranteed & lines.among("asset_class", *_GUARANTEED), note)


def choose_ratings(lines: Lines) -> None:
    """Of several agencies' ratings, the second best. A securitisation needs two (Art. 4, 6)."""
    numbered, named = lines.has(AGENCIES[0]) | lines.has(AGENCIES[1]), ~lines.has("rating")
    named &= np.any([lines.has(key) for key in AGENCIES[2:]], axis=0)
    for keys, among in ((("rating", *AGENCIES[:2]), numbered), (AGENCIES[2:], named & ~numbered)):
        if among.any():
            steps = np.nan_to_num([lines[key][among] for key in keys], nan=UNRATED).astype(int).T
            lines["rating"][among] = [second_best(row) for row in steps.tolist()]
            counts = np.zeros(lines.count)
            counts[among] = (steps != UNRATED).sum(axis=1)
            lines.put(counts > 1, "Of its ratings, the second best counts")
            alone = (counts == 1) & lines.among("asset_class", *SECURITISATIONS)
            lines.put(alone, "A securitisation that one agency alone rates counts as unrated", rating=UNRATED)
