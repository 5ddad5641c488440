"""Stopping an analysis whose result nobody wants any more."""


class Cancelled(Exception):
    """Raised by an analysis once its `cancelled` callback answers true."""


def never() -> bool:
    return False
