"""Puts an insurer's own cash flows in place of those of a line of its non-life book or of its policies."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from .. import reserving
from .._arrays import Floats
from .._checks import words
from .._errors import InputError
from ..curves import Curve
from ..scr.portfolio import Liabilities
from ._liabilities import OWN, Worked
from ._own_figures import POLICY_LINES, OwnFigure, OwnFlow


def _by_provision(flows: Sequence[OwnFlow]) -> dict[tuple[str, str], list[int]]:
    found: dict[tuple[str, str], list[int]] = {}
    for k, flow in enumerate(flows):
        found.setdefault((flow.line, flow.provision or ""), []).append(k)
    return found


def refuse_lines_not_held(flows: Sequence[OwnFlow], held: Sequence[str]) -> None:
    for (line, _), rows in _by_provision(flows).items():
        if held.count(line) != 1:
            source = "one list of policies" if line in POLICY_LINES else "non-life book"
            reason = f"no {source} gives {words(line)}, so there is nothing to replace; give them as other business"
            raise InputError("own_flows", reason, (rows[0], "line"))


def _columns(flows: Sequence[OwnFlow], rows: Sequence[int], curve: Curve) -> Floats:
    """The terms, the amounts and the ceded amounts."""
    for k in (k for k in rows if flows[k].term > curve.last_term):
        raise InputError("own_flows", f"the curve ends at {curve.last_term:g} years", (k, "term"))
    return np.array([(flows[k].term, flows[k].amount, flows[k].ceded or 0.0) for k in rows], dtype=float).T


def in_policies(kind: Worked, flows: Sequence[OwnFlow], curve: Curve) -> Worked:
    """The losses under the life shocks, the capital at risk and the run-off of the SCR stay those of the projection."""
    for (line, _), rows in _by_provision(flows).items():
        assert kind.cash_flows is not None
        if (others := kind.cash_flows.line != line).all():
            continue
        term, amount, ceded = _columns(flows, rows, curve)
        typed = {"term": term, "amount": amount, "ceded": ceded, "line": [line] * len(rows)}
        columns = {name: [*getattr(kind.cash_flows, name)[others], *values] for name, values in typed.items()}
        names = f"{OWN}best_estimate_{line}", f"{OWN}recoverables_{line}"
        estimate, owed = (float(x @ curve.discount(term)) for x in (amount, ceded))
        ours, our_owed = (float(kind.figures[name] or 0.0) for name in names)
        own = OwnFigure(f"best_estimate_{line}", estimate, estimate - owed, ours, ours - our_owed)
        kind = replace(
            kind,
            cash_flows=Liabilities.of(**columns),
            figures={**kind.figures, names[0]: estimate, names[1]: owed},
            defaults={key: lost for key, lost in kind.defaults.items() if key[0] != line},
            replaced=(*kind.replaced, own),
        )
    return kind


def in_book(ours: reserving.Provisions, flows: Sequence[OwnFlow]) -> tuple[reserving.Provisions, list[OwnFigure]]:
    found, figures = ours, []
    typed = [(key, rows) for key, rows in _by_provision(flows).items() if key[0] in ours.lines]
    # Those with a ceded part come first, so that the treaties' shares are not lost on the way.
    for (line, provision), rows in sorted(typed, key=lambda pair: not any(flows[k].ceded for k in pair[1])):
        columns = _columns(flows, rows, ours.curve)
        for k in (k for k in rows if flows[k].ceded and not ours.lines[line].figures["recoverables"]):
            reason = f"no treaty gives {words(line)} recoverables, so nobody is known to owe these"
            raise InputError("own_flows", reason, (k, "ceded"))
        found = found._with_flows(line, provision, columns)
        amounts = (
            x.lines[line].figures[f"{side}{provision}_provision"] for x in (found, ours) for side in ("", "net_")
        )
        figures.append(OwnFigure(f"{line}_{provision}_provision", *amounts))
    return found, figures
