"""Regulatory parameters: one data file a regime, every table with its article."""

from ._files import DEFAULT, NAMES, correlated_risks, load_regime
from ._regime import Parameter, Regime
from ._regime import RecordedRegime as RecordedRegime
from ._zones import Postcodes as Postcodes
from ._zones import RiskZones as RiskZones

__all__ = ["DEFAULT", "NAMES", "Parameter", "Regime", "correlated_risks", "load_regime"]
