"""Annotated language: a word a line in CoNLL's columns, CHAT transcripts, and tagged phones."""

import re

from syntagma.base.errors import InputError, warn
from syntagma.corpus.records import Contents, Reading, Record

CONLLU = r"(?:\s*+#.*\n)*+\s*\d[\d.-]*(?:\t[^\t\n]*){9}(?:[ \t]*\n|\Z)"
CHAT = (
    r"\s*(?:@(?:UTF8|Begin)[ \t]*\n|(?:@[A-Z].*\n(?:\t.*\n)*)*+\*[A-Z\d]{3}:(?:\t|.*\n[%*]\w{3}:))"
)
_CONLLU_FIELDS = ("id", "form", "lemma", "upos", "xpos", "feats", "head", "deprel", "deps", "misc")
# A chunk tag, or a part of speech of the Penn Treebank or of Universal Dependencies.
_TAG = re.compile(
    r"O|[BIESLU]-[A-Za-z_.-]+|NNP?S?|VB[DGNPZ]?|(?:JJ|RB)[RS]?|[PW]?DT|(?:PRP|WP)\$?|IN|CC|CD|TO|MD"
    r"|RP|UH|WRB|POS|NOUN|VERB|ADJ|ADV|ADP|DET|PRON|PROPN|AUX|NUM|PART|[CS]?CONJ|INTJ|PUNCT"
)
_COMMENT = re.compile(rf"#(?!\t|\s+(?:#|{_TAG.pattern})(?:\s|$))")  # and not the word #
# A blank line, or the start of the next sentence in a file that has lost its blank lines.
_BETWEEN_SENTENCES = re.compile(r"\s*$|#\s*sent_id\b|1\t")
# CoNLL-U's range of words or empty node, which has no head, in a file that bends that format.
_NOT_A_WORD = re.compile(r"\d+[-.]\d+(?:\s+\S+){5}\s+_(?:\s+\S+){3}")
_MAIN_TIER = re.compile(r"^\*[^\s:]+:(.*(?:\n[ \t]+(?![*%@]\w+:)\S.*)*)", re.MULTILINE)
_TERMINATOR = re.compile(r'^\+[./!?"]*([.?!])$')  # Such as +... for trailing off.
_SAMPLE = 500  # lines, by which columns are recognised


def read_conllu(text: str, reading: Reading) -> Contents:
    """Each sentence's word forms. A space inside a form becomes an underscore."""
    records: list[Record] = []
    words: list[str] = []
    sentence_id, place = "", _field(reading, _CONLLU_FIELDS) if reading.column else 1
    for number, line in enumerate([*text.split("\n"), ""], 1):
        if words and _BETWEEN_SENTENCES.match(line):
            records.append(Record(sentence_id or str(len(records) + 1), "", " ".join(words)))
            words, sentence_id = [], ""
        if line.startswith("#"):
            if named := re.match(r"#\s*sent_id\s*=\s*(\S+)", line):
                sentence_id = named[1]
        elif line.strip():
            fields = line.strip().split("\t")
            if len(fields) != 10:
                raise InputError(
                    f"{reading.source}, line {number}: {len(fields)} columns where CoNLL-U has 10. "
                    "The file may be truncated; copy or export it again."
                )
            if fields[0].isdigit():  # Not a range of words or an empty node.
                words.append("_".join(fields[place].split()))
    return Contents(records, "sentences")


_Block = list[tuple[int, list[str]]]  # A sentence's lines: the number and the fields of each.


def _blocks(text: str) -> list[_Block]:
    blocks: list[_Block] = [[]]
    for number, line in enumerate(map(str.strip, text.split("\n")), 1):
        if not line or line.startswith(("-DOCSTART-", "#begin ", "#end ")):
            blocks.append([])
        elif (blocks[-1] or not _COMMENT.match(line)) and not _NOT_A_WORD.match(line):
            blocks[-1].append((number, line.split("\t") if "\t" in line else line.split()))
    return [block for block in blocks if block]


def _word_column(blocks: list[_Block]) -> int:
    """The column of words: the one after their numbers, or else the first."""

    def is_numbering(block: _Block, column: int) -> bool:
        numbers = [fields[column] for _, fields in block if len(fields) > column + 1]
        return any(numbers == [str(n + first) for n in range(len(block))] for first in (0, 1))

    return next((c + 1 for c in range(3) if all(is_numbering(b, c) for b in blocks)), 0)


def is_conll(head: str, _: Reading) -> bool:
    """Whether each line is a word beside its tags, rather than a short sentence."""
    blocks = _blocks("\n".join(head.split("\n", _SAMPLE)[:_SAMPLE]))
    rows = [fields for block in blocks for _, fields in block]
    widths = [[len(fields) for _, fields in block] for block in blocks]
    uneven = sum(width != sentence[0] for sentence in widths for width in sentence)
    if len(rows) < max(2, 1.5 * len(blocks)) or uneven > len(rows) // 10:
        return False
    place = _word_column(blocks)
    columns = list(zip(*(fields for fields in rows if len(fields) > place + 1)))
    if not columns or any(map(_are_tags, columns[: place + 1])):
        return False
    if 10 * sum(" " in word for word in columns[place]) > len(rows):
        return False
    others = columns[place + 1 :]
    if len(blocks) == 1:
        return any(map(_are_tags, others))
    has_blanks = place > 0 and any(set(column) == {"_"} for column in others)
    is_tabbed = "\t" in head.strip().rpartition("\n")[2] or head.count("\t") >= len(rows)
    shouted = (sum(len(tag) > 1 and tag.isupper() for tag in column) for column in others)
    has_other_tags = 2 * max(shouted) > len(rows) and not "".join(columns[place]).isupper()
    return (
        any(map(_are_tags, others)) or has_blanks or (is_tabbed and (has_other_tags or place > 0))
    )


def _are_tags(column: tuple[str, ...]) -> bool:
    tags = [tag for tag in column if _TAG.fullmatch(tag)]
    return 2 * len(tags) > len(column) and len(set(tags)) > 1


def read_conll(text: str, reading: Reading) -> Contents:
    """Blank lines end sentences. In a file with none, a full stop does."""
    blocks = _blocks(text)
    place = _field(reading, ()) if reading.column else _word_column(blocks[:-1] or blocks)
    sentences: list[list[str]] = []
    for block in blocks:
        sentences.append([])
        for number, fields in block:
            if len(fields) <= place:
                raise InputError(
                    f"{reading.source}, line {number}: there is no column {place + 1}. "
                    "Give every word the same columns."
                )
            sentences[-1].append("_".join(fields[place].split()) or "_")
            if len(blocks) == 1 and fields[place] in (".", "?", "!", "。"):
                sentences.append([])
    texts = enumerate(filter(None, sentences), 1)
    return Contents([Record(str(n), "", " ".join(words)) for n, words in texts], "sentences")


def _field(reading: Reading, names: tuple[str, ...]) -> int:
    """The index of the column that was asked for, by its name or its number."""
    choices = {str(n + 1): n for n in range(len(names) or 99)} | {a: n for n, a in enumerate(names)}
    if (column := str(reading.column).lower()) not in choices:
        raise InputError(
            f"{reading.source} has no column '{reading.column}'. Give its number"
            f"{', or one of ' + ', '.join(names) if names else ''}."
        )
    return choices[column]


def read_chat(text: str, reading: Reading) -> Contents:
    """The words of each utterance, under its line number, as pylangacq cleans them."""
    from pylangacq import CHAT

    tiers, line, position = {}, 1, 0
    for tier in _MAIN_TIER.finditer(text):
        line, position = line + text.count("\n", position, tier.start()), tier.start()
        tiers[line] = " ".join(tier[1].split())
    if re.search(r"^@Begin", text, re.MULTILINE) and not re.search(r"^@End", text, re.MULTILINE):
        warn(f"{reading.source} has no line @End, so it may be truncated. Check its last lines.")
    transcript = "".join(f"*L{line}:\t{words}\n" for line, words in tiers.items())
    records = []
    for utterance in CHAT.from_strs([transcript], strict=False, parallel=False).utterances():
        words = [_TERMINATOR.sub(r"\1", token.word) for token in utterance.tokens or ()]
        if any(map(str.isalnum, "".join(words))):
            records.append(Record(str(utterance.participant)[1:], "", " ".join(words)))
    return Contents(records, "sentences")


def read_tagged_phones(text: str, reading: Reading) -> Contents:
    """Phones with `;eword` after each word. As letters they are phones, and otherwise words."""
    records = []
    for number, line in enumerate(text.split("\n"), 1):
        words = [word.split() for word in line.replace(";esyll", " ").split(";eword")]
        between = " " if reading.tokens == "letters" else ""
        if spelt := " ".join(between.join(phones) for phones in words if phones):
            records.append(Record(str(number), "", spelt))
    return Contents(records, "phones")
