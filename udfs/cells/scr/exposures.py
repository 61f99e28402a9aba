"""A list of exposures to counterparties."""

from dataclasses import dataclass
from typing import Annotated

from xlsolv.scr.default import Exposure

from ..grid import CellError, Grid
from ..labels import Vocabulary, plain
from ..numbers import Numbers
from ..reading import Place, Ranged, Reading
from ..scalars import FLAG, NUMBER, Scalar, label
from ..signs import refuse_ledger_signs
from ..tables import TEXT, Column, Table, optional
from .ratings import RATING

KINDS = Vocabulary(
    {
        "type_1": "1; t1",
        "type_2": "2; t2; other type 2; all other type 2 exposures",
        "reinsurance": "reinsurer; reinsurance recoverables; spv; réassurance; réassureur",
        "pledged_reinsurance": "pledged reinsurer; réassurance nantie; réassureur nanti",
        "derivative": "derivatives; other derivative; dérivé; dérivés; produit dérivé",
        "cleared_derivative": "cleared derivatives; dérivé compensé",
        "other_cleared_derivative": "other cleared derivatives; autre dérivé compensé",
        "margined_derivative": "margined derivatives; dérivé avec appels de marge",
        "cash_at_bank": "cash; bank account; trésorerie; avoirs en banque; compte courant",
        "deposit_with_cedant": "deposits with cedants; deposits to cedants; dépôts auprès des cédantes",
        "called_commitment": "called commitments; called but unpaid commitment; engagement appelé",
        "guarantee_given": "guarantees given; garantie donnée",
        "repo": "repos; securities lending; pension livrée; prêt de titres",
        "default_fund": "prefunded default fund; default fund contribution; fonds de défaillance",
        "unfunded_default_fund": "fonds de défaillance non préfinancé",
        "overdue_intermediary": "overdue intermediaries; intermediary overdue; intermediary over 3 months;"
        "receivables from intermediaries due for more than 3 months; créance sur intermédiaire de plus de 3 mois",
        "receivable": "receivables; other receivable; policyholder debtor; policyholder debtors; créance; créances;"
        "créance sur assuré",
        "mortgage": "mortgages; mortgage loan; mortgage loans; prêt hypothécaire",
        "defaulted_loan": "defaulted loans; forborne loan; prêt en défaut; prêt renégocié",
    }
)
_STATUSES = Vocabulary(
    {
        "mcr_breached": "mcr breach; mcr non couvert",
        "compliant_bank": "banque conforme",
        "equivalent_insurer": "assureur équivalent",
        "zero_stress": "exempt; exempté",
    }
)
_KIND = label(KINDS)
_NOBODY = ("0", "none", "no", "aucun", "aucune", "neant", "non")
_HIGHEST_RATIO = 20


def _read_name(cells: Numbers, place: Place) -> str | None:
    """Taken for a name, a dash or a 0 would gather unrelated counterparties into one group."""
    name: str = TEXT.read(cells, place)
    return None if plain(name) in _NOBODY else name


def _read_ratio(cells: Numbers, place: Place) -> float:
    ratio = cells.at(place)
    if ratio > _HIGHEST_RATIO and "%" not in str(cells.grid[place[0]][place[1]]):
        reason = f"a solvency ratio is a decimal: for {ratio:g}%, type {ratio / 100:g}"
        raise cells.reading.refuse(reason, place, CellError.NUM)
    return ratio


NAME = Scalar(_read_name)
_TABLE = Table(
    {
        "counterparty": Column(NAME, "counterparty name; name; contrepartie; nom", may_be_blank=True),
        "type": Column(_KIND, "kind; exposure type; type of exposure; nature; type d'exposition"),
        "rating": optional(RATING, "cqs; credit quality step; notation; échelon de qualité de crédit"),
        "lgd": optional(NUMBER, "loss given default; perte en cas de défaut"),
        "group": optional(NAME, "counterparty group; parent; single name; groupe"),
        "solvency_ratio": optional(Scalar(_read_ratio), "ratio de solvabilité"),
        "counterparty_status": optional(label(_STATUSES), "statut de la contrepartie"),
        "value": optional(NUMBER, "market value; exposure; amount; recoverables; valeur; exposition; montant"),
        "risk_mitigation": optional(NUMBER, "rm; risk-mitigating effect; effet d'atténuation"),
        "shared_mitigation": optional(NUMBER, "atténuation à répartir"),
        "collateral": Column(NUMBER, "risk-adjusted collateral; collatéral; sûreté; sûretés", False, part_of="value"),
        "collateral_market_value": optional(NUMBER, "valeur de marché du collatéral"),
        "third_party_protection": optional(FLAG, "protection des tiers"),
        "full_collateral": optional(FLAG, "collatéral intégral"),
        "guarantee": optional(NUMBER, "garantie"),
        "recoveries": optional(NUMBER, "recouvrements"),
        "nominal": optional(NUMBER, "notional; notionnel"),
    },
    may_be_empty=True,
)


@dataclass(frozen=True)
class ExposureList:
    lines: list[Exposure]
    rows: list[int]
    """Of each line in its range, from 1."""


def read_exposures(grid: Grid, reading: Reading) -> ExposureList:
    records = _TABLE(grid, reading)
    if not records:
        reading.note("has no row under its header")
    lines = [Exposure(kind=record.pop("type"), **record) for record in records]
    # A derivative or a repo can be worth less than nothing with every counterparty.
    owed = [
        (k, line) for k, line in enumerate(lines) if line.lgd is None and not line.kind.endswith(("derivative", "repo"))
    ]
    for what, ending in (
        ("recoverables", "reinsurance"),
        ("receivables", ("receivable", "intermediary")),
        ("values", ""),
    ):
        values = ((k, line.value) for k, line in owed if line.kind.endswith(ending))
        refuse_ledger_signs(values, "value", what, "give each line's LGD", reading)
    return ExposureList(lines, [row + 1 for row in records.rows])


Exposures = Annotated[ExposureList, Ranged(read_exposures)]
Kind = Annotated[str, _KIND]
