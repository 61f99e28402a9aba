"""What the closing projects of life business, by line of business and by kind of cash flow."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from .. import alm, life
from .._arrays import Floats, Integers
from ._kept import Plain

LIFE_FLOWS = ("benefits", "discretionary", "expenses", "premiums", "ceded")
POLICY_PARTS = {"other_life": ("other_life", "annuities"), "health_slt": ("health", "health_annuities")}
"""The lines of business within each of the policies' lines of the balance sheet."""
_MOMENTS = 3


@dataclass(frozen=True)
class LifeLine:
    line: str
    """with_profit, unit_linked, other_life, annuities, health or health_annuities."""
    has_options: bool
    values: Mapping[str, float]
    """The present value of each of LIFE_FLOWS. Policies also give their future_profit and their surrender_value.

    If their reinsurers are named, what is ceded is after the adjustment for their default, which is given as default.
    """
    flows: Mapping[str, Sequence[float]]
    """Each of LIFE_FLOWS in years 1, 2, 3…, undiscounted. Premiums are positive."""
    ceded_by_step: Sequence[float] = ()
    """Of policies, before any default: at the start, in the middle and at the end of each step of the projection."""
    steps_a_year: int = 1

    @property
    def ceded_timing(self) -> tuple[Floats, Integers]:
        """The term of each of `ceded_by_step`, and its year, from 0."""
        steps, moments = np.divmod(np.arange(len(self.ceded_by_step)), _MOMENTS)
        return (steps + moments / 2) / self.steps_a_year, steps // self.steps_a_year

    @property
    def best_estimate(self) -> float:
        values = self.values
        return values["benefits"] + values["discretionary"] + values["expenses"] - values["premiums"]


def of_policies(risks: life.Risks) -> list[Plain]:
    """A group has options if it has a surrender value, or is expected to pay one."""
    groups, alike = risks.projection.groups, dict[tuple[str, bool], list[int]]()
    for k, group in enumerate(groups):
        lines = POLICY_PARTS[life.LINES[group.module]]
        has_options = bool(risks.surrender_values[k] or group.present_values["surrenders"])
        alike.setdefault((lines[group.is_from_non_life], has_options), []).append(k)

    def by_kind(items: Mapping[str, np.ndarray]) -> dict[str, np.ndarray]:
        benefits, expenses = np.sum([items[x] for x in life.BENEFITS], axis=0), items["expenses"] + items["commissions"]
        return dict(zip(LIFE_FLOWS, (benefits, 0 * benefits, expenses, items["premiums"], items["ceded"]), strict=True))

    found = []
    for (line, has_options), own in alike.items():
        totals = {item: np.sum([groups[k].present_values[item] for k in own]) for item in groups[0].present_values}
        values = by_kind(totals)
        values |= {
            "future_profit": risks.future_profits[own].sum(),
            "surrender_value": risks.surrender_values[own].sum(),
        }
        flows = by_kind(replace(risks.projection, groups=[groups[k] for k in own]).yearly)
        ceded = np.sum([groups[k]._flows[..., [*totals].index("ceded")] for k in own], axis=0).ravel()
        by_step = {"ceded_by_step": np.trim_zeros(ceded, "b").tolist(), "steps_a_year": risks.projection._per_year}
        found.append(_plain(line, has_options, values, flows) | by_step)
    return found


def of_fund(fund: alm.Fund, base: alm.Projection, surplus_funds: float) -> list[Plain]:
    """The projection gives each line's net outgo. Its premiums and expenses are those of both, shared out.

    Units take today's share of the premiums, and of the expenses their share of each year's opening reserves.
    """
    points, yearly = fund.model_points, base.yearly
    of_premiums = float(points.premium @ points.unit_linked_share) / (float(points.premium.sum()) or 1)
    held = yearly["reserves"] + yearly["unit_linked"]
    of_expenses = np.append(0, (yearly["unit_linked"] / np.where(held > 0, held, 1))[:-1])
    kept = 1 - surplus_funds / (float(base.discretionary.mean) or 1)

    def by_kind(items: Mapping[str, np.ndarray], in_units: bool) -> dict[str, np.ndarray]:
        premiums = items["premiums"] * (of_premiums if in_units else 1 - of_premiums)
        expenses = (items["expenses"] + items["commissions"]) * (of_expenses if in_units else 1 - of_expenses)
        expenses = expenses + items["investment_expenses"] * (not in_units)
        bonuses = items["discretionary"] * (not in_units)
        outgo = items["unit_linked_outgo"] if in_units else items["outgo"] - items["unit_linked_outgo"]
        amounts = outgo - bonuses - expenses + premiums, kept * bonuses, expenses, premiums, 0 * outgo
        return dict(zip(LIFE_FLOWS, amounts, strict=True))

    return [
        _plain(
            line,
            True,
            {name: amounts.sum() for name, amounts in by_kind(base.deflated, in_units).items()},
            {name: amounts[1:] for name, amounts in by_kind(yearly, in_units).items()},
        )
        for line, in_units in (("with_profit", False), ("unit_linked", True))
    ]


def _plain(line: str, has_options: bool, values: Mapping[str, np.ndarray], flows: Mapping[str, np.ndarray]) -> Plain:
    return {
        "line": line,
        "has_options": has_options,
        "values": {name: float(value) for name, value in values.items()},
        "flows": {name: np.trim_zeros(amounts, "b").tolist() for name, amounts in flows.items()},
    }
