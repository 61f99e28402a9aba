"""What S.06.02, S.08.01 and a TPT leave unsaid, and the rule that stands in for it. A typed list must say it all."""

import re

import numpy as np

from xlsolv import InputError
from xlsolv.assets import UNRATED, exposure_key

from ..scr.ratings import steps_in
from .classing import cic_among, of_kind
from .lines import Lines, Mask

_NOBODY = re.compile(r"n[./]?a\.?|none|not (applicable|available)|null|[-–0]*", re.IGNORECASE)
_LEI = re.compile(r"(?:LEI[/:])?([A-Z0-9]{18}\d\d)")
_UNKNOWN_SPREAD = 0.05
"""The running coupon of a standard high-yield contract."""
FUNDS = ("fund", "bond_fund")


def clean_names(lines: Lines) -> None:
    for key in ("issuer", "group"):
        lines.clear(lines.has("format") & lines.mapped(key, lambda name: bool(_NOBODY.fullmatch(name)), bool), key)


def fill_gaps(lines: Lines, looked_through: Mask) -> None:
    if (filed := lines.has("format")).any():
        _ratings(lines, filed)
        _funds(lines, filed & lines.among("asset_class", *FUNDS), looked_through)
        _terms(lines, filed)
        _names(lines, filed)


def _letters(text: str) -> float:
    try:
        return steps_in(text) if text else np.nan
    except InputError:
        return np.nan


def _ratings(lines: Lines, filed: Mask) -> None:
    letters = lines.mapped("external_rating", _letters, float)
    lines.put(filed & ~lines.has("rating"), rating=letters)
    # Managers give an unrated name the step that concentration risk gives it.
    note = "No agency rates it, so its step 5 is read as unrated"
    lines.put(filed & (lines["rating"] == 5) & (letters == UNRATED), note, rating=UNRATED)
    # A state's step is often 0, for its exemption.
    compared = filed & (lines["rating"] < UNRATED) & (letters < UNRATED) & ~cic_among(lines, "1.")
    compared &= of_kind(lines, "debt", "contract") | cic_among(lines, "7.")
    note = "CHECK its credit quality step, which is used although its rating is two steps or more from it"
    lines.put(compared & (np.abs(lines["rating"] - letters) >= 2), note)
    needing = filed & ~lines.has("rating") & (of_kind(lines, "debt", "contract") | cic_among(lines, "7."))
    needing &= ~lines.among("asset_class", "government_bond", "supranational_bond", "cash_in_hand", *FUNDS)
    lines.put(needing & lines.has("external_rating"), "CHECK its rating, which is not a long-term one that we know")
    lines.put(needing, "With no credit quality step, it is taken as unrated", rating=UNRATED)
    lines.put(filed & ~lines.has("rating") & (lines["asset_class"] == "government_bond"), rating=UNRATED)
    credit = filed & (lines["asset_class"] == "credit_derivative")
    lines.put(credit, counterparty_rating=lines["rating"], rating=lines["underlying_rating"])
    note = "The debt that it refers to is taken as unrated"
    lines.put(credit & ~lines.has("rating"), note, rating=UNRATED)


def _funds(lines: Lines, funds: Mask, looked_through: Mask) -> None:
    by_duration = (lines["asset_class"] == "bond_fund") & (lines["duration"] > 0) & (lines["rating"] < UNRATED)
    lines.put(funds & (looked_through | ~by_duration), asset_class="fund", duration=None)
    note = "CHECK this fund, which the list says is looked through: no TPT has its code or its name"
    lines.put(funds & ~looked_through & (lines["look_through"] == 1), note)


def _terms(lines: Lines, filed: Mask) -> None:
    debt, contracts = filed & of_kind(lines, "bears_interest"), filed & of_kind(lines, "contract")
    rest = filed & ~debt & ~contracts
    lines.put(rest, maturity=None, maturity_date=None, duration=None, nominal=None)
    lines.forgive(rest, "maturity", "duration", "nominal", "coupon", "frequency", "call")
    lines.put(debt & ~lines.has("coupon") & ~lines.among("coupon_type", "floating", "unknown"), coupon_type="unknown")
    timeless = debt & ~(lines.has("duration") | lines.has("maturity") | lines.has("maturity_date"))
    note = "With no maturity, it is taken as repayable at once"
    lines.put(timeless & (lines["asset_class"] == "policy_loan"), note, duration=0)
    both = filed & lines.among("asset_class", "convertible_bond", "structured_note")
    lines.put(both & ~lines.has("delta"), "With no delta, all its value is taken to move as equity too", delta=1)
    note = "Taken as not STS; if it is, give its asset class"
    lines.put(filed & (lines["asset_class"] == "securitisation") & ~lines.has("securitisation"), note)
    note = "Negative cash is owed: it bears currency risk, and offsets no other exposure"
    lines.put(filed & (lines["asset_class"] == "cash") & (lines["market_value"] < 0), note)

    credit = contracts & (lines["asset_class"] == "credit_derivative")
    lines.put(credit & ~lines.has("duration"), "With no duration, it takes its term", coupon_type="unknown")
    unknown = credit & ~lines.has("cds_spread")
    lines.put(unknown & (lines["nominal"] >= 0), "With no spread, it gains nothing when spreads narrow", cds_spread=0)
    note = f"With no spread, {_UNKNOWN_SPREAD:.0%} is taken for its loss when spreads narrow"
    lines.put(unknown & (lines["nominal"] < 0), note, cds_spread=_UNKNOWN_SPREAD)


def _names(lines: Lines, filed: Mask) -> None:
    """One LEI is one name, and one issuer is in one group: the first that any table gives."""
    names: dict[str, str] = {}
    leis = {
        key: lines.mapped(f"{key}_code", lambda code: (found := _LEI.fullmatch(code)) and found[1])
        for key in ("issuer", "group")
    }
    for key, codes in leis.items():
        for code, name in dict.fromkeys(zip(codes.tolist(), lines[key].tolist(), strict=True)):
            if code and name:
                names.setdefault(code, name)
    for key, codes in leis.items():
        coded = codes.astype(bool)
        lines[key][coded] = [names.get(code, code) for code in codes[coded].tolist()]

    lines.put(filed & ~lines.has("name"), name=lines["id"])
    lines.put(filed & lines.among("asset_class", "property", "own_use_property"), issuer=None, group=None)
    lines.put(filed & ~lines.has("issuer"), issuer=lines["group"])
    nameless = filed & ~lines.has("issuer") & (lines.has("portfolio") | of_kind(lines, "contract"))
    lines.put(nameless & ~cic_among(lines, "9."), "With no issuer, it is a name of its own", issuer=lines["name"])

    groups: dict[str, str] = {}
    for issuer, group in dict.fromkeys(zip(lines["issuer"].tolist(), lines["group"].tolist(), strict=True)):
        if issuer and group and exposure_key(issuer) != exposure_key(group):
            groups.setdefault(exposure_key(issuer), group)
    lines.put(
        filed & lines.has("issuer"), group=lines.mapped("issuer", lambda name: groups.get(exposure_key(name), ""))
    )
