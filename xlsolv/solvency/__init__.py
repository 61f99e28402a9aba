"""The top of the standard formula: the SCR, the MCR and the own funds that cover them."""

from ..scr.catastrophe import MAN_MADE as MAN_MADE
from ..scr.catastrophe import PERILS as PERILS
from ._assembly import Assembly, Capital, Tax, assemble
from ._basic import BasicSCR, ModuleCharges, basic_scr, intangibles_scr
from ._margins import Margin, MarginVolumes, moroccan_margin, solvency_i_margin
from ._mcr import MCR, LifeVolumes, LinearMCR, SegmentVolume, linear_mcr, notional_mcr, total_mcr
from ._modules import Losses, Modules
from ._modules import modules as modules
from ._modules import net_losses as net_losses
from ._operational import OperationalSCR, OperationalVolumes, operational_scr
from ._own_funds import OwnFunds, Tiers, eligible_own_funds
from ._reference import ReferenceSCR, ReferenceUndertaking
from ._total import TaxAdjustment, provisions_adjustment, tax_adjustment, total_scr

__all__ = [
    "MCR",
    "Assembly",
    "BasicSCR",
    "Capital",
    "LifeVolumes",
    "LinearMCR",
    "Losses",
    "Margin",
    "MarginVolumes",
    "ModuleCharges",
    "Modules",
    "OperationalSCR",
    "OperationalVolumes",
    "OwnFunds",
    "ReferenceSCR",
    "ReferenceUndertaking",
    "SegmentVolume",
    "Tax",
    "TaxAdjustment",
    "Tiers",
    "assemble",
    "basic_scr",
    "eligible_own_funds",
    "intangibles_scr",
    "linear_mcr",
    "moroccan_margin",
    "notional_mcr",
    "operational_scr",
    "provisions_adjustment",
    "solvency_i_margin",
    "tax_adjustment",
    "total_mcr",
    "total_scr",
]
