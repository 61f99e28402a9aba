"""The contractual service margin and the loss component of IFRS 17."""

from collections.abc import Sequence
from dataclasses import astuple
from itertools import pairwise
from typing import Annotated

import numpy as np

from xlsolv import ifrs17

from ...cells.details import Detail
from ...cells.grid import Cell, Grid
from ...cells.reading import Ranged, Reading
from ...cells.scalars import NUMBER, Amount, Count, Flag
from ...cells.tables import TEXT, Column, Table, optional
from ...cells.vectors import only_line, read_vector
from ...declaration import formula
from ._ifrs17 import DiscountRates

# Closed, as a column of changes under another heading would be left out in silence.
_PERIODS = Table(
    {
        "period": optional(TEXT, "year; quarter; month; date; période; année; exercice; trimestre; mois"),
        "coverage_units": Column(NUMBER, "units; coverage unit; unités de couverture; unités"),
        "change": optional(NUMBER, "changes; change in estimates; changes in estimates; changement d'estimation"),
        "future_units": optional(NUMBER, "future coverage units; unités futures"),
        "opening_outflows": optional(NUMBER, "sorties à l'ouverture"),
        "finance_expenses": optional(NUMBER, "insurance finance expenses; charges financières"),
        "released_outflows": optional(NUMBER, "outflows released; sorties libérées"),
        "note": optional(TEXT, "notes; comment; comments; remark; remarks; commentaire; commentaires"),
    },
    closed=True,
)
_OPTIONAL = ("future_units", "opening_outflows", "finance_expenses", "released_outflows")
_STEPS = ("opening", "interest", "change", "release", "closing")


def _read_periods(grid: Grid, reading: Reading) -> list[ifrs17.Period]:
    if only_line(grid):
        units = read_vector(grid, reading).values
        if np.count_nonzero(units) > 3 and np.isclose(units[-1], units[:-1].sum(), rtol=1e-6):
            raise reading.refuse("this is the total of the periods; leave it out", reading.locate((len(units) - 1,)))
        return [*map(ifrs17.Period, units.tolist())]
    records = _PERIODS(grid, reading)
    labels = records.columns["period"]
    if all(label and label.isdecimal() and int(label) < 2200 for label in labels):
        for k, (before, after) in enumerate(pairwise(map(int, labels)), start=1):
            if after != before + 1:
                reason = f"{after} does not follow {before}; give every period, oldest first"
                raise reading.refuse(reason, reading.locate((k, "period")))
    return [ifrs17.Period(r["coverage_units"], r["change"] or 0.0, *(r[key] for key in _OPTIONAL)) for r in records]


Periods = Annotated[Sequence[ifrs17.Period], Ranged(_read_periods)]
Group = tuple[float, float, float, float]


def _group(inflows: Amount, outflows: Amount, risk_adjustment: Amount, acquisition: Amount = 0.0) -> Group:
    """The arguments of a group at recognition.

    inflows: present value of the premiums
    outflows: present value of the claims, expenses and acquisition cash flows to come, as a positive amount
    risk_adjustment: that of the group
    acquisition: acquisition cash flows paid before recognition; none if omitted
    """
    return inflows, outflows, risk_adjustment, acquisition


def recognition_table(group: Group) -> Detail:
    """the fulfilment cash flows, the CSM and the loss component, one row for each group."""
    table, given = Detail(), ("Inflows", "Outflows", "Risk adjustment", "Acquisition")
    table.section(*given, "Fulfilment cash flows", "CSM", "Loss component")
    note = "Fulfilment = outflows + risk adjustment - inflows; with acquisition, a net inflow is the CSM"
    table.row(*group, *astuple(ifrs17.recognise(*group)), note=note)
    return table


@formula(family="IFRS 17", detail=recognition_table, inputs=_group)
def ifrs17_csm(group: Group) -> float:
    """Contractual service margin of a group of contracts at recognition; 0 if it is onerous."""
    return ifrs17.recognise(*group).csm


@formula(family="IFRS 17", detail=recognition_table, inputs=_group)
def ifrs17_loss_component(group: Group) -> float:
    """Loss component of an onerous group of contracts at recognition; 0 if it is not onerous."""
    return ifrs17.recognise(*group).loss_component


@formula(family="IFRS 17")
def ifrs17_roll_forward(
    csm: Amount,
    loss_component: Amount,
    periods: Periods,
    rates: DiscountRates,
    discount_units: Flag = False,
    periods_per_year: Count = 1,
) -> Grid:
    """The CSM and the loss component period by period: interest, changes in estimates, and release by coverage units.
    A header and a row for each period, by 15 columns.

    csm: at recognition; 0 if the group is onerous
    loss_component: at recognition; 0 if it is not
    periods: each period's coverage units; or a table: [period], coverage units, [change], [future units], [opening
        outflows], [finance expenses], [released outflows]. A change is the rise in the fulfilment cash flows of future
        service
    rates: locked in at recognition: one rate; or spot rates for 1, 2, 3… years; or a column of terms beside them
    discount_units: yes to discount the future coverage units; no if omitted
    periods_per_year: 1 (if omitted), 2, 4 or 12
    """
    rolled = ifrs17.roll_forward(csm, loss_component, periods, rates, discount_units, periods_per_year)
    header: list[Cell] = ["Period", "Rate", "Coverage units", "Future units", "Share released"]
    header += [f"{balance} {step}" for balance in ("CSM", "Loss") for step in _STEPS]
    rows: list[list[Cell]] = [header]
    for t, (period, row) in enumerate(zip(periods, rolled, strict=True), start=1):
        units = period.coverage_units, row.future_units, row.released_share
        rows.append([t, row.rate, *units, *astuple(row.csm), *astuple(row.loss_component)])
    return rows
