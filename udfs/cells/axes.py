"""Tells the labels of a triangle from its amounts."""

import re
from collections.abc import Sequence
from datetime import date, timedelta
from itertools import pairwise, takewhile

from .date_text import EPOCH, written
from .labels import plain

_FIRST_YEAR = 1900
_YEARS = frozenset(range(_FIRST_YEAR, 2200))  # a range is searched one by one for a float
_ORIGIN_WORDS = re.compile(
    r"\b(origins?|origines?|accident|survenance|underwriting|souscription|exercices?|cohort|ay|uy|uwy)\b"
    r"|^(years?|annees?|periods?|periodes?|quarter|trimestre)$"
)
_QUARTER = re.compile(r"(?<![a-z])[qt] ?[1-4](?!\d)|(?<!\d)[1-4][qt]")
_HALF = re.compile(r"(?<![a-z])[hs] ?[12](?!\d)")
_MONTH = re.compile(r"\b(jan|feb|fev|apr|avr|ma[iy]\b|jun|jui|jul|aug|aou|sep|oct|nov|dec)")


def names_origins(text: str) -> bool:
    return _ORIGIN_WORDS.search(plain(text)) is not None


def is_counted(values: Sequence[float], units: Sequence[int] = (1,)) -> bool:
    """Whole numbers that mostly move by one unit, up or down. A gap or a typo must not turn labels into amounts."""
    if len(values) < 2:
        return False
    steps = [after - before for before, after in pairwise(values)]
    regular = max(max(steps.count(unit), steps.count(-unit)) for unit in units)
    return regular >= 0.6 * len(steps) and all(value.is_integer() for value in values)


def is_even(values: Sequence[float]) -> bool:
    """Evenly spaced, with no exception."""
    return len({after - before for before, after in pairwise(values)}) == 1


def is_year(cell: object) -> bool:
    """A number that could be the year at the head of a column."""
    return isinstance(cell, float) and cell.is_integer() and 1980 <= cell <= 2060


def are_years(values: Sequence[float]) -> bool:
    return sum(value in _YEARS for value in values) >= max(2, len(values) - 1) and is_counted(values)


def are_ages(values: Sequence[float]) -> bool:
    """0, 1, 2…; 12, 24, 36…; 3, 6, 9…; 0.25, 0.5…"""
    if len(values) < 2 or not 0 <= values[0] <= 24:
        return False
    if values[0] <= 0.5:
        values = [round(12 * value, 6) for value in values]
    return values[-1] > values[0] and is_counted(values, units=(1, 3, 6, 12))


def periods_per_year(values: Sequence[float]) -> int | None:
    """For years, dates, and period codes such as 20191, 201903 or 2019.1. None for other numbers."""
    if len(values) < 2 or not _FIRST_YEAR <= values[0] < 1e8:
        return None
    if are_years(values):
        return 1
    if _day(values[0]) and (found := _grain(_anniversaries(values))):
        return found
    return _grain(_number_months(values))


def _number_months(values: Sequence[float]) -> list[int]:
    for decode in (_serial_month, _coded_month, _coded_quarter, _fractional_month):
        months = list(filter(None, takewhile(bool, map(decode, values))))
        if len(months) == len(values) and _grain(months):
            return months
    return []


def period_numbers(labels: Sequence[float | str | None], periods: int) -> list[int] | None:
    """The labels as a count of periods, where all are ranks, dates or parts of years."""
    numbers = [label for label in labels if isinstance(label, float)]
    if len(numbers) == len(labels):
        if max(numbers) < _FIRST_YEAR:
            rising = is_counted(numbers) and numbers[-1] > numbers[0] >= 0
            return [int(number) for number in numbers] if rising else None
        months = [] if are_years(numbers) else _anniversaries(numbers) or _number_months(numbers)
    else:
        months = _text_months([str(label) for label in labels])
    return [(month - months[0]) * periods // 12 for month in months] or None


def _text_months(labels: Sequence[str]) -> list[int]:
    """Empty unless every label names a month, a quarter, a half-year or a day."""
    texts = [plain(label) for label in labels]
    for pattern, span in ((_QUARTER, 3), (_HALF, 6)):
        parts = [pattern.search(text) for text in texts]
        years = [re.search(r"\d{4}|\d\d", pattern.sub(" ", text)) for text in texts]
        if all(parts) and all(years):
            pairs = zip(filter(None, years), filter(None, parts), strict=True)
            return [12 * int(year[0]) + span * int(re.sub(r"\D", "", part[0])) for year, part in pairs]
    # "2023M09" and "sept-23" are months, though no dates.
    whole = [re.sub(r"^(\d{4}) ?[mM] ?(?=\d)", r"\1-", label.strip()) for label in labels]
    whole = [re.sub(r"^([^\W\d]{3,9})\W*(\d\d)$", r"\1 20\2", label) for label in whole]
    days = [day for day in map(written, whole) if day and day.month]
    if len(days) < len(labels) or all(not day.day and day.month == (day.year + 1) % 100 for day in days):
        return []  # 2010-11 and 2011-12 are financial years
    readings = [[(day.year, day.month) for day in days]]
    if all(day.order == "open" for day in days):
        readings.append([(day.year, day.day) for day in days])
    valid = [[12 * year + month for year, month in one] for one in readings if all(1 <= m <= 12 for _, m in one)]
    return max(valid, key=lambda months: len(set(months)), default=[])


def text_periods_per_year(labels: Sequence[str]) -> int:
    """Quarters, half-years and months, as people spell them. Any other text is taken for years."""
    months = sorted(set(_text_months(labels)))
    if len(months) > 1 and (least := min(b - a for a, b in pairwise(months))) in (1, 3, 6, 12):
        return _grain(months) or 12 // least
    texts = [plain(label) for label in labels]
    for pattern, periods in ((_QUARTER, 4), (_HALF, 2)):
        if len({found[0] for text in texts if (found := pattern.search(text))}) > 1:
            return periods
    years = [found[0] for text in texts if (found := re.search(r"(19|20)\d\d", text))]
    if not years and len({found[0] for text in texts if (found := _MONTH.search(text))}) > 1:
        years = [text[-2:] for text in texts]
    # Different labels that share a year are parts of it.
    sharing = max((len({t for t in texts if year in t}) for year in set(years)), default=1)
    if sharing == 1 or len(set(years)) > 0.75 * len(years):
        return 1
    return next((periods for periods in (2, 4) if sharing <= periods), 12)


def _grain(months: Sequence[int]) -> int | None:
    return next((12 // unit for unit in (12, 6, 3, 1) if is_counted([float(m) for m in months], (unit,))), None)


def _day(serial: float) -> date | None:
    return date.fromordinal(EPOCH + int(serial)) if serial.is_integer() and 18_000 < serial < 80_000 else None


def _anniversaries(serials: Sequence[float]) -> list[int]:
    """The months of dates that share their day of the month, as years that close on 5 April do."""
    days = [day for day in map(_day, serials) if day]
    shared = len(days) == len(serials) and len({day.day for day in days}) == 1
    return [12 * day.year + day.month for day in days] if shared else []


def _serial_month(serial: float) -> int | None:
    if (day := _day(serial)) is None:
        return None
    on_edge = day.day == 1 or (day + timedelta(1)).day == 1
    return 12 * day.year + day.month if on_edge else None


def _coded_month(code: float) -> int | None:
    year, month = divmod(code // 100 if code > 1e7 else code, 100)
    return int(12 * year + month) if year in _YEARS and month in range(1, 13) else None


def _coded_quarter(code: float) -> int | None:
    year, quarter = divmod(round(10 * code, 6) if code < 2200 else code, 100 if code > 1e5 else 10)
    return int(12 * year + 3 * quarter) if year in _YEARS and quarter in range(1, 5) else None


def _fractional_month(year: float) -> int | None:
    return int(12 * year) if int(year) in _YEARS and (4 * year).is_integer() else None
