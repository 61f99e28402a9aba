"""Holdings, their classes and their payments, valued in one way for every caller.

Nothing is public under this name: users import `Holdings` and `Market` from `xlsolv.scr.portfolio`.
"""

from ._black import bachelier as bachelier
from ._black import black as black
from ._bonds import years_until as years_until
from ._classes import CLASSES as CLASSES
from ._classes import SECURITISATIONS as SECURITISATIONS
from ._classes import AssetClass as AssetClass
from ._columns import Dates as Dates
from ._columns import Texts as Texts
from ._columns import aligned as aligned
from ._columns import by_column as by_column
from ._columns import faulty_lines as faulty_lines
from ._columns import frame_columns as frame_columns
from ._columns import refuse_line as refuse_line
from ._columns import vars_of as vars_of
from ._columns import years_and_dates as years_and_dates
from ._countries import EEA as EEA
from ._countries import EEA_OR_OECD as EEA_OR_OECD
from ._countries import EVERY_REGION_LISTED as EVERY_REGION_LISTED
from ._credit_columns import READERS as READERS
from ._debt import DebtLines as DebtLines
from ._debt import Payments as Payments
from ._derivatives import Curves as Curves
from ._derivatives import Derivatives as Derivatives
from ._exposures import debt_shares as debt_shares
from ._exposures import equity_exposures as equity_exposures
from ._holdings import CLEARINGS as CLEARINGS
from ._holdings import FUND_TOLERANCE as FUND_TOLERANCE
from ._holdings import Holdings as Holdings
from ._names import exposure_key as exposure_key
from ._names import name_key as name_key
from ._names import plain_letters as plain_letters
from ._ratings import STEP_KEYS as STEP_KEYS
from ._ratings import UNRATED as UNRATED
from ._ratings import credit_quality_step as credit_quality_step
from ._ratings import second_best as second_best
from ._trading import among as among
from ._trading import at_home as at_home
from ._trading import at_par as at_par
from ._trading import end_to_end as end_to_end
from ._trading import new_line as new_line
from ._trading import resized as resized
from ._valuation import AssetValuation as AssetValuation
from ._valuation import Market as Market
