"""Sheets of inputs: fields and tables one under another, each with the checks that it needs."""

from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import TypeVar

from .kit import AMOUNT, ASIDE, HEADER, HEADING, INPUT, Layout, Style, Value, number

TEXT, DATE, GENERAL = "@", "yyyy-mm-dd", "General"
REGIME_CHOICES = ("2016", "2020", "2027")
YES_OR_NO, NO_OR_YES = ("yes", "no"), ("no", "yes")
WRAPPED_HEADER: Style = {**HEADER, "text_wrap": True, "valign": "top", "align": "right"}
_LEFT: Style = {"align": "left"}
_REACH = 20_000
_HEADER_ROWS = 3
"""A pasted table may bring a title above its header."""
_LONGEST_TEXT, _LONGEST_LIST = 250, 255
Labels = TypeVar("Labels", bound=tuple[str, ...])


def input_style(number_format: str) -> Style:
    """Text columns keep the general format, or a number typed there would be stored as text."""
    return {**INPUT, **_LEFT} if number_format == TEXT else number(INPUT, number_format)


def _indents(columns: Mapping[str, str]) -> list[Style]:
    """A text would touch the number to its left."""
    pairs = pairwise((TEXT, *columns.values()))
    return [{"indent": 1} if before != TEXT == own else {} for before, own in pairs]


class Form:
    """`row` is the next free row. `close` adds the checks."""

    def __init__(self, layout: Layout, name: str, title: str, widths: Sequence[float], note: str) -> None:
        title, name = layout.renamed(title), layout.renamed(name)
        self._layout, self._name, self._widths = layout, name, widths
        self._tables: list[tuple[str, int, int]] = []
        self._numbers: list[str] = []
        self._required: list[str] = []
        self.page = layout.page(name, title, widths, landscape=sum(widths) > 120)
        self.row = 1
        self.note(layout.notes.get(name, "") + note)

    def note(self, text: str) -> None:
        columns = max(k for k in range(1, len(self._widths) + 1) if k < 3 or sum(self._widths[:k]) <= 150)
        self.page.paragraph(self.row, text, int(len(text) / sum(self._widths[:columns]) / 1.05) + 1, columns)
        self.row += 1

    def heading(self, text: str, note: str = "") -> None:
        self.page.put(self.row + 1, 1, text, HEADING)
        self.row += 2
        if note:
            self.note(note)

    def field(
        self, name: str, label: str, value: Value, number_format: str = AMOUNT, note: str = "", required: bool = False
    ) -> None:
        value = self._layout.examples.get(name, value)
        self.page.put(self.row, 2, value, input_style(GENERAL if number_format == TEXT else number_format), name)
        self._numbers += [name] * (number_format != TEXT)
        self._required += [name] * required
        self._label(label, note)

    def choice(self, name: str, label: str, value: Value, choices: Sequence[str], note: str = "") -> None:
        self.page.choice(self.row, 2, value, choices, name)
        self._required.append(name)
        self._label(label, note)

    def _label(self, label: str, note: str) -> None:
        self.page.put(self.row, 1, label)
        self.page.put(self.row, 3, note or None, ASIDE)
        self.row += 1

    def _header(self, columns: Mapping[str, str]) -> None:
        for column, (label, indent) in enumerate(zip(columns, _indents(columns), strict=True), start=1):
            side = _LEFT if columns[label] == TEXT else {}
            self.page.put(self.row, column, label, {**WRAPPED_HEADER, **side, **indent})
        lines = max(len(label) / (0.85 * width) for label, width in zip(columns, self._widths, strict=False))
        self.page.sheet.set_row(self.row, 15 * (int(lines) + 1))

    def table(
        self,
        name: str,
        columns: Mapping[str, str],
        example: Sequence[Sequence[Value]],
        capacity: int,
        choices: Mapping[str, Sequence[str]] | None = None,
    ) -> int:
        """A table that formulas read whole, with its header. `columns` gives each heading's format. Returns its row."""
        top, name = self.row, self._layout.renamed(name)
        example = self._layout.examples.get(name, example)
        if self._layout.fresh and name in self._layout.fresh.room:
            rows, width = self._layout.fresh.room[name]
            capacity = max(capacity, rows - 1)
            columns = {**columns, **{" " * k: GENERAL for k in range(1, width - len(columns) + 1)}}
        self._header(columns)
        styles = [{**input_style(x), **indent} for x, indent in zip(columns.values(), _indents(columns), strict=True)]
        for j, blank in enumerate(map(self._layout.format, styles)):
            for i in range(capacity):
                self.page.sheet.write_blank(top + 1 + i, 1 + j, None, blank)
        for i, values in enumerate(example):
            for j, (value, style) in enumerate(zip(values, styles, strict=False)):
                self.page.put(top + 1 + i, 1 + j, value, style)
        for label, listed in (choices or {}).items():
            column = 1 + [*columns].index(label)
            if len(",".join(listed)) > _LONGEST_LIST:
                raise ValueError(f"Excel takes no list as long as that of {label}")
            rule = {"validate": "list", "source": list(listed), "show_error": False}
            self.page.sheet.data_validation(top + 1, column, top + capacity, column, rule)
        self.page.name(name, top, 1, capacity + 1, len(columns))
        self._list_unused(name, top, min(_HEADER_ROWS, capacity + 1), [*columns])
        self._tables.append((name, top, capacity + 2))
        self.row = top + capacity + 1
        return top

    def _list_unused(self, name: str, top: int, rows: int, headings: list[str]) -> None:
        """On the summary. Only the top of the table goes to Python. Curves, extracts and rates have other readers."""
        if name in ("records", "tables", "life_tables") or (len(headings) == 2 and headings[0] in ("Term", "Maturity")):
            return
        joined = ";".join(headings).rstrip("; ")
        expected = "&".join(f'"{joined[k : k + _LONGEST_TEXT]}"' for k in range(0, len(joined), _LONGEST_TEXT))
        header = self.page.area(top, 1, rows, len(headings))
        self._layout.notice(f'XLSOLV_UNUSED_COLUMNS({header},{expected},"{name.replace("_", " ")}")')

    def doubt(self, statement: str, condition: str, finding: str) -> None:
        self._layout.doubt(f"On the sheet {self._name}, {statement}", condition, finding)

    def doubt_repeats(self, *names: str) -> None:
        """For tables whose lines add up, so that one pasted twice would count twice."""
        found = "&".join(f"XLSOLV_REPEATS({name})" for name in names)
        self.doubt("no line is given twice", f'{found}&""=""', found)  # Calc finds an empty text once it is joined

    def grid(
        self,
        name: str,
        labels: Sequence[str],
        columns: Mapping[str, str],
        rows: Mapping[Labels, Sequence[Value]],
        closed: Mapping[str, Sequence[int]] | None = None,
    ) -> int:
        """Fixed rows of labels, then numbers to type. `closed` lists a row's columns that take none."""
        top, left = self.row, 1 + len(labels)
        if name in self._layout.examples:
            rows = {texts: self._layout.examples[name].get(texts[0], ()) for texts in rows}
        self._header({**dict.fromkeys(labels, TEXT), **columns})
        for row, (texts, values) in enumerate(rows.items(), start=top + 1):
            for column, text in enumerate(texts, start=1):
                self.page.put(row, column, text, {"shrink": True})
            for j, number_format in enumerate(columns.values()):
                if j not in (closed or {}).get(texts[0], ()):
                    self.page.put(row, left + j, values[j] if j < len(values) else None, input_style(number_format))
        self.page.name(name, top, 1, len(rows) + 1, len(labels) + len(columns))
        self._numbers.append(self.page.area(top + 1, left, len(rows), len(columns)))
        self.row = top + len(rows) + 1
        return top

    def close(self) -> None:
        sheet = f"the sheet {self._name}"
        if self._tables:
            width = max(len(self._widths), *(self._layout.names[name][4] for name, _, _ in self._tables))
            around = [
                self.page.area(top, 0, rows + _REACH * (top + rows > self.row), width + 30)
                for _, top, rows in self._tables
            ]
            names = ",".join(name for name, _, _ in self._tables)
            self._layout.check_inside(
                f"Every line on {sheet}", ",".join(around), names, "insert rows or columns inside it"
            )
        if self._numbers:
            # A sum would pass over a number that is stored as text.
            cells = ",".join(self._numbers)
            remedy = '"Retype the amount or date that is stored as text. Leave a cell empty, or type 0, for nothing."'
            self._layout.check(f"The figures on {sheet} are numbers", f"COUNT({cells})=COUNTA({cells})", remedy)
        if self._required:
            filled = f"COUNTA({','.join(self._required)})={len(self._required)}"
            empty = "&".join(f'IF(ISBLANK({name})," {name}","")' for name in self._required)
            remedy = f'"Fill in each of these named cells:"&{empty}'
            self._layout.check(f"The required cells on {sheet} are filled", filled, remedy)
