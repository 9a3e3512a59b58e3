"""Annotated language: a word a line in CoNLL's columns."""

import re

from syntagma.base.errors import InputError
from syntagma.corpus.records import Contents, Reading, Record

CONLLU = r"(?:\s*+#.*\n)*+\s*\d[\d.-]*(?:\t[^\t\n]*){9}(?:[ \t]*\n|\Z)"


def read_conllu(text: str, reading: Reading) -> Contents:
    """Each sentence's word forms. A space inside a form becomes an underscore."""
    records: list[Record] = []
    words: list[str] = []
    sentence_id = ""
    for number, line in enumerate([*text.split("\n"), ""], 1):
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
                words.append("_".join(fields[1].split()))
        elif words:
            records.append(Record(sentence_id or str(len(records) + 1), "", " ".join(words)))
            words, sentence_id = [], ""
    return Contents(records, "lines")
