"""Facts that are seldom true of policies. Each finding names its rows, so that a user can accept just that."""

from collections.abc import Callable, Iterator

import numpy as np

from .._arrays import Floats, Mask
from .._checks import words
from ._policies import Policies
from ._products import PRODUCTS
from ._projection import BENEFITS, Projection

Found = Iterator[str]
_NAMED = 3


def _some(policies: Policies, rows: Mask, what: str) -> Found:
    if count := int(rows.sum()):
        first = np.flatnonzero(rows)[:_NAMED]
        names = [policies._name_of(row) for row in first.tolist()] + ["…"] * (count > _NAMED)
        yield f"{count:,} {'policy' if count == 1 else 'policies'} {what} ({', '.join(names)})"


def _of_product(policies: Policies, name: str) -> Mask:
    products = policies._labels["product"]
    found: Mask = np.array([label == name for label in products.labels])[products.codes]
    return found


def _taking(policies: Policies, column: str) -> Mask:
    products = policies._labels["product"]
    return np.isin(
        products.codes, [code for code, name in enumerate(products.labels) if column in PRODUCTS[name].takes]
    )


def repeats(policies: Policies, projection: Projection) -> Found:
    """Two policies with no name may well be alike, but not a tenth of a book whose ages or amounts vary freely."""
    import pandas as pd

    columns = {**policies._numbers, **{name: coded.codes for name, coded in policies._labels.items()}}
    is_named = policies._names is not None and not pd.isna(policies._names).all()
    kinds = np.zeros(len(policies), dtype=np.intp)
    for values in (*([policies._names] if is_named else []), *columns.values()):
        codes, distinct = pd.factorize(values, use_na_sentinel=False)
        kinds, found = pd.factorize(kinds * len(distinct) + codes)
        if len(found) == len(policies):
            return
    repeated = pd.Series(kinds).duplicated().to_numpy()
    if is_named or "count" in columns or repeated.mean() > 0.1:
        yield from _some(policies, repeated, "given again, alike in every field")


def repeated_names(policies: Policies, projection: Projection) -> Found:
    """The extracts of two closings differ in their ages."""
    import pandas as pd

    yield from (alike := [*repeats(policies, projection)])
    if policies._names is not None and not alike:
        codes, names = pd.factorize(policies._names)
        if len(names) < len(policies):
            keys = pd.Series(codes * len(PRODUCTS) + policies._labels["product"].codes)
            again = keys.duplicated().to_numpy() & (codes >= 0)
            yield from _some(policies, again, "with the name and the product of an earlier one")


def premiums(policies: Policies, projection: Projection) -> Found:
    premium, amount = policies._column("premium"), policies._column("amount")
    is_sum = _taking(policies, "premium") & ~_taking(policies, "revisable")
    yield from _some(policies, is_sum & (premium > 1.05 * amount), "whose yearly premium is above the sum assured")
    prepaid = ~(premium > 0) | (policies._column("premium_term") < policies._column("term"))
    for group in projection.groups:
        income, benefits = group.present_values["premiums"], sum(group.present_values[item] for item in BENEFITS)
        is_waived = "claim_duration" in PRODUCTS[group.product].needs
        # Cover that builds no reserve lives on its premiums, so a month's premium for a year's shows.
        is_funded = (
            "surrender_value" in PRODUCTS[group.product].takes or prepaid[_of_product(policies, group.product)].any()
        )
        if income and not is_waived and not (0.02 if is_funded else 1 / 3) * benefits <= income <= 20 * benefits:
            name = words(group.group or group.product)
            yield f"{name} has premiums worth {income:,.0f} and benefits worth {benefits:,.0f}"


def expenses(policies: Policies, projection: Projection) -> Found:
    for group in projection.groups:
        values = group.present_values
        flows = max(values["premiums"], sum(values[item] for item in BENEFITS))
        if values["expenses"] > 2 * flows:
            name = words(group.group or group.product)
            yield f"{name} has expenses worth {values['expenses']:,.0f}, beside premiums or benefits of {flows:,.0f}"
    spent, paid = (
        sum(group.present_values[item] for group in projection.groups for item in items)
        for items in (("expenses",), BENEFITS)
    )
    if spent < 0.0005 * paid:
        yield f"all expenses are worth {spent:,.0f}, beside benefits of {paid:,.0f}; the expense is an amount a policy"


def surrender_values(policies: Policies, projection: Projection) -> Found:
    value: Floats = policies._column("surrender_value")
    is_sum = _taking(policies, "surrender_value") & ~_taking(policies, "revisable")
    unknown = np.isnan(value) & np.isnan(policies._column("technical_rate"))
    yield from _some(
        policies, is_sum & unknown, "with no surrender value or technical rate, so a mass lapse pays nothing"
    )
    yield from _some(
        policies, is_sum & (value > 1.05 * policies._column("amount")), "worth more surrendered than assured"
    )
    is_paying = _taking(policies, "technical_rate") & (policies._column("premium") > 0)
    is_new = np.isnan(policies._column("seniority")) & np.isnan(policies._column("technical_rate"))
    yield from _some(policies, is_paying & is_new, "with no seniority or technical rate, so no paid-up value")


def terms(policies: Policies, projection: Projection) -> Found:
    """Months typed for years, a rate in per cent or with the wrong sign, a 0 for a blank, a retention in thousands."""
    column = policies._column
    products = policies._labels["product"]
    oldest = np.array([PRODUCTS[name].oldest for name in products.labels])[products.codes]
    is_past = column("age") + column("term") > oldest
    for age in np.unique(oldest[is_past]).tolist():
        yield from _some(policies, is_past & (oldest == age), f"whose term runs past age {age}")
    for rate in ("indexation", "premium_indexation", "technical_rate"):
        yield from _some(policies, column(rate) < 0, f"with a negative {words(rate)}")
    yield from _some(policies, (column("boundary") == 0) & (column("premium") > 0), "whose boundary is today")
    yearly = projection.yearly
    if (lapses := yearly["lapses"][0]) > 0.4 * (in_force := yearly["in_force"][0]) > 0:
        yield f"{lapses:,.0f} of {in_force:,.0f} policies lapse in the first year"
    net = sum(yearly[item] for item in BENEFITS) - yearly["premiums"]
    if np.abs(net - yearly["ceded"]).sum() < 0.1 * np.abs(net).sum():
        yield f"over 90% is ceded, for recoverables of {projection.recoverables:,.0f}; look at the retention's unit"


DOUBTS: dict[str, tuple[str, Callable[[Policies, Projection], Found]]] = {
    "repeats": ("No policy is given twice", repeated_names),
    "premiums": ("Premiums are in proportion to the benefits", premiums),
    "terms": ("The terms and the rates of the policies are likely", terms),
    "expenses": ("Expenses are in proportion to the policies", expenses),
    "surrender_values": ("Each policy with a reserve has a likely surrender and paid-up value", surrender_values),
}


def doubts(policies: Policies, projection: Projection) -> dict[str, str]:
    """Each finding is empty where there is none."""
    found = {key: "; ".join([*find(policies, projection)][:_NAMED]) for key, (_, find) in DOUBTS.items()}
    return {key: finding and f"{finding[0].upper()}{finding[1:]}." for key, finding in found.items()}
