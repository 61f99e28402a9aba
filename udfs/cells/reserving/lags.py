"""The periods that the developments of a long table stand for."""

import numpy as np
from numpy.typing import NDArray

from xlsolv import reserving

from ..scalars import NUMBER
from .columns import Columns

_NAMES = {12: "years", 6: "half-years", 3: "quarters", 1: "months"}
_NAME_THE_UNIT = 'head them "development month", "development quarter" or "development year"'
Months = NDArray[np.intp]


def lagged(
    table: Columns,
    j: int,
    origins: reserving.Periods,
    unit: int,
    grains: tuple[reserving.Grain, reserving.Grain | None],
    closing: int | None,
) -> reserving.Periods:
    """0, 1, 2 or 1, 2, 3 count periods, and 12, 24 or 3, 6 are months. `unit` is the header's, in months, or 0."""
    codes, distinct = table.distinct(j, NUMBER)
    for code, lag in enumerate(distinct):
        if not (0 <= lag <= 12_000 and lag.is_integer()):
            reason = f"a development must be a whole number from 0, not {lag:g}"
            raise table.refuse(reason, (int(np.argmax(codes == code)), j))
    lags, first, own = np.array(distinct, dtype=np.intp)[codes], int(min(distinct)), origins.first_months
    height = origins.span if origins.span > 1 else reserving.MONTHS[grains[0]]
    starts, by_threes = own // height * height, not (lags % 3).any()
    if (
        unit == 1
        and origins.span == 1
        and first <= 1
        and not by_threes
        and (first == 0 or (starts + lags <= own).any())
    ):
        span, periods, read = 1, own + lags - first, f"months from the origin, counted from {first}"
    elif unit == 1 or (first > 1 and by_threes and not unit) or (unit == 12 == first and not (lags % 12).any()):
        if first == 0:
            raise table.refuse("ages in months must count to the end of each period, as 12, 24 or 3, 6 do", (0, j))
        span = height if not (lags % height).any() else 3 if by_threes else 1
        periods, read = starts + lags - span, "ages in months"
    elif first > 1:
        raise table.refuse(f"the developments start at {first}; add a row for the first, even with 0", (0, j))
    else:
        span = unit or min(reserving.MONTHS[grains[1] or "year"], height)
        if origins.span == 1:
            if not unit and (shorter := _unit_that_fits(table, j, own, starts, lags - first, span, closing)):
                span, starts = shorter, own // shorter * shorter
            elif span > height:
                starts = own // span * span
        elif span > height:
            reason = f"these developments are {_NAMES[span]}, and the origins {_NAMES[height]}; give payment dates"
            raise table.refuse(f"{reason} or, if the header is wrong, {_NAME_THE_UNIT}", (0, j))
        periods, read = starts + (lags - first) * span, f"{_NAMES[span]}, counted from {first}"
    table.reading.note(f"the developments were read as {read}")
    # Quarters taken for years would carry the oldest origin alone far past the youngest.
    last = starts[periods == periods.max()]
    if periods.max() >= starts.max() + height and last.min() == last.max() < starts.max():
        reason = f"read as {read}, one origin alone reaches the last period"
        if closing is None:
            raise table.refuse(f"{reason}; check the grain, or give the valuation_date", (int(periods.argmax()), j))
        if not unit and periods.max() > closing and np.median(np.diff(_ends(starts, periods))) <= -span:
            raise table.refuse(f"{reason}, after the valuation date; {_NAME_THE_UNIT}", (int(periods.argmax()), j))
    return reserving.Periods(periods, span)


def _unit_that_fits(
    table: Columns, j: int, own: Months, starts: Months, counts: Months, usual: int, closing: int | None
) -> int | None:
    """Beside origins that are months or dates: the longest unit that keeps every row in the past, if not the usual."""
    end, apart = max(int(own.max()), closing or 0), int(np.gcd.reduce(np.append(own - own[0], 12)))
    if apart >= usual or (starts + counts * usual).max() <= end:
        return None
    for unit in (6, 3, 1):
        if unit < usual and (unit < 6 or apart == 6) and (own // unit * unit + counts * unit).max() <= end:
            return unit
    raise table.refuse(f"the origins are months or dates, and the unit of these is unclear; {_NAME_THE_UNIT}", (0, j))


def _ends(starts: Months, periods: Months) -> Months:
    """The last period of each origin."""
    distinct, codes = np.unique(starts, return_inverse=True)
    ends = np.zeros(len(distinct), dtype=np.intp)
    np.maximum.at(ends, codes, periods)
    return ends


def refuse_stretched_ranks(table: Columns, j: int, origins: reserving.Periods, periods: reserving.Periods) -> None:
    """Numbered origins have no dates to say how long they are, or which is the oldest."""
    steps = np.diff(_ends(origins.first_months, periods.first_months))
    if steps.size and (steps > 0).all():
        reason = "these origins end on no one diagonal; number them from the oldest, and give the origin_grain"
        raise table.refuse(reason, (0, j))
