"""Numbers as people read them."""

import math


def significant(value: float, digits: int = 3) -> str:
    """At least `digits` significant figures, with thousands separated.

    >>> significant(696505.97), significant(1.6076), significant(0.00253), significant(1.7e-8)
    ('696,506', '1.61', '0.00253', '1.70e-08')
    """
    if value == 0 or not math.isfinite(value):
        return f"{value:g}"
    if not 1e-4 <= abs(value) < 1e15:
        return f"{value:.{digits - 1}e}"
    return f"{value:,.{max(digits - 1 - math.floor(math.log10(abs(value))), 0)}f}"


def percent(share: float) -> str:
    """Two decimals, or two significant figures where that would show nothing.

    >>> percent(0.0049993), percent(1.5e-6), percent(0)
    ('0.50%', '0.00015%', '0%')
    """
    return f"{share:.2%}" if abs(share) >= 0.001 else f"{significant(100 * share, 2)}%"
