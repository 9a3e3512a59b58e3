"""The user's mistakes, as distinct from bugs. Only the top level turns them into an exit."""

import difflib
import sys
import warnings
from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager
from typing import Any


class InputError(ValueError):
    """Bad input. The message names the file, the place and the fix."""


class InputWarning(UserWarning):
    """Input that can be used, but perhaps not as its owner meant."""


class InputNote(InputWarning):
    """A choice about the input that its owner should know of, though it is probably right."""


_flags: list[Collection[str]] = []  # Those of the running command, if there is one.


def warn(message: str) -> None:
    warnings.warn(message, InputWarning, stacklevel=2)


def note(message: str) -> None:
    warnings.warn(message, InputNote, stacklevel=2)


@contextmanager
def advising(flags: Collection[str]) -> Iterator[None]:
    """Within the block, `how_to` speaks of a command with these flags."""
    _flags.append(flags)
    try:
        yield
    finally:
        _flags.pop()


def in_command() -> bool:
    return bool(_flags)


def how_to(setting: str, value: str = "") -> str:
    """Advice to change a setting: as a flag in a command, and by its name in a config or the API.

    It is empty if the running command has no such flag.
    """
    if not in_command():
        return f"set '{setting}' to {value or 'true'}"
    flag = "--" + setting.replace("_", "-")
    return f"pass {flag} {value}".strip() if flag in _flags[-1] else ""


def advice(case: str, setting: str, value: str = "") -> str:
    """A sentence such as " If this is text, pass --tokens letters.", where that can be done."""
    return f" {case}, {way}." if (way := how_to(setting, value)) else ""


@contextmanager
def plain_warnings() -> Iterator[None]:
    """Print each distinct warning once, as one line on standard error."""
    seen: set[str] = set()

    def show(message: Warning | str, category: type[Warning], *_: object, **__: object) -> None:
        if str(message) not in seen:
            seen.add(str(message))
            print(f"{'note' if category is InputNote else 'warning'}: {message}", file=sys.stderr)

    with warnings.catch_warnings():
        warnings.simplefilter("always", InputWarning)
        warnings.showwarning = show
        yield


@contextmanager
def collected_warnings() -> Iterator[list[str]]:
    """A list of the block's distinct warnings about input, which are also shown as usual."""
    messages: list[str] = []
    usual = warnings.showwarning

    def show(message: Warning | str, category: type[Warning], *place: Any, **more: Any) -> None:
        if category is InputWarning and str(message) not in messages:
            messages.append(str(message))
        usual(message, category, *place, **more)

    with warnings.catch_warnings():
        warnings.simplefilter("always", InputWarning)
        warnings.showwarning = show
        yield messages


def suggestion(word: str, choices: Iterable[str]) -> str:
    """A sentence that offers the closest choice, with a space before it, or nothing."""
    by_case = {choice.lower(): choice for choice in choices}
    close = difflib.get_close_matches(word.lower(), by_case, n=1)
    return f" Did you mean '{by_case[close[0]]}'?" if close else ""


def some(names: Iterable[str], shown: int = 5) -> str:
    """The first few names, quoted, and how many more there are."""
    listed = list(names)
    more = f" and {len(listed) - shown:,} more" if len(listed) > shown else ""
    return ", ".join(f"'{name}'" for name in listed[:shown]) + more
