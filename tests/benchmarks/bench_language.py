"""Segmentation against SentencePiece, Kneser-Ney against NLTK's, and one learner on a large text.

Needs `sentencepiece`. Any arguments are texts
to time one learner on, in place of the child-directed speech.
"""

import io
import resource
import sys
import time
from pathlib import Path

import sentencepiece
from nltk.lm import KneserNeyInterpolated
from nltk.lm.preprocessing import padded_everygram_pipeline
from public_data import dataset

from syntagma import adios
from syntagma.corpus import Corpus, read_corpus
from syntagma.language_model.models.grammar_model import GrammarModel
from syntagma.language_model.models.kneser_ney import KneserNey
from syntagma.language_model.text import Vocabulary
from syntagma.segment import bigram, words
from syntagma.segment.scores import describe

NLTK_SENTENCES = 5


def timed(function, *arguments):
    started = time.process_time()
    result = function(*arguments)
    return result, time.process_time() - started


def sentence_piece(letters, size):
    lines, stored = [letters.text(line) for line in range(len(letters))], io.BytesIO()
    sentencepiece.SentencePieceTrainer.train(
        sentence_iterator=iter(lines),
        model_writer=stored,
        vocab_size=size,
        character_coverage=1.0,
        add_dummy_prefix=False,
        num_threads=1,
        minloglevel=2,
    )
    pieces = sentencepiece.SentencePieceProcessor(model_proto=stored.getvalue())
    split = [pieces.encode(line, out_type=str) for line in lines]
    return words.to_letters(Corpus.from_sentences(split))[1]


def segmentation():
    letters, truth = words.to_letters(read_corpus(dataset("alice") / "alice_words.txt"))
    bigram.segment(letters.take(range(20)))
    runs = {"ours": timed(bigram.segment, letters)}
    for size in (500, 1000, 2000, 4000):
        runs[f"SentencePiece, {size} pieces"] = timed(sentence_piece, letters, size)
    for name, (starts, seconds) in runs.items():
        f1 = describe(letters, starts, truth)["boundary_f1"]
        yield "segment Alice", name, seconds, f"boundary F1 {f1:.3f}"


def nltk_trigram(corpus):
    model = KneserNeyInterpolated(3)
    model.fit(*padded_everygram_pipeline(3, corpus.sentences()))
    return model


def nltk_scores(model, corpus):
    padded = [("<s>", "<s>", *sentence, "</s>") for sentence in corpus.sentences()]
    return [model.score(s[i], s[i - 2 : i]) for s in padded for i in range(2, len(s))]


def language_models():
    corpus, test = (read_corpus(dataset("atis") / f"atis.{part}.txt") for part in ("train", "test"))
    vocabulary = Vocabulary.of(corpus)
    training, text = vocabulary.encode(corpus), vocabulary.encode(test)
    ours, seconds = timed(KneserNey, training, 3)
    yield "train a trigram on ATIS", "ours", seconds, ""
    theirs, seconds = timed(nltk_trigram, corpus)
    yield "train a trigram on ATIS", "NLTK", seconds, ""
    grammar = adios.to_grammar(adios.learn(corpus))
    exact = GrammarModel(grammar, vocabulary, training.counts)
    exact.predict(text)
    runs = {
        "our trigram": timed(ours.predict, text),
        "NLTK's trigram": timed(nltk_scores, theirs, test.take(range(NLTK_SENTENCES))),
        f"our prefix parser, {len(grammar):,} productions": timed(exact.predict, training),
    }
    for name, (scores, seconds) in runs.items():
        yield "next words of ATIS", name, seconds, f"{len(scores) / seconds:,.0f} words a second"


def learners(paths):
    for path in paths:
        model, seconds = timed(adios.learn, read_corpus(path))
        peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e6
        yield "one learner", Path(path).name, seconds, f"{model!r}, peak {peak:.2f} GB so far"


def main():
    print("task\ttool\tCPU seconds\tresult")
    for rows in (
        segmentation(),
        language_models(),
        learners(sys.argv[1:] or [dataset("childes") / "cds.txt.gz"]),
    ):
        for task, tool, seconds, result in rows:
            print(f"{task}\t{tool}\t{seconds:.3f}\t{result}", flush=True)


if __name__ == "__main__":
    main()
