"""An insurer's closing: from its facts to its balance sheet, its SCR, its MCR and its own funds."""

from collections.abc import Mapping, MutableMapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from .._arrays import Floats
from .._checks import of_type, within
from .._errors import InputError
from .._frames import Columns, Tabular, by_figure
from .._pandas import takes_pandas
from .._threads import Progress
from ..alm import scenario_curve
from ..regimes import DEFAULT, Regime, load_regime
from ..scr import default, portfolio
from ..solvency import MCR, Assembly, Losses, assemble, intangibles_scr
from . import _checks, _figures, _margins, _minimum, _participations, _trail
from ._checks import Check
from ._insurer import Insurer, Transitionals
from ._kept import Work
from ._liabilities import Figure, Worked
from ._life_reinsurers import with_life_reinsurers
from ._mitigation import Mitigation, mitigation
from ._non_life_book import NonLifeBook, provisions_of, with_book
from ._own_charges import with_own_charges
from ._own_figures import POLICY_LINES, OwnFigure
from ._own_flows import in_policies, refuse_lines_not_held
from ._policies import LifePolicies
from ._position import DISCRETIONARY, Position
from ._savings import Projected, SavingsFund, with_fund
from ._stresses import each
from ._transitionals import Relief, still_due


@dataclass(frozen=True, eq=False)
class Closing(Tabular):
    """Build it with `close`. Use no figure unless `all_checks` is true."""

    insurer: Insurer
    regime: Regime
    assembly: Assembly
    """The modules, gross and net, the reference undertakings, deferred tax, own funds and the MCR."""
    default_risk: default.DefaultSCR
    risk_margins: Mapping[str, float]
    """By line of business, after any transitional deduction."""
    _position: Position = field(repr=False)
    _losses: tuple[Losses, Losses] = field(repr=False)
    _linear: _minimum.Linear = field(repr=False)
    _mitigation: Mitigation = field(repr=False)
    _before_moves: "Closing | None" = field(default=None, repr=False)
    _relief: Relief = field(default_factory=Relief, repr=False)
    _before_relief: "Closing | None" = field(default=None, repr=False)
    _stated: Insurer | None = field(default=None, repr=False)
    """The facts as they were given, before a book or a fund added its own."""
    _work: Work = field(default_factory=Work, repr=False)
    _own_charges: Sequence[OwnFigure] = field(default=(), repr=False)

    _shown = ("scr", "mcr", "eligible_own_funds", "ratio", "mcr_ratio", "all_checks")

    @property
    def scr(self) -> float:
        return self.assembly.scr

    @property
    def mcr(self) -> float:
        return self.assembly.mcr

    @property
    def eligible_own_funds(self) -> float:
        return self.assembly.eligible_own_funds

    @property
    def ratio(self) -> float:
        return self.assembly.ratio

    @property
    def mcr_ratio(self) -> float:
        return self.assembly.mcr_ratio

    @property
    def balance_sheet(self) -> portfolio.BalanceSheet:
        """The holdings, the recoverables and the best estimates."""
        return self._position.sheet

    @property
    def market_risk(self) -> portfolio.MarketRisk:
        """On the holdings and the fixed cash flows, line by line."""
        return self._position.market_risk

    @property
    def notional_mcrs(self) -> Mapping[str, MCR]:
        """Of a composite's two activities, life and non_life."""
        return _minimum.notional(self.insurer, self._linear, self.scr, self.regime)

    @cached_property
    def figures(self) -> Mapping[str, Figure]:
        """Every intermediate figure, by name."""
        return _figures.figures(self)

    @cached_property
    def checks(self) -> Sequence[Check]:
        """Whether the facts that must agree with each other do. A move in the markets changes no fact."""
        stated = self._before_moves or self._before_relief
        return stated.checks if stated else _checks.checks(self)

    @property
    def without_transitionals(self) -> "Closing":
        """The closing with neither transitional measure."""
        return self._before_relief or self

    @cached_property
    def without_va(self) -> "Closing":
        """The closing with the VA set to zero, and with neither transitional measure.

        The liabilities are valued and shocked again. The risk margin, which never takes the VA, stays as it is.
        """
        plain = self.without_transitionals
        if not (market := plain.insurer.market).parameters.va:
            return plain
        market = replace(market, parameters=replace(market.parameters, va=0.0))
        if plain._stated and _gives_facts(plain._stated):
            stated = replace(plain._stated, market=market, risk_margins=plain.risk_margins)
            return replace(closed(stated, self.regime, self._work), _before_moves=plain)
        insurer = replace(plain.insurer, market=market, risk_margins=plain.risk_margins)
        position = _position(insurer, self.regime, plain._position.deducted)
        if plain._before_moves:  # the discretionary benefits keep their share of the move
            shared = (
                plain._position.discretionary_benefits - _position(plain.insurer, self.regime).discretionary_benefits
            )
            position = position.with_benefits(max(position.discretionary_benefits + shared, 0.0))
        return replace(_closed(position, self._mitigation, self.default_risk, self.regime), _before_moves=plain)

    @cached_property
    def impacts(self) -> Mapping[str, float]:
        """The rows of S.22.01 and both ratios, without the transitionals and then without the VA too, by name."""
        return _figures.impacts(self)

    @cached_property
    def contributions(self) -> Mapping[tuple[str, str], tuple[float, float]]:
        """By module and shock: the gross loss, and its share of the basic SCR. The shares add up to the basic SCR."""
        return _trail.contributions(self)

    @cached_property
    def largest(self) -> Mapping[str, Sequence[tuple[str, float]]]:
        """The ten largest holdings, segments, counterparties, origin years, policies and model points."""
        return _trail.largest(self)

    @property
    def own_figures(self) -> Sequence[OwnFigure]:
        """Each provision and each charge that comes from `own_flows` or `own_charges`, beside the closing's."""
        kinds = (kind for kind in self._position.kinds if isinstance(kind, Worked))
        return [*(own for kind in kinds for own in kind.replaced), *self._own_charges]

    @property
    def all_checks(self) -> bool:
        return all(check.holds for check in self.checks)

    @takes_pandas()
    def after(self, move: portfolio.MarketMove, shared: float = 0.0) -> "Closing":
        """The closing just after a move in the markets, of whose gain or loss the discretionary benefits take `shared`.

        The holdings and the liabilities are valued again. The VA, the risk margin and default risk stay as they are.
        So do a transitional deduction, and a transitional adjustment to the rates.
        """
        of_type("move", move, portfolio.MarketMove)
        within("shared", shared, 0, 1)
        if move == portfolio.MarketMove():
            return self
        if any(isinstance(kind, Projected) for kind in self._position.kinds):
            raise InputError("move", "a savings fund must be projected again; use `company.sensitivities`")
        if self._before_relief:
            return _relieved(self._before_relief.after(move, shared), self.insurer.transitionals, self._relief)
        holdings, market = portfolio.after_move(self.insurer.holdings, self.insurer.market, move, self.regime)
        insurer = replace(self.insurer, holdings=holdings, market=market, risk_margins=self.risk_margins)
        before, now = self._position, _position(insurer, self.regime, self._position.deducted)
        revalued = now.own_benefits - before.own_benefits
        gain = now.net_assets_before_benefits - before.net_assets_before_benefits - revalued
        benefits = max(before.sheet.best_estimates[DISCRETIONARY] + revalued + shared * gain, 0.0)
        moved = _closed(now.with_benefits(benefits), self._mitigation, self.default_risk, self.regime)
        return replace(moved, _before_moves=self)

    @property
    def _facts(self) -> Insurer:
        """As they were given, for a rerun. A closing that `after` gave has none."""
        if self._stated is None:
            raise InputError("closing", "must be one that `close` gave")
        return self._stated

    def _columns(self) -> Columns:
        return by_figure(self.figures)


@takes_pandas()
def close(
    insurer: Insurer,
    regime: Regime | str | int = DEFAULT,
    *,
    kept: MutableMapping[str, Any] | None = None,
    threads: int | None = None,
    progress: Progress | None = None,
) -> Closing:
    """An insurer's closing under the standard formula.

    It values the holdings and each kind of liability, shocks them, and gives the balance sheet, the SCR, the risk
    margin, own funds, the MCR and both ratios. It also checks that the facts agree with each other.

    Parameters
    ----------
    insurer
        Its facts, each stated once.
    regime
        The name of a regime, such as "2020" or "2027", the path of a parameter file, or a Regime.
    kept
        A dictionary that takes the projections of the policies and of the savings fund, in a form that JSON holds.
        Give it again, and whichever of them has the same facts is not run again.
    threads
        How many cores to use.
    progress
        A function that is called with the share of the savings fund's work done, from 0 to 1.

    Returns
    -------
    Closing
        The `scr`, `mcr`, `eligible_own_funds`, `ratio` and `mcr_ratio`. Its `figures`, and its `to_frame()`, hold every
        figure on the way. Its `checks` say whether the facts agree.

    Examples
    --------
    >>> import pandas as pd
    >>> from xlsolv import company, solvency
    >>> from xlsolv.scr import portfolio
    >>> market = portfolio.Market(pd.Series({1: 0.0, 30: 0.0}), symmetric_adjustment=0.0)
    >>> holdings = pd.DataFrame({"asset_class": ["equity_type_1"], "market_value": [100], "issuer": ["diversified"]})
    >>> insurer = company.Insurer("reinsurance", market, holdings, [], solvency.Tax(), unit=1e6)
    >>> closing = company.close(insurer)
    >>> round(closing.scr, 2), round(closing.ratio, 3)  # a fall of 39%, and 100 over that
    (39.0, 2.564)
    """
    return closed(insurer, load_regime(regime), Work({} if kept is None else kept, threads, progress))


def closed(stated: Insurer, regime: Regime, work: Work) -> Closing:
    found = _whole(with_fund(with_book(stated, regime, work.is_planned), regime, work), regime, work)
    work = replace(work, progress=None, stand_in=None)  # a later closing is on other markets than the stand-in's
    if plain := found._before_relief:
        plain = replace(plain, _stated=replace(stated, transitionals=Transitionals()), _work=work)
    return replace(found, _stated=stated, _work=work, _before_relief=plain)


def _gives_facts(stated: Insurer) -> bool:
    """Whether volumes, counterparties or best estimates that depend on the curve join the facts that are typed."""
    return bool(stated.life_reinsurers) or any(isinstance(x, NonLifeBook | SavingsFund) for x in stated.liabilities)


def _whole(insurer: Insurer, regime: Regime, work: Work) -> Closing:
    measured = replace(insurer, transitionals=Transitionals()) if insurer.transitionals._is_used else insurer
    closing = _first_closed(position := _position(measured, regime, work=work), insurer.transitionals, regime, work)
    if not _participations.has_any(insurer.holdings):
        return closing
    shares = _participations.deducted_shares(insurer, closing.assembly.tiers.unrestricted_tier_1, regime)
    return _first_closed(
        Position.of(position.insurer, position.kinds, regime, shares), insurer.transitionals, regime, work
    )


def _first_closed(position: Position, measures: Transitionals, regime: Regime, work: Work) -> Closing:
    insurer, risk = position.insurer, position.market_risk
    ceded = mitigation(insurer.counterparties, insurer.other_mitigation, position.kinds, position.losses(0, 0), regime)
    lost = default.default_scr(
        ceded.counterparties, regime, risk.valuation.holdings, risk, position.other_market_losses
    )
    plain = _closed(position, ceded, lost, regime)
    if work.is_planned and measures._is_used:
        measures = still_due(measures, position, plain.risk_margins, regime)
    return _relieved(plain, measures, Relief.of(measures, position, regime)) if measures._is_used else plain


def _relieved(plain: Closing, measures: Transitionals, relief: Relief) -> Closing:
    position = relief.applied(plain._position, plain.risk_margins, plain.regime)
    closing = _closed(position, plain._mitigation, plain.default_risk, plain.regime)
    return replace(
        closing,
        insurer=replace(plain.insurer, transitionals=measures),
        assembly=replace(closing.assembly, references=plain.assembly.references),
        _relief=relief,
        _before_relief=plain,
    )


def _position(insurer: Insurer, regime: Regime, deducted: Floats | None = None, work: Work | None = None) -> Position:
    if reinsurers := insurer.life_reinsurers:
        insurer = each(insurer, LifePolicies, lambda kind: replace(kind, _reinsurers=reinsurers))
    kinds = [
        kind._valued(insurer.market, regime, work)
        if work and type(kind) is LifePolicies
        else kind.value(insurer.market, regime)
        for kind in insurer.liabilities
    ]
    if insurer.own_flows:
        held = [line for found in provisions_of(insurer) for line in found.lines]
        for k, kind in enumerate(kinds):
            if isinstance(insurer.liabilities[k], LifePolicies) and isinstance(kind, Worked):
                held += [line for line in POLICY_LINES if kind.cash_flows and (kind.cash_flows.line == line).any()]
                kinds[k] = in_policies(kind, insurer.own_flows, scenario_curve(insurer.market, regime))
        refuse_lines_not_held(insurer.own_flows, held)
    return Position.of(*with_life_reinsurers(insurer, kinds, regime, bool(work and work.is_planned)), regime, deducted)


def _closed(position: Position, ceded: Mitigation, default_risk: default.DefaultSCR, regime: Regime) -> Closing:
    insurer, capital = position.insurer, position.own_funds._capital()
    losses = position.losses(default_risk.scr, intangibles_scr(insurer.other_assets.get("R0030", 0.0), regime))
    losses, own_charges = with_own_charges(insurer, losses, regime)
    linear = _minimum.linear(position, regime)
    net_assets = position.net_assets_before_benefits - position.discretionary_benefits
    assembly = assemble(
        *losses,
        regime,
        operational=position.operational_volumes,
        discretionary_benefits=position.discretionary_benefits,
        reference_undertakings=_margins.reference_undertakings(position, ceded.counterparties, regime),
        risk_margin=sum(insurer.risk_margins.values()) if insurer.risk_margins else None,
        net_assets=net_assets + position.other_items - capital.subordinated,
        tax=insurer.tax,
        capital=capital,
        add_on=sum(insurer.add_ons.values()),
        linear_mcr=linear.mcr,
        absolute_floor=insurer.absolute_floor or insurer.kind,
        unit=None if insurer.absolute_floor else insurer.unit,
    )
    margins = _margins.by_line(position, assembly)
    return Closing(
        insurer, regime, assembly, default_risk, margins, position, losses, linear, ceded, _own_charges=own_charges
    )
