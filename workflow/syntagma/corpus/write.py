"""Writing a corpus as FASTA or as text."""

from syntagma.base.files import PathLike, writing
from syntagma.corpus.alphabets import LETTERS
from syntagma.corpus.corpus import Corpus


def write_corpus(corpus: Corpus, path: PathLike | None) -> None:
    """Nucleotides and protein become FASTA, and anything else text."""
    (write_fasta if corpus.kind in LETTERS else write_sentences)(corpus, path)


def write_fasta(corpus: Corpus, path: PathLike | None) -> None:
    with writing(path) as stream:
        for index, name in enumerate(corpus.ids):
            title = f"{name} {corpus.descriptions[index] if corpus.descriptions else ''}"
            stream.write(f">{title.rstrip()}\n{''.join(corpus.sentence(index))}\n")


def write_sentences(corpus: Corpus, path: PathLike | None) -> None:
    with writing(path) as stream:
        stream.writelines(" ".join(corpus.sentence(index)) + "\n" for index in range(len(corpus)))
