"""Running text as sentences of words."""

import re
from collections.abc import Iterator

from syntagma.corpus.records import Contents, Record

_LONGEST_WRAPPED = 200  # characters; a text with longer lines has a paragraph on each
_CHUNK = 10_000  # characters; the time to split a paragraph grows faster than its length


def prose_sentences(contents: Contents) -> Contents:
    """Sentences are numbered, or in a table are named after their row, as in `r7.2`."""
    if contents.holds == "lines":
        texts = (text for part in _paragraphs(contents.records) for text in _sentences(part))
        records = [Record(str(number), "", text) for number, text in enumerate(texts, 1)]
    else:
        records = [
            Record(f"{row.id}.{number}", "", text)
            for row in contents.records
            for number, text in enumerate(_sentences(row.text), 1)
        ]
    return Contents(records, "sentences")


def _paragraphs(lines: list[Record]) -> list[str]:
    is_wrapped = 10 * sum(len(line.text) > _LONGEST_WRAPPED for line in lines) <= len(lines)
    paragraphs: list[list[str]] = []
    previous = -1
    for line in lines:
        if not is_wrapped or int(line.id) > previous + 1:
            paragraphs.append([])
        paragraphs[-1].append(line.text)
        previous = int(line.id)
    return [" ".join(paragraph) for paragraph in paragraphs]


def _sentences(paragraph: str) -> Iterator[str]:
    """Split by sentencex, with spaces at Unicode's word boundaries (Annex 29)."""
    from sentencex import segment
    from unicode_segmentation_rs import split_word_bounds

    text, sentences = re.sub(r"\s+", " ", paragraph), [""]
    for start in range(0, len(text), _CHUNK):
        chunk = text[start : start + _CHUNK]
        unfinished = sentences.pop() if len(sentences[-1]) < _CHUNK else ""
        *whole, last = segment("en", unfinished + chunk) or [""]
        sentences += [*whole, last.rstrip() + (" " if chunk.endswith(" ") else "")]
    for sentence in filter(str.strip, sentences):
        yield " ".join(" ".join(split_word_bounds(sentence)).split())
