"""The columns of a list of holdings as people type it. S.06.02 and S.08.01 may add any of them."""

import re
from collections.abc import Mapping
from datetime import date
from typing import Any

from xlsolv.assets import CLEARINGS

from ..countries import COUNTRY, CURRENCY
from ..dates import TERM, as_iso
from ..grid import CellError, quoted
from ..labels import Vocabulary, plain
from ..numbers import Numbers
from ..reading import Place
from ..scalars import FLAG, NUMBER, RATE, Scalar, label
from ..scr.exposures import KINDS
from ..scr.ratings import RATING
from ..tables import TEXT, Column, optional
from ..terms import INTEREST, read_term
from .classes import ASSET_CLASS, CODE
from .classing import of_kind
from .lines import Lines

_LAST_DAY, _NEVER = 2_958_465.0, re.compile(r"\s*(9999\D?12\D?31|(31\D12|12\D31)\D9999)([ T].*)?")
_FREQUENCIES = Vocabulary(
    {
        "1": "annual; annually; yearly; annuel; annuelle",
        "2": "semi-annual; semi-annually; half-yearly; semestriel; semestrielle",
        "4": "quarterly; trimestriel; trimestrielle",
        "12": "monthly; mensuel; mensuelle",
    }
)
_COUPON_TYPES = Vocabulary(
    {
        "fixed": "fixed rate; zero coupon; fixe; taux fixe",
        "floating": "floating rate; float; floater; FRN; variable; taux variable",
        "inflation_linked": "inflation; index-linked; indexed; linker; indexée; indexée sur l'inflation",
        "unknown": "inconnu",
    }
)


def _read_frequency(cells: Numbers, place: Place) -> float:
    word = _FREQUENCIES.find(cells.grid[place[0]][place[1]])
    return float(word) if word else cells.at(place)


def closed_list(by_code: Mapping[str, Any], by_words: Mapping[str, Any]) -> Scalar:
    """One of EIOPA's, which comes as "2", "2 - Its words", its words alone or "s2c_XX:x12". Keys are patterns."""

    def read(cells: Numbers, place: Place) -> Any:
        cell = cells.grid[place[0]][place[1]]
        text = re.sub(r"^s2c \w+ (?=x\d)", "", plain(f"{cell:g}" if isinstance(cell, float) else str(cell)))
        code, words = re.fullmatch(r"(?:(x?\d+)\b(?: 0$)?)? ?(.*)", text).groups("")  # type: ignore[union-attr]
        for given, meanings in ((words, by_words), (code, by_code), (code, by_words)):
            for pattern, meaning in meanings.items() if given else ():
                if re.fullmatch(pattern, given):
                    return meaning
        raise cells.reading.refuse(f"{quoted(cell)} is not among the choices of this column", place)

    return Scalar(read)


def _read_maturity(cells: Numbers, place: Place) -> float | date | None:
    """A perpetual's is written 9999-12-31, which is none."""
    cell = cells.grid[place[0]][place[1]]
    if day := as_iso(cell):
        return day
    if cell == _LAST_DAY or (isinstance(cell, str) and "9999" in cell and _NEVER.fullmatch(cell)):
        return None
    found: float | date = TERM.read(cells, place)
    return found


def _read_clearing(cells: Numbers, place: Place) -> str:
    cell = cells.grid[place[0]][place[1]]
    if (kind := KINDS.find(cell) or KINDS.find(f"{cell} derivative")) not in CLEARINGS:
        raise cells.reading.refuse(f"{quoted(cell)} is none of other, margined, cleared and other cleared", place)
    return kind


def _read_solvency_ratio(cells: Numbers, place: Place) -> float:
    ratio = cells.at(place)
    if not 0 <= ratio <= 20:
        raise cells.reading.refuse(f"a solvency ratio of 180% is 1.8, and cannot be {ratio:g}", place, CellError.NUM)
    return ratio


def _term(kind: Scalar, spellings: str = "") -> Column:
    """A line that needs one of these is refused without it, or has it implied."""
    return optional(kind, spellings, matters=False)


_AGENCIES = {
    "standard_and_poors": "S&P;Standard & Poor's",
    "moodys": "Moody's;Moody",
    "fitch": "Fitch",
    "dbrs": "DBRS",
    "scope_ratings": "Scope Ratings",
}
MATURITY = Scalar(_read_maturity)
_YES, _NO = "yes|y|oui|true|vrai", "no|n|non|false|faux"
_LISTED = (
    {"1|x300": 1, "[02]|x301": 0, r"9|x\d+": None},
    {f"{_NO}|.*not listed.*": 0, f"{_YES}|.*listed.*": 1, "not applicable": None},
)
_LONG_TERM = {"1|x341": 1, "[029]|x342": 0}, {f"{_NO}|not .*": 0, f"{_YES}|long term.*": 1}
_INFRASTRUCTURE = (
    {"1[2349]|x25[468]|x260": "infrastructure", r"[0-49]|20|x\d+": ""},
    {
        f"{_NO}|not .*|.*non qualifying.*|european long term.*|eltif": "",
        "(qualifying )?(infrastructure )?corporate": "infrastructure_corporate",
        f"{_YES}|project|(infrastructure )?qualifying.*": "infrastructure",
    },
)
_PARTICIPATION = (
    {"[01]|x16": "", "4|x81": "financial", "6|x83": "strategic", r"[2-8]|x\d+": "yes"},
    {
        f"{_NO}|not a.*": "",
        "(financial )?(additional tier 1|at1)": "financial_additional_tier_1",
        "(financial )?(tier 2|t2)": "financial_tier_2",
        "financial|.*other financial sector.*": "financial",
        "(?!.*non strategic).*strategi(c|que).*": "strategic",
        f"{_YES}|.*participation.*|subsidiary.*": "yes",
    },
)
COLUMNS = {
    "asset_class": optional(ASSET_CLASS, "class; asset type; asset category; classe; classe d'actif; classe d'actifs"),
    # Read only where the class is missing: a line's name may settle what its code does not.
    "cic": Column(CODE, "CIC code; code CIC", required=False, matters=False),
    "id": _term(TEXT, "ISIN; ISIN code; code ISIN; identifier"),
    "market_value": Column(
        NUMBER,
        "value; MV; fair value; dirty value; Solvency II value; total Solvency II amount; valeur; valeur de marché; VM",
        may_be_blank=True,
    ),
    "name": Column(
        TEXT,
        "holding; security; security name; instrument name; asset name; item title; nom; libellé",
        required=False,
        matters=False,
    ),
    "issuer": optional(TEXT, "issuer name; counterparty; émetteur; nom de l'émetteur; contrepartie"),
    "group": optional(TEXT, "issuer group; parent; ultimate parent; groupe; groupe émetteur"),
    "rating": optional(RATING, "CQS; credit quality step; credit rating; notation; échelon de qualité de crédit"),
    "duration": optional(NUMBER, "modified duration; mod duration; spread duration; duration modifiée; sensibilité"),
    "currency": optional(CURRENCY, "ccy; devise; monnaie"),
    "country": optional(COUNTRY, "issuer country; pays; pays de l'émetteur"),
    "nominal": optional(NUMBER, "par amount; par value; face value; notional; valeur nominale; notionnel"),
    "coupon": optional(INTEREST, "coupon rate; taux de coupon; taux nominal; taux facial"),
    "coupon_type": optional(label(_COUPON_TYPES), "rate type; bond type; type de coupon; type de taux"),
    "frequency": optional(Scalar(_read_frequency), "coupon frequency; coupons a year; fréquence; périodicité"),
    "maturity": optional(MATURITY, "maturity date; term; years to maturity; maturité; échéance; date d'échéance"),
    "margin": optional(INTEREST, "quoted margin; marge; marge faciale"),
    "inflation": optional(INTEREST, "expected inflation; break-even inflation; inflation anticipée"),
    "index_ratio": optional(NUMBER, "coefficient d'indexation"),
    "delta": optional(RATE, "equity delta; equity sensitivity; sensibilité action"),
    "cds_spread": optional(RATE),
    "collateral": optional(NUMBER, "collatéral; sûreté"),
    "solvency_ratio": optional(Scalar(_read_solvency_ratio), "ratio de solvabilité"),
    "fund": optional(TEXT, "held by; parent fund; fonds"),
    "weight": optional(NUMBER, "weight in fund; poids"),
    "hedge": optional(FLAG, "is hedge; qualifying hedge"),
    "listed_authority": optional(closed_list(*_LISTED), "RGLA; C0294; collectivité listée"),
    "long_term": optional(closed_list(*_LONG_TERM), "long-term equity; long-term equity investment; C0145"),
    "infrastructure": optional(closed_list(*_INFRASTRUCTURE), "infrastructure investment; qualifying infrastructure"),
    "participation": optional(closed_list(*_PARTICIPATION), "related undertaking"),
    "intragroup": optional(FLAG, "intra-group; intragroupe"),
    "guaranteed": optional(FLAG, "state guarantee; government guarantee; garantie d'État"),
    "rating_2": _term(RATING, "second rating; notation 2"),
    "rating_3": _term(RATING, "third rating; notation 3"),
    **{
        key: _term(RATING, ";".join(f"{name};{name} rating;rating {name};notation {name}" for name in names.split(";")))
        for key, names in _AGENCIES.items()
    },
    "call": optional(MATURITY, "call date; next call; next call date; first call date; date de call"),
    "strike": _term(NUMBER, "strike price; strike rate; call price; prix d'exercice"),
    "level": _term(NUMBER, "underlying level; underlying price; niveau du sous-jacent"),
    "volatility": _term(RATE, "implied volatility; volatilité"),
    "tenor": _term(Scalar(read_term), "swap tenor"),
    "rolled": optional(FLAG, "rolling; renouvelé"),
    "counterparty_rating": _term(RATING, "notation de la contrepartie"),
    "clearing": _term(Scalar(_read_clearing), "compensation"),
}


def drop_unused_terms(lines: Lines) -> None:
    """A bond's tenor or a share's level is another thing under the same heading."""
    others = ~of_kind(lines, "contract")
    for keys, among in (
        (("level", "volatility", "tenor", "clearing", "counterparty_rating"), others),
        (("strike",), others & ~lines.has("call") & ~lines.has("call_date")),
    ):
        lines.clear(among, *keys)
        lines.forgive(among, *keys)
    lines.forgive(lines.has("rating"), *_AGENCIES)
