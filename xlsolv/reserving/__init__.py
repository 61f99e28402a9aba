"""Claims triangles, reserves and their prediction errors, and a non-life book's provisions."""

from ._assumptions import Business, Link, Origin, Segment, Treaty
from ._averages import Average
from ._averages import averaged as averaged
from ._batch import Batch, batch
from ._book import Book
from ._bootstrap import Bootstrap, Horizon, bootstrap
from ._by_origin import ByOrigin as ByOrigin
from ._by_origin import by_origin as by_origin
from ._cash_flows import CashFlows, cash_flows
from ._chain_ladder import ChainLadder, chain_ladder
from ._claims import Claims
from ._claims import folded as folded
from ._claims import gathered as gathered
from ._claims import years_after as years_after
from ._cover import simplified_premium_provision
from ._doubts import DOUBTS as DOUBTS
from ._doubts import summed_up as summed_up
from ._expected_loss import ExpectedLoss, bornhuetter_ferguson, cape_cod
from ._findings import Findings as Findings
from ._findings import findings as findings
from ._flows import present_value as present_value
from ._ledger import MONTHS as MONTHS
from ._ledger import Grain, Ledger, Periods, Stack, stack
from ._methods import METHODS as METHODS
from ._methods import Method, Methods, methods
from ._methods import of_fits as of_fits
from ._msep import PredictionError, mack, merz_wuthrich, run_off
from ._munich import Munich, munich
from ._munich import refuse_unlike as refuse_unlike
from ._next_year import Writing as Writing
from ._next_year import a_year_on as a_year_on
from ._next_year import in_the_accounts as in_the_accounts
from ._part_year import earned as earned
from ._part_year import restated as restated
from ._plausibility import check_cumulative
from ._provisions import Provision, Provisions, provisions
from ._reinsurance import expected_default as expected_default
from ._reinsurance import recoverables_adjustment
from ._reserves import Reserves
from ._review import History, Review
from ._selection import Selection
from ._shapes import are_increments_transposed as are_increments_transposed
from ._shapes import is_transposed as is_transposed
from ._shapes import looks_cumulative as looks_cumulative
from ._sigmas import LastSigma, Sigmas
from ._sigmas import residuals as residuals
from ._tail import TailCurve
from ._triangle import Triangle
from ._triangle import refuse_broken_run as refuse_broken_run
from ._triangle import refuse_late_start as refuse_late_start
from ._valued import ValuedSegment as ValuedSegment

__all__ = [
    "Average",
    "Batch",
    "Book",
    "Bootstrap",
    "Business",
    "CashFlows",
    "ChainLadder",
    "Claims",
    "ExpectedLoss",
    "Grain",
    "History",
    "Horizon",
    "LastSigma",
    "Ledger",
    "Link",
    "Method",
    "Methods",
    "Munich",
    "Origin",
    "Periods",
    "PredictionError",
    "Provision",
    "Provisions",
    "Reserves",
    "Review",
    "Segment",
    "Selection",
    "Sigmas",
    "Stack",
    "TailCurve",
    "Treaty",
    "Triangle",
    "batch",
    "bootstrap",
    "bornhuetter_ferguson",
    "cape_cod",
    "cash_flows",
    "chain_ladder",
    "check_cumulative",
    "mack",
    "merz_wuthrich",
    "methods",
    "munich",
    "provisions",
    "recoverables_adjustment",
    "run_off",
    "simplified_premium_provision",
    "stack",
]
