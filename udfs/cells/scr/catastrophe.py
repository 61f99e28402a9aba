"""The tables of the catastrophe sub-modules. One with only its header means no such business."""

import math
from collections.abc import Callable, Mapping, Sequence
from typing import Annotated, Any

from xlsolv.scr import catastrophe as core

from ..figures import Figures
from ..grid import Grid, is_empty
from ..labels import Vocabulary, plain
from ..numbers import Numbers
from ..reading import Place, Ranged, Reading
from ..scalars import FLAG, NUMBER, RATE, Scalar, label
from ..tables import Column, Table, optional
from .exposures import NAME
from .regions import ANY_COUNTRY, REGION, REGION_OR_COUNTRY, SCENARIO_COUNTRY
from .underwriting_charges import HEALTH_RISKS, MAN_MADE_RISKS, NON_LIFE_RISKS, PERILS

_UNLIMITED = Vocabulary({"unlimited": "no limit; illimité; illimitée; illimitées; illimités; sans limite"})


def _read_limit(cells: Numbers, place: Place) -> float:
    return math.inf if _UNLIMITED.find(cells.grid[place[0]][place[1]]) else cells.at(place)


def lines_of(make: Callable[..., Any], columns: Mapping[str, Column], unsupported: str = "") -> Ranged:
    """A table whose columns are the fields of a line of the core."""
    table = Table(columns, may_be_empty=True, unsupported=unsupported)
    return Ranged(lambda grid, reading: [make(**record) for record in table(grid, reading)])


def _risks(columns: Mapping[str, Column]) -> Ranged:
    """A total that has no label would pass for the largest risk."""
    table = lines_of(core.InsuredRisk, columns)

    def read(grid: Grid, reading: Reading) -> list[core.InsuredRisk]:
        lines: list[core.InsuredRisk] = table.read(grid, reading)
        above = lines[:-1]
        if len(above) > 1 and lines[-1].name is None and any(line.name for line in above):
            total = sum(line.sum_insured for line in above)
            if total and math.isclose(lines[-1].sum_insured, total, rel_tol=1e-6):
                reason = "this is the total of the rows above; leave it out, or give the risk a name"
                raise reading.refuse(reason, reading.locate((len(above), "sum_insured")))
        return lines

    return Ranged(read)


_LIMIT = Scalar(_read_limit)
PERIL = label(Vocabulary(PERILS))
PERIL_COLUMN = Column(PERIL, "hazard; péril; aléa")
COUNTRY_COLUMN = Column(SCENARIO_COUNTRY, "pays")
_PREMIUM = Column(
    NUMBER, "premiums; gross premium; earned premium; gross earned premium; prime; primes; primes acquises"
)
_REGION_NAMES = "geographical region; zone géographique"

_TREATY_RISKS = Vocabulary(
    {key: names for key, names in NON_LIFE_RISKS.items() if key != "man_made"}
    | {**PERILS, **MAN_MADE_RISKS, **HEALTH_RISKS, "recession": "credit recession"}
)
_TREATIES = {
    "risk": Column(label(_TREATY_RISKS), "peril; sub-module; risque"),
    "country": optional(SCENARIO_COUNTRY, "region; pays"),
    "quota_share": optional(RATE, "qs; cession; ceded share; quote-part; taux de cession"),
    "retention": optional(NUMBER, "priority; deductible; attachment; priorité; franchise"),
    "cover": optional(_LIMIT, "cover size; layer size; portée"),
    "share": optional(RATE, "placed; share placed; placement; part; part placée; taux de placement"),
    "reinstatements": optional(_LIMIT, "number of reinstatements; reconstitutions"),
    "reinstatement_premium": optional(NUMBER, "prime de reconstitution"),
    "aggregate_deductible": optional(
        NUMBER,
        "annual aggregate deductible; AAD; agg deductible; annual deductible; aggregate retention; franchise annuelle;"
        "franchise aggregate; Jahresselbstbehalt; franchigia aggregata; deducible agregado",
    ),
    "aggregate_limit": optional(
        _LIMIT,
        "annual aggregate limit; AAL; agg limit; annual limit; limite annuelle; plafond annuel; Jahreshöchsthaftung;"
        "limite aggregato; límite agregado",
    ),
    "reinsurer": optional(NAME, "counterparty; réassureur; Rückversicherer; riassicuratore; reasegurador"),
}
_OTHER_TERMS = (
    "aggregate; agg; annual; event limit; stop loss; corridor; co-insurance; index clause; stability clause; "
    "aggregato; agregado"
)

_BENEFITS = {
    "death": Column(NUMBER, "accidental death; décès; décès accidentel"),
    "permanent_disability": Column(NUMBER, "invalidité permanente; handicap permanent"),
    "ten_year_disability": optional(NUMBER, "10-year disability; disability 10 years; invalidité de 10 ans"),
    "one_year_disability": Column(
        NUMBER, "12-month disability; disability 12 months; 1-year disability; invalidité de 12 mois"
    ),
    "medical_treatment": Column(NUMBER, "medical; traitement médical; frais médicaux"),
}
_PERSONS = Column(NUMBER, "people; insured persons; number of persons; personnes; assurés; effectif")
_MEDICAL = {
    "country": optional(ANY_COUNTRY, "pays"),
    "persons": _PERSONS,
    "hospitalisation": Column(NUMBER, "hospitalization; hospital"),
    "consultation": Column(NUMBER, "medical practitioner"),
    "no_formal_care": Column(NUMBER, "no formal medical care; sans soins; pas de soins formels"),
}

_FLEET = {
    "vehicles": Column(NUMBER, "number of vehicles; véhicules; nombre de véhicules"),
    "policy_limit": Column(_LIMIT, "limit; plafond; limite de garantie"),
    "per_victim": optional(FLAG, "limit per victim; par victime"),
}
_RISKS = {
    "name": optional(
        NAME,
        "risk; id; site; location; aircraft; vessel; buyer; counterparty; debtor; obligor; group;"
        "nom; risque; aéronef; navire; acheteur; contrepartie; débiteur; groupe",
    ),
    "sum_insured": Column(NUMBER, "sums insured; insured sum; exposure; somme assurée; capitaux assurés; encours"),
    "recovery": optional(NUMBER, "recoveries; recoverable; facultative; récupération"),
}
_MARINE_TYPES = Vocabulary(
    {"tanker": "pétrolier; navire-citerne", "vessel": "ship; other vessel; navire", "platform": "offshore; plateforme"}
)
_LIABILITY_GROUPS = Vocabulary(
    {
        "professional": "1; professional malpractice; professional malpractice liability; professional liability;"
        "rc professionnelle",
        "employers": "2; employers' liability; rc employeur; rc des employeurs",
        "directors": "3; directors and officers; directors and officers liability; d&o; rc des dirigeants; rcms",
        "other_liability": "4; other; autre; autres; autres rc",
        "np_liability": "5; np; non-proportional; non-proportional reinsurance; réassurance non proportionnelle",
    }
)
_LIABILITY = {
    "group": Column(label(_LIABILITY_GROUPS), "liability group; groupe"),
    "premium": _PREMIUM,
    "largest_limit": optional(_LIMIT, "limit; largest liability limit; plafond"),
}
_OTHER_GROUPS = Vocabulary(
    {
        "transport": "marine, aviation and transport; mat",
        "np_transport": "np marine; np mat; non-proportional transport; réassurance transport non proportionnelle",
        "miscellaneous": "misc; miscellaneous financial loss; pertes pécuniaires diverses",
        "np_casualty": "non-proportional casualty; réassurance accidents non proportionnelle",
        "np_credit": "non-proportional credit; non-proportional credit and suretyship;"
        "réassurance crédit non proportionnelle",
    }
)

Peril = Annotated[str, PERIL]
Reinsurance = Annotated[Sequence[core.Treaty], lines_of(core.Treaty, _TREATIES, _OTHER_TERMS)]
Benefits = Annotated[
    Sequence[core.AccidentBenefits], lines_of(core.AccidentBenefits, {"country": COUNTRY_COLUMN, **_BENEFITS})
]
Buildings = Annotated[
    Sequence[core.Building],
    lines_of(core.Building, {"country": Column(ANY_COUNTRY, "pays"), "persons": _PERSONS, **_BENEFITS}),
]
MedicalCovers = Annotated[Sequence[core.MedicalCover], lines_of(core.MedicalCover, _MEDICAL)]
Fleet = Annotated[Sequence[core.Vehicles], lines_of(core.Vehicles, _FLEET)]
Risks = Annotated[Sequence[core.InsuredRisk], _risks(_RISKS)]
MarineRisks = Annotated[Sequence[core.InsuredRisk], _risks({"type": Column(label(_MARINE_TYPES), "kind"), **_RISKS})]
LiabilityPremiums = Annotated[Sequence[core.LiabilityPremium], lines_of(core.LiabilityPremium, _LIABILITY)]
RegionalPremiums = Annotated[
    Sequence[core.RegionalPremium],
    lines_of(core.RegionalPremium, {"premium": _PREMIUM, "region": optional(REGION_OR_COUNTRY, _REGION_NAMES)}),
]
PerilPremiums = Annotated[
    Sequence[core.RegionalPremium],
    lines_of(
        core.RegionalPremium, {"peril": PERIL_COLUMN, "premium": _PREMIUM, "region": optional(REGION, _REGION_NAMES)}
    ),
]
_OTHER = Figures(_OTHER_GROUPS)


def _read_any_other(grid: Grid, reading: Reading) -> dict[str, float]:
    """Labels with nothing beside them mean no such business."""
    filled = (cell for row in grid for cell in row if not is_empty(cell))
    is_blank = all(_OTHER_GROUPS.find(cell) or plain(str(cell)) in ("group", "premium") for cell in filled)
    return {} if is_blank else _OTHER(grid, reading)


OtherPremiums = Annotated[dict[str, float], Ranged(_OTHER)]
AnyOtherPremiums = Annotated[dict[str, float], Ranged(_read_any_other)]
