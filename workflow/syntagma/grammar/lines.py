"""A grammar file as logical lines, each one comment, directive or nonterminal's productions."""

import re
from collections.abc import Iterator

from syntagma.grammar.syntax import ARROW, NAME, NUMBER, head_of, without_comment

Line = tuple[int, str]  # with the number of the line that it starts on

_PRINTED = re.compile(r"Grammar with \d+ productions \(start state = (\S+)\)")  # by NLTK
_OTHER_COMMENT = re.compile(r"//|;|%(?!\s*start\b)[%\s]|/\*.*\*/$|\(\*.*\*\)$")
_HASH_TAG = re.compile(rf"""#\s*(?:{ARROW})\s*(['"])#\1""")  # The treebank's tag for the sign #.
_NUMBERING = re.compile(rf"^[ \t]*\(?(\d{{1,9}})[.)][ \t]++(?!{ARROW})", re.MULTILINE)
_GOES_ON = "\\"
_ARROW = re.compile(ARROW)


def is_comment(line: str) -> bool:
    return line.startswith("#") and not _HASH_TAG.match(line)


def logical_lines(text: str) -> Iterator[Line]:
    """Continued lines are joined, and other programs' comments and headings put in our form."""
    pending: Line | None = None
    comments: list[Line] = []  # They may stand between a line and its continuation.
    for number, written in enumerate(_with_arrows(_without_numbering(text)).split("\n"), 1):
        line = written.strip()
        if heading := _PRINTED.fullmatch(line):
            line = f"%start {heading[1]}"
        if not line or (_OTHER_COMMENT.match(line) and not head_of(line)):
            continue
        if is_comment(line):
            comments.append((number, line))
        elif pending and (joint := _joint(pending[1], written)) is not None:
            before = without_comment(pending[1]) if "#" in pending[1] else pending[1]
            pending = pending[0], f"{before.rstrip().removesuffix(_GOES_ON)} {joint}"
        else:
            yield from _finished(pending, comments)
            pending, comments = (number, line), []
    yield from _finished(pending, comments)


def _finished(pending: Line | None, comments: list[Line]) -> Iterator[Line]:
    if pending:
        yield pending[0], pending[1].removesuffix(_GOES_ON)
    yield from comments


def _joint(previous: str, written: str) -> str | None:
    """What a line adds to the one before, or None if it does not continue it."""
    line = written.strip()
    if previous.endswith(_GOES_ON) or line.startswith("|"):
        return line
    if arrow := _ARROW.match(line):
        return "|" + line[arrow.end() :] if head_of(previous) else line
    if "%" in (line[0], previous[0]) or head_of(line):
        return None
    head = head_of(previous)
    is_unfinished = previous.endswith("|") or (head and head.end() == len(previous))
    is_indented = written[0].isspace() and not _ARROW.search(line)
    return line if head and (is_unfinished or is_indented) else None


def _without_numbering(text: str) -> str:
    """Rules may be counted off as `1.`, `2.` or as `(1)`, `(2)`. Those are not their weights."""
    numbers = [int(number) for number in _NUMBERING.findall(text)]
    is_counted = len(numbers) > 1 and numbers == list(range(1, len(numbers) + 1))
    return _NUMBERING.sub("", text) if is_counted else text


def _with_arrows(text: str) -> str:
    """A file with no arrows may have `S : 'a' S ;`, or `S = 'a', S`, or `0.5 S a S`."""
    if any(head_of(line.strip()) for line in text.split("\n", 1000)[:1000] if not is_comment(line)):
        return text
    weighted = rf"^([ \t]*{NUMBER}[ \t]+[^\s\d]\S*)[ \t]"
    lines = [line for line in text.split("\n") if line.strip() and not is_comment(line.strip())]
    if all(re.match(weighted, line) for line in lines):
        return re.sub(weighted, r"\1 -> ", text, flags=re.MULTILINE)
    if re.search("['\"]", text):
        return re.sub(rf"^(<[^<>\n]+>|{NAME})\s*[:=](?![:=>])", _arrow, text, flags=re.MULTILINE)
    return text


def _arrow(head: re.Match[str]) -> str:
    return f"{head[1]} ::=" + "\n" * head[0].count("\n")
