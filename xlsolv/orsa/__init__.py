"""The ratio between two closings, by proxies of the ALM, and how far to trust it."""

from ._abacus import Abacus
from ._abacus import Table as Table
from ._abacus import Tabulated as Tabulated
from ._abacus import held as held
from ._abacus import weights as weights
from ._backtest import backtest
from ._calibration import Calibration, abacuses, calibrate, curve_fitting, ranking
from ._closing import Closing, full_run
from ._factors import FACTORS, Grid, Move
from ._factors import MAX_STATES as MAX_STATES
from ._factors import check_move as check_move
from ._outlook import PlanYear, Stress, business_plan, reverse_stress
from ._outlook import reach as reach
from ._polynomial import MAX_DEGREE as MAX_DEGREE
from ._polynomial import VARIABLES as VARIABLES
from ._polynomial import Polynomial as Polynomial
from ._position import EFFECTS, Position, Update
from ._profile import DRAWS as DRAWS
from ._profile import OneYearLoss, RiskProfile, one_year_loss
from ._proxy import BY_RANGE as BY_RANGE
from ._proxy import FIGURES, Proxy
from ._ratio import COMPONENTS, Ratio
from ._ratio import assemble as assemble
from ._ratio import market_charge as market_charge
from ._runner import RunError, Runner
from ._transfer import ASSET_SHOCKS as ASSET_SHOCKS
from ._transfer import LARGEST_RATE as LARGEST_RATE
from ._transfer import line_losses as line_losses
from ._transfer import net_scr, transfer_rate

__all__ = [
    "COMPONENTS",
    "EFFECTS",
    "FACTORS",
    "FIGURES",
    "Abacus",
    "Calibration",
    "Closing",
    "Grid",
    "Move",
    "OneYearLoss",
    "PlanYear",
    "Position",
    "Proxy",
    "Ratio",
    "RiskProfile",
    "RunError",
    "Runner",
    "Stress",
    "Update",
    "abacuses",
    "backtest",
    "business_plan",
    "calibrate",
    "curve_fitting",
    "full_run",
    "net_scr",
    "one_year_loss",
    "ranking",
    "reverse_stress",
    "transfer_rate",
]
