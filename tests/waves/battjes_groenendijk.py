"""Battjes and Groenendijk's scales by the paper's own equations, apart from the product's table."""

import numpy as np
from scipy import optimize, special


def scales(hm0, depth, slope=0.01):
    """H1 and H2 in m."""
    deviation, transition = hm0 / 4, (0.35 + 5.8 * slope) * depth
    rms = (2.69 + 3.24 * deviation / depth) * deviation

    def second(first):
        return transition / (transition / first) ** (2 / 3.6)

    def excess(first):
        x, order = (transition / first) ** 2, 1 + 2 / 3.6
        over = second(first) ** 2 * special.gamma(order) * special.gammaincc(order, x)
        return np.sqrt(first**2 * special.gammainc(2, x) + over) - rms

    first = optimize.brentq(excess, 0.5 * rms, 50 * rms)
    return first, second(first)
