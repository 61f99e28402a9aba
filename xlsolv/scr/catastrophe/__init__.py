"""Non-life and health catastrophe risk, net of reinsurance."""

from ._health import (
    AccidentBenefits,
    Building,
    MedicalCover,
    accident_concentration_scr,
    mass_accident_scr,
    pandemic_scr,
)
from ._largest_risks import InsuredRisk, aviation_scr, credit_scr, fire_scr, marine_scr
from ._modules import health_catastrophe_scr, man_made_scr, natural_scr, non_life_catastrophe_scr
from ._motor import Vehicles, motor_scr
from ._natural import peril_scr
from ._postcodes import zone_of_postcode
from ._premiums import LiabilityPremium, RegionalPremium, liability_scr, np_property_scr, other_catastrophe_scr
from ._reinsurance import MAN_MADE as MAN_MADE
from ._reinsurance import PERILS as PERILS
from ._reinsurance import Treaty
from ._reinsurance import bears_on as bears_on
from ._result import CatastropheSCR
from ._result import Loss as Loss
from ._zones import ZoneCorrelations, ZoneExposure

__all__ = [
    "AccidentBenefits",
    "Building",
    "CatastropheSCR",
    "InsuredRisk",
    "LiabilityPremium",
    "MedicalCover",
    "RegionalPremium",
    "Treaty",
    "Vehicles",
    "ZoneCorrelations",
    "ZoneExposure",
    "accident_concentration_scr",
    "aviation_scr",
    "credit_scr",
    "fire_scr",
    "health_catastrophe_scr",
    "liability_scr",
    "man_made_scr",
    "marine_scr",
    "mass_accident_scr",
    "motor_scr",
    "natural_scr",
    "non_life_catastrophe_scr",
    "np_property_scr",
    "other_catastrophe_scr",
    "pandemic_scr",
    "peril_scr",
    "zone_of_postcode",
]
