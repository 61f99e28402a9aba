"""Annuities, protection and income protection: their cash flows, their best estimate and every underwriting shock."""

from .._changes import Change
from ._ageing import a_year_on as a_year_on
from ._ageing import after_lapses as after_lapses
from ._ageing import check_sales as check_sales
from ._ageing import with_sales as with_sales
from ._assumptions import CHOICES as CHOICES
from ._assumptions import NAMES as NAMES
from ._assumptions import Assumption, Assumptions
from ._assumptions import Basis as Basis
from ._doubts import DOUBTS as DOUBTS
from ._doubts import doubts as doubts
from ._policies import Coded as Coded
from ._policies import Policies
from ._products import PRODUCTS as PRODUCTS
from ._projection import BENEFITS as BENEFITS
from ._projection import LINES as LINES
from ._projection import Group, Projection, project
from ._risks import SHOCKS as SHOCKS
from ._risks import Risks, Shocked, risks
from ._sensitivities import CHANGEABLE as CHANGEABLE
from ._sensitivities import Sensitivities, sensitivities
from ._tables import KINDS as KINDS
from ._tables import Table, Tables

__all__ = [
    "Assumption",
    "Assumptions",
    "Change",
    "Group",
    "Policies",
    "Projection",
    "Risks",
    "Sensitivities",
    "Shocked",
    "Table",
    "Tables",
    "project",
    "risks",
    "sensitivities",
]
