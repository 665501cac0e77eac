"""Read a trace one line at a time, and refuse a line that is not in its format.

    {"k": 9, "S": 6, "population": [...], "fitness": [...]}                   a run starts
    {"couples": [...], "swaps": [...], "population": [...], "fitness": [...]} a generation
    {"sum": 93, "coloring": [...]}                                            the answer

Blank lines and further keys are ignored. A draw that the GA cannot make is no fault of the
format, but of the port. Whether the other values are right is replay.py's job.
"""

import io
import json
import math
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import accumulate, chain
from typing import Any

import numpy as np

from msc_ubqp import Choices, InputError, Integers, Population

Fields = dict[str, Any]  # a JSON object, not yet checked
Shape = list[tuple[int, str]]  # for each level of nested lists: its length, and what it lists

MOST_LEVELS = 500  # of brackets; our own keys need 4
TOO_DEEP = "the lists are nested too deeply"


class ImpossibleDraw(Exception):
    """The line is well formed, but no right port draws this."""


class CutOff(InputError):
    """The trace ends in the middle of a JSON object."""


@dataclass(frozen=True)
class Start:
    k: int
    S: int
    P: Population
    fitness: Integers


@dataclass(frozen=True)
class Generation:
    choices: Choices
    P: Population
    fitness: Integers


@dataclass(frozen=True)
class Answer:
    sum: int | None
    coloring: list[int] | None


Line = Start | Generation | Answer


class Trace:
    """The trace of a GA on n vertices whose population has `size` rows."""

    def __init__(self, stream: io.BufferedReader, n: int, size: int) -> None:
        encoding = json.detect_encoding(stream.peek(4))  # PowerShell writes UTF-16, or a BOM
        self.text = io.TextIOWrapper(stream, encoding, errors="replace")
        self.n = n
        self.size = size
        self.line_number = 0

    def next_line(self) -> Line:
        text = self.next_text()
        if not text:
            ending = 'the trace ends here, without its answer {"sum": ...}'
            raise self.error(f"{ending}: truncated? A port must flush its output before it exits")
        try:
            return parse_line(text, self.n, self.size)
        except RecursionError:
            raise self.error(TOO_DEEP) from None
        except InputError as error:
            is_too_deep = depth_of(text) > MOST_LEVELS  # which a newer Python's parser allows
            if is_too_deep:
                raise self.error(TOO_DEEP) from None
            raise self.error(str(error), type(error)) from None

    def require_end(self) -> None:
        if self.next_text():
            raise self.error("the trace goes on after its answer; a trace holds one descent")

    def next_text(self) -> str:
        """The next line that is not blank, or "" at the end."""
        most_numbers = (self.size + 1) * (3 * self.n + 4)  # colors, swaps, couples, fitness
        longest = 100_000 + 30 * most_numbers
        while True:
            text = self.text.readline(longest)
            self.line_number += 1
            if len(text) == longest:
                raise self.error(
                    f"over {longest:,} characters, too long for this graph and --population; "
                    "does each JSON object end with a newline?"
                )
            if not text.isspace():
                return text

    def error(self, message: str, kind: type[InputError] = InputError) -> InputError:
        return kind(f"line {self.line_number} of the trace: {message}")


def depth_of(text: str) -> int:
    """The most brackets that are open at once.

    >>> depth_of('{"a": [[1], [2]]}')
    3
    """
    change = {"[": 1, "{": 1, "]": -1, "}": -1}
    return max(accumulate(change.get(char, 0) for char in text))


def parse_line(text: str, n: int, size: int) -> Line:
    fields = parse_object(text)
    if "couples" in fields or "swaps" in fields:
        return Generation(parse_choices(fields, n, size), *parse_population(fields, n, size))
    has_answer = "sum" in fields or "coloring" in fields
    has_rows = isinstance(fields.get("population"), list)
    if has_answer and not has_rows:  # an answer may also log its k and S
        return parse_answer(fields, n)
    if "k" in fields or "S" in fields:
        k = int(numbers(fields, "k", []))
        S = int(numbers(fields, "S", []))
        return Start(k, S, *parse_population(fields, n, size))
    if has_answer:
        return parse_answer(fields, n)
    raise InputError('expected an object with the key "k", "couples" or "sum"')


def parse_object(text: str) -> Fields:
    try:
        fields = json.loads(text)
    except json.JSONDecodeError as error:
        rest = text[error.pos :].strip()
        is_unfinished = not text.endswith("\n")
        if not rest or is_unfinished:
            is_cut_off = is_unfinished and text.lstrip()[0] == "{" and error.msg != "Extra data"
            kind = CutOff if is_cut_off else InputError
            raise kind(f"not one whole JSON object ({error.msg}): truncated?") from None
        where = f"column {error.colno}, {rest[:20]!a}"
        raise InputError(f"not one JSON object ({error.msg}) at {where}") from None
    except ValueError:
        raise InputError("a number has thousands of digits") from None
    if not isinstance(fields, dict):
        raise InputError(f"expected a JSON object, found {shown(fields)}")
    return fields


def parse_population(fields: Fields, n: int, size: int) -> tuple[Population, Integers]:
    P = numbers(fields, "population", [(size, "rows (--population)"), (n, "colors in a row")])
    fitness = numbers(fields, "fitness", [(size, "values")])
    return P, fitness


def parse_choices(fields: Fields, n: int, size: int) -> Choices:
    couples = math.ceil(size / 2)
    listed = value_of(fields, "couples")
    require_lists("couples", [listed], couples, "couples (half of --population)")
    first = parse_tournaments(listed, "first", size)
    second = parse_tournaments(listed, "second", size)
    cuts = whole_numbers("r", [value_of(couple, "r") for couple in listed])
    require_range("a cut r", cuts, 1, n)
    return Choices(first, second, cuts, parse_swaps(fields, n, children=2 * couples))


def parse_tournaments(couples: list[Fields], key: str, size: int) -> Integers:
    pairs = [value_of(couple, key) for couple in couples]
    rows = array_of(key, pairs, [(len(couples), "couples"), (2, "rows")])
    require_range("a tournament's row", rows, 0, size - 1)
    return rows.T + 1  # Choices has a row of i and a row of j, and they count from 1


def parse_swaps(fields: Fields, n: int, children: int) -> Integers:
    lists = value_of(fields, "swaps")
    require_lists("swaps", [lists], children, "lists, one for each child")
    lengths = sorted({len(swaps) for swaps in lists if isinstance(swaps, list)})
    if len(lengths) > 1:
        raise ImpossibleDraw(
            f"one child has {lengths[0]} swaps and another {lengths[-1]}, but a generation draws "
            "one number for all. Are rejected swaps missing from the trace?"
        )
    number = max(lengths, default=0)
    swaps = array_of("swaps", lists, [(children, "lists"), (number, "swaps"), (2, "vertices")])
    require_range("a swap's vertex", swaps, 1, n)
    if number > n:
        raise ImpossibleDraw(f"{number} swaps for each child, but Binomial(n, p_m) is at most {n}")
    return swaps.transpose(1, 2, 0)  # Choices has them by swap, then i or j, then child


def parse_answer(fields: Fields, n: int) -> Answer:
    total = value_of(fields, "sum")
    coloring = value_of(fields, "coloring")
    if total is None and coloring is None:
        return Answer(None, None)
    if total is None or coloring is None:
        raise InputError('"sum" and "coloring" must both be null, or neither')
    colors = numbers(fields, "coloring", [(n, "colors")])
    return Answer(int(numbers(fields, "sum", [])), colors.tolist())


def value_of(fields: object, key: str) -> Any:
    if not isinstance(fields, dict):
        raise InputError(f'expected an object with the key "{key}", found {shown(fields)}')
    if key not in fields:
        raise InputError(f'the key "{key}" is missing')
    return fields[key]


def numbers(fields: Fields, key: str, shape: Shape) -> Integers:
    return array_of(key, value_of(fields, key), shape)


def array_of(key: str, nested: object, shape: Shape) -> Integers:
    """Nested lists of whole numbers as an array, provided that they have this shape."""
    items: list[Any] = [nested]
    for length, what in shape:
        require_lists(key, items, length, what)
        items = list(chain.from_iterable(items))  # one level down
    return whole_numbers(key, items).reshape([length for length, _ in shape])


def require_lists(key: str, items: list[Any], length: int, what: str) -> None:
    if types_of(items) <= {list} and set(map(len, items)) <= {length}:
        return
    for item in items:
        if not isinstance(item, list):
            raise InputError(f'"{key}": expected a list, found {shown(item)}')
        if len(item) != length:
            raise InputError(f'"{key}": expected {length} {what}, found {len(item)}')


def whole_numbers(key: str, items: list[Any]) -> Integers:
    if not types_of(items) <= {int}:  # numpy would take true, "1" and 1.5 for 1
        stranger = next(item for item in items if type(item) is not int)
        raise InputError(f'"{key}": expected an integer, found {shown(stranger)}')
    try:
        return np.fromiter(items, np.int64, len(items))
    except OverflowError:
        huge = max(items, key=abs)
        raise InputError(f'"{key}": {shown(huge)} does not fit a signed 64-bit integer') from None


def require_range(what: str, values: Integers, least: int, most: int) -> None:
    outside = values[(values < least) | (values > most)]
    if len(outside):
        raise ImpossibleDraw(
            f"{what} must be from {least} to {most}, not {outside[0]}. "
            f"Did a narrow integer overflow, or does the port not count from {least}?"
        )


def types_of(items: Iterable[object]) -> set[type]:
    return set(map(type, items))


def shown(value: object) -> str:
    """A value for a message: its JSON, cut short, or only its kind if it holds others."""
    if isinstance(value, list):
        return "a list"
    if isinstance(value, dict):
        return "an object"
    text = json.dumps(value)
    return text if len(text) <= 30 else text[:30] + "..."
