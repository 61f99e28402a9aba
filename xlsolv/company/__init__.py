"""One insurer, as plain data, and its closing."""

from ._catastrophes import EXPOSURES as EXPOSURES
from ._catastrophes import SCENARIOS as SCENARIOS
from ._catastrophes import SIZES as SIZES
from ._catastrophes import CatastropheLosses, Catastrophes
from ._checks import STATEMENTS as STATEMENTS
from ._checks import Check
from ._checks import every_check as every_check
from ._closing import Closing, close
from ._doubts import DOUBTS as DOUBTS
from ._estimate import MOVES as MOVES
from ._estimate import Backtest, Estimate, backtest, estimate, fund_alone
from ._figures import default_figures as default_figures
from ._figures import market_figures as market_figures
from ._insurer import ADD_ONS as ADD_ONS
from ._insurer import ADMISSIBLE_LINES as ADMISSIBLE_LINES
from ._insurer import ANCILLARY_FUNDS as ANCILLARY_FUNDS
from ._insurer import BASIC_FUNDS as BASIC_FUNDS
from ._insurer import MARGIN_LINES as MARGIN_LINES
from ._insurer import MARKET_RISKS as MARKET_RISKS
from ._insurer import OTHER_ASSETS as OTHER_ASSETS
from ._insurer import OTHER_LIABILITIES as OTHER_LIABILITIES
from ._insurer import TIERS as TIERS
from ._insurer import Insurer, LifeReinsurer, OwnFundItems, Transitionals, Volumes
from ._liabilities import CashFlows, Liability, LifeScenario, LifeScenarios, NonLifeVolumes, Valued
from ._life_lines import LifeLine as LifeLine
from ._movement import Movement, Period, movement
from ._non_life_book import NonLifeBook
from ._non_life_book import provisions_of as provisions_of
from ._own_figures import CHARGES as CHARGES
from ._own_figures import OwnCharge, OwnFigure, OwnFlow
from ._plan import Assessment, Plan, plan
from ._planning.distribution import QUANTILES as QUANTILES
from ._planning.distribution import Distribution
from ._planning.gap import Gap
from ._planning.inputs import CENTRAL as CENTRAL
from ._planning.inputs import PLAN_FACTORS as PLAN_FACTORS
from ._planning.inputs import Action as Action
from ._planning.inputs import Appetite, BusinessPlan, ManagementAction, Underwriting, YearlyStress
from ._planning.profile import RISKS as RISKS
from ._planning.profile import OwnRisks, Risk, RiskCorrelation
from ._planning.year import starts_on as starts_on
from ._policies import LifePolicies
from ._savings import SavingsFund
from ._savings import memory_needed as memory_needed
from ._sensitivities import Sensitivities, Stress, sensitivities
from ._stresses import FACTORS as FACTORS
from ._workings import catastrophe_results as catastrophe_results
from ._workings import fund_extras as fund_extras
from ._workings import life_lines as life_lines
from ._workings import market_rows as market_rows

__all__ = [
    "Appetite",
    "Assessment",
    "Backtest",
    "BusinessPlan",
    "CashFlows",
    "CatastropheLosses",
    "Catastrophes",
    "Check",
    "Closing",
    "Distribution",
    "Estimate",
    "Gap",
    "Insurer",
    "Liability",
    "LifePolicies",
    "LifeReinsurer",
    "LifeScenario",
    "LifeScenarios",
    "ManagementAction",
    "Movement",
    "NonLifeBook",
    "NonLifeVolumes",
    "OwnCharge",
    "OwnFigure",
    "OwnFlow",
    "OwnFundItems",
    "OwnRisks",
    "Period",
    "Plan",
    "Risk",
    "RiskCorrelation",
    "SavingsFund",
    "Sensitivities",
    "Stress",
    "Transitionals",
    "Underwriting",
    "Valued",
    "Volumes",
    "YearlyStress",
    "backtest",
    "close",
    "estimate",
    "fund_alone",
    "movement",
    "plan",
    "sensitivities",
]
