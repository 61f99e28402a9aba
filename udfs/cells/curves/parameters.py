"""The figures that go with a curve: its VA, its UFR and how it is extrapolated."""

import re
from dataclasses import fields
from typing import Any

from xlsolv import InputError, curves

from ..grid import Cell, CellError, Grid, is_empty, quoted
from ..labels import Vocabulary, plain
from ..numbers import Numbers, is_heading, is_nil, is_placeholder
from ..reading import Fault, Place, Reading
from ..scalars import read_rate
from ..terms import read_interest, read_term
from ..unsupported import not_supported
from ..vectors import only_line

_MAX_PARAMETER_CELLS = 1000
_PARAMETERS = Vocabulary(
    {
        "va": "volatility adjustment; correction pour volatilité; ajustement pour volatilité; ajustement de volatilité",
        "ufr": "ultimate forward rate; taux à terme ultime; taux forward ultime",
        "first_smoothing_point": "fsp; premier point de lissage",
        "convergence": "convergence parameter; convergence speed; speed of convergence; vitesse de convergence;"
        "paramètre de convergence",
        "weights": "weight; llfr weights; poids; pondération; pondérations",
        "phase_in_year": "phase-in; phasing-in year; année de transition; année d'introduction progressive",
        "previous_liquid_point": "last liquid maturity before the first smoothing point; point liquide précédent",
        "cra": "credit risk adjustment; ajustement pour risque de crédit",
        "last_liquid_point": "llp; dernier point liquide",
        "convergence_point": "point de convergence",
        "convergence_period": "période de convergence",
        "alpha": "",
        "illiquidity": "illiquidity premium; liquidity premium; prime d'illiquidité; prime de liquidité; ccp;"
        "countercyclical premium; prime contra-cyclique",
    }
)
_BY_MATURITY = Vocabulary(
    {
        "weight": "weights; llfr weight; w; poids; pondération",
        "zero rate": "zero; market zero rate; market rate; taux zéro; taux zéro coupon; taux zc",
    }
)
_BARE_ORDER = ("va", "ufr", "first_smoothing_point", "convergence")
_RATES = ("va", "ufr", "cra", "illiquidity", "convergence", "weight", "zero rate")
_BASIS_POINTS = re.compile(r"\s*(-?\d+(?:[.,]\d{1,2})?)\s*(?:bps?|pb)\s*", re.IGNORECASE)


def read_parameters(grid: Grid, reading: Reading) -> curves.CurveParameters:
    """Labels beside values, or the values bare. An empty value is absent, not 0."""
    filled = [(i, j) for i, row in enumerate(grid) for j, cell in enumerate(row) if not is_empty(cell)]
    if len(filled) > _MAX_PARAMETER_CELLS:
        raise reading.refuse(f"is over the limit of {_MAX_PARAMETER_CELLS:,} filled cells", error=CellError.NUM)
    labels = {(i, j): key for i, j in filled if (key := _parameter_key(grid[i][j]))}
    places = _labelled(grid, filled, labels, reading) if labels else _bare(grid, filled, reading)
    reading.locate = lambda key: next(iter(places.get(key, ())), None)
    numbers = Numbers(grid, reading)
    values = {key: [_parameter(numbers, key, place) for place in at] for key, at in places.items() if at}

    def by_maturity(kind: str) -> dict[float, float]:
        return {float(key.split()[-1]): value[0] for key, value in values.items() if key.startswith(f"{kind} ")}

    if "weights" in values and by_maturity("weight"):
        raise reading.refuse("give each weight its maturity, or none of them", places["weights"][0])
    given: dict[str, Any] = {f.name: values[f.name][0] for f in fields(curves.CurveParameters) if f.name in values}
    given |= {"weights": by_maturity("weight") or tuple(values.get("weights", ()))}
    if "convergence_period" in values:
        if "convergence_point" in given or "last_liquid_point" not in given:
            reason = "a convergence period needs the last liquid point, and no convergence point"
            raise reading.refuse(reason, places["convergence_period"][0])
        given["convergence_point"] = given["last_liquid_point"] + values["convergence_period"][0]
    try:
        return curves.CurveParameters(**given, zero_rates=by_maturity("zero rate"))
    except InputError as error:
        raise reading.refuse(error.reason, reading.locate(error.at), CellError.NUM) from error


def _parameter_key(cell: Cell) -> str | None:
    if not isinstance(cell, str):
        return None
    # "First smoothing point (FSP)" is its label; "VA (bp)" is not, as a scale is not ours to drop.
    name, _, remark = cell.partition("(")
    if "%" in cell or re.search(r"\b(bps?|pb|basis|base)\b", plain(remark)):
        return None
    match = re.fullmatch(r"(\D+?)[\s_]*(\d{1,3}) ?(?:y|years?|ans?)?\s*", name[:200], re.IGNORECASE)
    if match and (kind := _BY_MATURITY.find(match[1])):
        return f"{kind} {int(match[2])}"
    return _PARAMETERS.find(name)


def _parameter(numbers: Numbers, key: str, place: Place) -> float:
    if not key.startswith(_RATES) or key.startswith("convergence_"):
        return read_term(numbers, place)
    cell = numbers.grid[place[0]][place[1]]
    if isinstance(cell, str) and (points := _BASIS_POINTS.fullmatch(cell)):
        return float(points[1].replace(",", ".")) / 10_000
    value = numbers.at(place)
    if key in ("va", "cra", "illiquidity"):
        return value  # the core's refusal speaks of basis points
    if key == "convergence" and value > 1:
        reason = f'for a speed of {value:g}%, type {value / 100:g}; label a number of years "convergence period"'
        raise numbers.reading.refuse(reason, place, CellError.NUM)
    return (read_interest if key.startswith(("ufr", "zero rate")) else read_rate)(numbers, place)


def _bare(grid: Grid, filled: list[Place], reading: Reading) -> dict[str, list[Place]]:
    line = only_line(grid)
    texts = [(i, j) for i, j in filled if is_heading(grid[i][j])]
    if texts and (line is None or len(line) == 2):
        raise _unknown_label(grid, texts[-1], reading)
    if line is None:
        raise reading.refuse("must be one column of labels and one column of values, or the values alone")
    if texts and texts[0] == filled[0]:
        line = line[line.index(texts[0]) + 1 :]
    given = [[] if is_nil(grid[i][j]) else [(i, j)] for i, j in line]
    count = max((k + 1 for k, place in enumerate(given) if place), default=0)
    reading.note("no labels, so the values were read as VA, UFR, first smoothing point, convergence, weights")
    return {**dict(zip(_BARE_ORDER, given, strict=False)), "weights": line[len(_BARE_ORDER) : count]}


def _labelled(grid: Grid, filled: list[Place], labels: dict[Place, str], reading: Reading) -> dict[str, list[Place]]:
    rows, columns = {i for i, _ in labels}, {j for _, j in labels}
    if len(rows) > 1 and len(columns) > 1:
        raise reading.refuse("must be one column of labels and one column of values, or the values alone")
    top, left = next(iter(labels))
    across = len(columns) > 1 or (len(labels) == 1 and _is_value(grid, (top + 1, left), filled))
    lines: dict[Place, list[Place]] = {}
    for i, j in filled:
        label = (top, j) if across else (i, left)
        lines.setdefault(label, []).extend([(i, j)] if (i, j) != label else [])
    # Units and remarks may stand beside the values, which are in the first line that holds one.
    axis = 0 if across else 1
    first = min((at[axis] for label in labels for at in lines[label] if _is_value(grid, at, filled)), default=None)
    if first is None:
        first = (top if across else left) + 1
    places: dict[str, list[Place]] = {}
    for label, others in lines.items():
        values = [at for at in others if _is_value(grid, at, filled) or (at[axis] == first and label in labels)]
        values = [(i, j) for i, j in values if not is_nil(grid[i][j])]
        if label not in labels:
            if values:
                raise _unknown_label(grid, label, reading)
            continue  # a title or a header
        key = labels[label]
        if key in places:
            raise reading.refuse(f"{key.replace('_', ' ')} is given twice", label)
        if values and key != "weights" and [at[axis] for at in values] != [first]:
            raise reading.refuse("must be one column of labels and one column of values", values[-1])
        if values and (unit := next((at for at in others if _is_scale(grid[at[0]][at[1]])), None)):
            raise reading.refuse(
                'give rates as decimals, or as text such as "3.3%" or "14 bp", with no unit apart', unit
            )
        places[key] = values
    return places


def _is_value(grid: Grid, place: Place, filled: list[Place]) -> bool:
    return place in filled and not (is_heading(cell := grid[place[0]][place[1]]) or is_placeholder(cell))


def _is_scale(cell: Cell) -> bool:
    return isinstance(cell, str) and cell.strip().lower() in ("bp", "bps", "pb")


def _unknown_label(grid: Grid, place: Place, reading: Reading) -> Fault:
    cell = grid[place[0]][place[1]]
    if is_empty(cell):
        return reading.refuse("a value has no label", place)
    if reason := not_supported(cell):
        return reading.refuse(reason, place)
    nearest = _PARAMETERS.nearest(cell).replace("_", " ").replace("weights", "weight 20")
    return reading.refuse(f'{quoted(cell)} is not a known label; the nearest is "{nearest}"', place)
