"""Counts as text. `str` refuses an integer of over 4,300 digits, and takes quadratic time."""

_SAFE_BITS = 2000
_MOST_DIGITS = 15


def in_full(count: int) -> str:
    """
    >>> in_full(10**5000) == "1" + "0" * 5000
    True
    """
    if count.bit_length() <= _SAFE_BITS:
        return str(count)
    from decimal import MAX_EMAX, MAX_PREC, Context, Decimal

    exact = Context(prec=MAX_PREC, Emax=MAX_EMAX)

    def convert(number: int) -> Decimal:
        half = number.bit_length() // 2
        if half <= _SAFE_BITS:
            return Decimal(number)
        high, low = convert(number >> half), convert(number & ((1 << half) - 1))
        return exact.fma(high, exact.power(2, half), low)

    return format(convert(count), "f")


def abbreviated(count: int) -> str:
    """
    >>> abbreviated(1234), abbreviated(3 * 2**199)
    ('1,234', 'about 2.41e60')
    """
    if count < 10**_MOST_DIGITS:
        return f"{count:,}"
    from decimal import Decimal

    return f"about {Decimal(in_full(count)):.2e}".replace("+", "")
