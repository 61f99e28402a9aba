"""RHO: the loading that takes a lognormal amount to its quantile."""

from xlsolv import risk

from ...cells.details import Detail
from ...cells.scalars import Level, Rate
from ...declaration import formula


def rho_table(sigma: float, level: float) -> Detail:
    """the normal quantile and the log variance, one row for each sigma and level."""
    result = risk.lognormal_quantile(sigma, level)
    table = Detail()
    table.section("Sigma", "Level", "Normal quantile z", "Log variance v", "Rho")
    figures = map(float, (result.normal_quantile, result.log_variance, result.factor))
    table.row(sigma, level, *figures, note="v = ln(1 + sigma^2); rho = exp(z sqrt(v) - v / 2) - 1")
    return table


@formula(family="Risk", detail=rho_table)
def rho(sigma: Rate, level: Level = 0.995) -> float:
    """Excess of a lognormal's quantile over its mean, as a share of the mean. Times a volume, it gives a capital
    charge or a risk adjustment.

    sigma: standard deviation as a share of the mean, such as 0.1 or 10%
    level: confidence level, such as 0.8; 0.995 if omitted
    """
    return float(risk.lognormal_factor(sigma, level))
