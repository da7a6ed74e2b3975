"""What kind of tide a set of amplitudes in m makes. It loads no NumPy."""

from collections.abc import Mapping

MAIN = ("M2", "S2", "N2", "K1", "O1")  # without any of them there are no tidal levels
NEGLIGIBLE = "negligible"
LEAST_TIDE = 0.05  # m of M2 + S2 + K1 + O1
TWICE_DAILY = 1.5  # the highest form factor at which a day has two high waters throughout

_REGIMES = (
    (0.25, "semidiurnal"),
    (TWICE_DAILY, "mixed, mainly semidiurnal"),
    (3.0, "mixed, mainly diurnal"),
)
_FOUR = ("K1", "O1", "M2", "S2")


def form_factor(amplitudes: Mapping[str, float]) -> float | None:
    """(K1 + O1) / (M2 + S2); None unless all four are known, and the tide is not negligible."""
    if not set(_FOUR) <= amplitudes.keys():
        return None
    k1, o1, m2, s2 = (amplitudes[name] for name in _FOUR)
    return (k1 + o1) / (m2 + s2) if k1 + o1 + m2 + s2 >= LEAST_TIDE else None


def regime(amplitudes: Mapping[str, float]) -> str | None:
    if (factor := form_factor(amplitudes)) is None:
        return NEGLIGIBLE if set(_FOUR) <= amplitudes.keys() else None
    return next((name for highest, name in _REGIMES if factor <= highest), "diurnal")
