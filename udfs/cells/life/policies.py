"""A table of life policies."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

from xlsolv import InputError, MissingInput, life

from ..grid import Cell, CellError, Grid, is_empty, quoted
from ..labels import plain
from ..numbers import is_number
from ..reading import Reading
from ..scalars import FIGURE, FLAG, NUMBER, RATE, RATIO, Scalar, label
from ..strays import Stray, words_of
from ..tables import TEXT, Column, Table, optional
from ..terms import read_term
from .keys import PRODUCTS, SEXES

PERIOD = Scalar(read_term)
SEX = label(SEXES)
_IDENTIFIER = re.compile(
    r"\b(id|n|no|nr|num|ref|reference|code|postcode|zip|birth|born|dob|naissance)\b|number$|^numero\b"
)
_COUNTED = re.compile(r"\bof\b(?! birth)|\b(policies|lives|contracts|contrats|assures|persons|years|months)\b")
_CURRENCY = re.compile(r"\b(currency|ccy|devise|wahrung)\b")
_PERIODS = re.compile(r"\b(month\w*|mois|mensuel\w*|quarter\w*|trimestr\w*|week\w*)\b")


COLUMNS = {
    "name": optional(
        TEXT,
        "policy; id; policy id; policy number; policy no; model point; contrat; police; n° de contrat; n° de police;"
        "numéro de contrat; numéro de police",
        matters=False,
    ),
    "product": Column(label(PRODUCTS), "product type; type; cover; produit; garantie"),
    "group": optional(TEXT, "range; risk group; homogeneous risk group; gamme; groupe"),
    "count": optional(NUMBER, "policies; policy count; number of policies; lives; nombre de contrats; effectif"),
    "sex": optional(SEX, "gender; sexe; Geschlecht"),
    "age": Column(FIGURE, "attained age; current age; age now; âge atteint; Alter; età; edad; leeftijd"),
    "birth_year": optional(FIGURE, "year of birth; generation; année de naissance"),
    "amount": Column(
        NUMBER,
        "sum assured; sum insured; benefit; annuity; yearly amount; capital; montant; rente;"
        "capital assuré; capital garanti; rente annuelle; montant de la rente",
    ),
    "term": optional(
        PERIOD, "remaining term; term left; outstanding term; years to maturity; durée restante; durée résiduelle"
    ),
    "seniority": optional(FIGURE, "years in force; duration in force; elapsed; ancienneté"),
    "premium": optional(
        NUMBER, "premiums; yearly premium; annual premium; prime; prime annuelle; cotisation; cotisation annuelle"
    ),
    "premium_term": optional(PERIOD, "remaining premium term; durée des primes"),
    "premium_indexation": optional(RATE, "premium escalation; indexation des primes"),
    "frequency": optional(FIGURE, "payments a year; payments per year; fractionnement; périodicité"),
    "boundary": optional(PERIOD, "contract boundary; frontière; frontière du contrat"),
    "indexation": optional(RATE, "escalation; indexation rate; revaluation; revalorisation"),
    "deferment": optional(PERIOD, "deferred; deferral; deferment period; deferral period; différé"),
    "guaranteed_period": optional(PERIOD, "guarantee; guarantee period; guaranteed years; annuités garanties"),
    "reversion": optional(RATE, "reversion rate; spouse share; spouse's share; taux de réversion"),
    "spouse_age": optional(FIGURE, "spouse's age; age of spouse; second age; âge du conjoint"),
    "spouse_sex": optional(SEX, "spouse's sex; sex of spouse; sexe du conjoint"),
    "loan_rate": optional(RATE, "loan interest; loan interest rate; taux du prêt"),
    "death_benefit": optional(NUMBER, "capital décès"),
    "surrender_value": optional(NUMBER, "cash value; valeur de rachat"),
    "technical_rate": optional(RATE, "tariff rate; taux technique; Rechnungszins"),
    "claim_duration": optional(PERIOD, "years in claim; duration in claim; ancienneté du sinistre"),
    "extra_mortality": optional(RATIO, "mortality loading; surmortalité"),
    "ceded": optional(RATE, "ceded share; share ceded; quota share; part cédée; taux de cession"),
    "revisable": optional(FLAG, "revision"),
    "group_pension": optional(FLAG, "group pension fund; pension fund; retraite collective"),
}


class PolicyTable(Table):
    """So many columns are optional that any other column of figures could be one of them."""

    def columns_of(
        self, header: Sequence[Cell], top: int, samples: Sequence[Sequence[Cell]], reading: Reading
    ) -> dict[str, int]:
        """Of a file too long for a range, from its header and some distinct cells of each column."""
        positions = self._positions(header, top, reading)
        self._refuse_strays(header, samples, positions, reading, top)
        return positions

    def _refuse_strays(
        self,
        header: Sequence[Cell],
        by_column: Sequence[Sequence[Cell]],
        positions: dict[str, int],
        reading: Reading,
        top: int,
    ) -> None:
        super()._refuse_strays(header, by_column, positions, reading, top)
        for j, stray in (
            (j, Stray(cell, by_column[j])) for j, cell in enumerate(header) if j not in positions.values()
        ):
            if not stray.is_idle and (reason := _objection(stray)):
                subject = (
                    "a column with no heading" if is_empty(stray.heading) else f"the column {quoted(stray.heading)}"
                )
                raise reading.refuse(f"{subject} {reason}", (top, j))
        for key in ("sex", "spouse_sex"):
            letters = {plain(str(cell)) for cell in set(by_column[positions[key]])} if key in positions else set()
            if letters >= {"h", "m"} and "f" not in letters:
                raise reading.refuse("beside H, M could be a woman; write male and female", (top, positions[key]))


def _objection(stray: Stray) -> str | None:
    words = " ".join(words_of(stray.heading))
    if _CURRENCY.search(words):
        return "holds several currencies; value each on its own curve" if len(stray.sample) > 1 else None
    figures = [cell for cell in stray.sample if is_number(cell) or re.match(r"\s*\d+[-/.]\d+[-/.]\d", str(cell))]
    if not figures or (_IDENTIFIER.search(words) and not _COUNTED.search(words)):
        return None
    unit = "; amounts are yearly and periods are in years" * bool(_PERIODS.search(words))
    return f'holds figures, and is none that we read{unit}. Head it as the help does, or start its heading with "Note"'


TABLE = PolicyTable(
    COLUMNS, unsupported="status; statut; bonus; profit share; with profit; unit linked; paid up; matching; ring fenced"
)


def built(columns: Mapping[str, Any], reading: Reading) -> life.Policies:
    try:
        return life.Policies.of(**columns)
    except InputError as error:
        code = CellError.NA if isinstance(error, MissingInput) else CellError.NUM
        raise reading.refuse(error.reason, None if error.at is None else reading.locate(error.at), code) from error


def read_policies(grid: Grid, reading: Reading) -> life.Policies:
    columns = TABLE(grid, reading).columns
    return built({key: cells for key, cells in columns.items() if cells.count(None) < len(cells)}, reading)
