"""An exposure to a counterparty, and the single name that it belongs to."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from ..._errors import InputError
from ...assets import READERS, plain_letters


@dataclass(frozen=True)
class Exposure:
    """`kind` is "type_1", "type_2" or a key of the regime's table `default_type`. None stands for "not given".

    With no `lgd`, the amounts from `value` on give it.
    """

    counterparty: str | None
    kind: str
    rating: int | None = None
    lgd: float | None = None
    group: str | None = None
    solvency_ratio: float | None = None
    counterparty_status: Literal["mcr_breached", "compliant_bank", "equivalent_insurer", "zero_stress"] | None = None
    value: float | None = None
    risk_mitigation: float | None = None
    shared_mitigation: float | None = None
    """The effect of all reinsurance, which the lines that state it share by their values (Art. 107)."""
    collateral: float | None = None
    """Risk-adjusted. For a mortgage loan, the property."""
    collateral_market_value: float | None = None
    third_party_protection: bool | None = None
    full_collateral: bool | None = None
    """The claim on the insolvent estate ignores the collateral received, so F is 100% (Art. 197(7))."""
    guarantee: float | None = None
    recoveries: float | None = None
    """Expected on a defaulted loan. The recoverables from a reinsurer are its `value`."""
    nominal: float | None = None

    _readers = READERS


def single_names(exposures: Sequence[Exposure]) -> list[str]:
    """Each exposure's topmost group, or else its counterparty, in the first spelling met (Art. 190)."""
    spellings: dict[str, str] = {}
    groups: dict[str, str] = {}
    for i, exposure in enumerate(exposures):
        member, group = single_name_key(exposure.counterparty), single_name_key(exposure.group)
        spellings.setdefault(group, exposure.group or "")
        spellings.setdefault(member, exposure.counterparty or "")
        if not member or group in ("", member):
            continue
        if groups.get(member, group) != group:
            reason = f'an earlier line puts this counterparty in the group "{spellings[groups[member]]}"'
            raise InputError("exposures", reason, (i, "group"))
        if _top(group, groups) == member:
            raise InputError("exposures", "an earlier line puts this group under this counterparty", (i, "group"))
        groups[member] = group
    members = (single_name_key(e.counterparty) or single_name_key(e.group) for e in exposures)
    return [spellings[_top(member, groups)].strip() for member in members]


def _top(name: str, groups: dict[str, str]) -> str:
    while name in groups:
        name = groups[name]
    return name


def single_name_key(name: str | None) -> str:
    """Letters and digits alone: two spellings of one name would pass for two names, and lower the charge."""
    letters = "".join(filter(str.isalnum, plain_letters(name or "")))
    return letters or (name or "").strip()
