"""A correction in words. An idle `update` loads this, so it needs no NumPy."""


def straight_line(slope: float, intercept: float) -> str:
    return f"{slope:.3f} x {'−' if intercept < 0 else '+'} {abs(intercept):.2f}"
