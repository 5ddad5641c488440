"""The ways in which the oracle declines to answer."""


class Illegal(Exception):
    """The model or its parameter file breaks a rule of the language."""


class TooLarge(Exception):
    """Brute force would need more steps than the budget allows."""


def require(condition, message):
    if not condition:
        raise Illegal(message)
