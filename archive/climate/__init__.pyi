# The public names. Each loads with its module on first use.
from .descriptive.comparison import agreement, circular_agreement, match_times
from .descriptive.coverage import observed_hours, time_weights
from .descriptive.occurrence import occurrence_table
from .descriptive.power import sea_state_power
from .descriptive.statistics import climate_statistics
from .descriptive.trend import fit_trend
from .descriptive.weibull import Weibull, fit_weibull, fit_weibull_table
from .descriptive.windows import weather_windows
from .extremes.tail_fits import fit_maxima, fit_peaks
from .simulation import simulate_station
from .wave_design.extreme_tables import extreme_tables

__all__ = [
    "Weibull",
    "agreement",
    "circular_agreement",
    "climate_statistics",
    "extreme_tables",
    "fit_maxima",
    "fit_peaks",
    "fit_trend",
    "fit_weibull",
    "fit_weibull_table",
    "match_times",
    "observed_hours",
    "occurrence_table",
    "sea_state_power",
    "simulate_station",
    "time_weights",
    "weather_windows",
]
