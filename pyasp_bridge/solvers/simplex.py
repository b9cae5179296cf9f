"""The dual simplex method in fractions: slow, and the last word where floating point is not to be trusted."""

from collections.abc import Mapping
from fractions import Fraction

from pyasp_bridge.models.deadline import Deadline
from pyasp_bridge.models.errors import InternalError

from .rows import Farkas, Key, Point, Row, checked_farkas, over_common_denominator

# In a dictionary row the constant term sits in this column.
_CONSTANT = -1
_WORK_A_CELL = 1


def solve_exactly(rows: Mapping[Key, Row], limits: Mapping[int, int], deadline: Deadline) -> Point | Farkas[Key]:
    """A point with the least sum of unknowns, or a certificate that there is none."""
    columns = {column for row in rows.values() for column in row.terms if limits.get(column) != 0}
    first_slack = max(columns, default=0) + 1
    origins = [(key, sign) for key, row in rows.items() for sign in ((1, -1) if row.exactly else (1,))]
    # Each basic variable, as a linear function of the non-basic ones.
    basic: dict[int, dict[int, Fraction]] = {}
    for slack, (key, sign) in enumerate(origins, first_slack):
        terms = {column: Fraction(sign * value) for column, value in rows[key].terms.items() if column in columns}
        basic[slack] = terms | {_CONSTANT: Fraction(-sign * rows[key].least)}
    for column in sorted(columns):
        if column in limits:
            basic[first_slack + len(basic)] = {column: Fraction(-1), _CONSTANT: Fraction(limits[column])}
    cost = dict.fromkeys(columns, Fraction(1))

    # Taking the least index in both choices is Bland's rule, which cannot cycle.
    while negative := [variable for variable, row in basic.items() if row.get(_CONSTANT, 0) < 0]:
        deadline.spend(_WORK_A_CELL * sum(map(len, basic.values())))
        leaving = min(negative)
        row = basic.pop(leaving)
        rising = [variable for variable, value in row.items() if variable != _CONSTANT and value > 0]
        if not rising:
            weights: dict[Key, Fraction] = {}
            for slack, value in (row | {leaving: Fraction(-1)}).items():
                if first_slack <= slack < first_slack + len(origins):
                    key, sign = origins[slack - first_slack]
                    weights[key] = weights.get(key, 0) - sign * value
            if certificate := checked_farkas(over_common_denominator(weights)[0], rows, limits):
                return certificate
            raise InternalError("the exact simplex method gave an invalid certificate")
        entering = min(rising, key=lambda variable: (cost.get(variable, 0) / row[variable], variable))
        pivot = row.pop(entering)
        solved = {variable: -value / pivot for variable, value in row.items()} | {leaving: 1 / pivot}
        for other in (*basic.values(), cost):
            _substitute(other, entering, solved)
        basic[entering] = solved
    values = {column: basic[column].get(_CONSTANT, Fraction(0)) for column in sorted(columns) if column in basic}
    return Point(*over_common_denominator(values))


def _substitute(row: dict[int, Fraction], variable: int, replacement: Mapping[int, Fraction]) -> None:
    if factor := row.pop(variable, None):
        for other, value in replacement.items():
            if total := row.get(other, 0) + factor * value:
                row[other] = total
            else:
                row.pop(other, None)
