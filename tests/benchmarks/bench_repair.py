"""Time and memory to rank the hypotheses of the manual's 1,000 sentences.

No installable tool repairs grammars. NLTK's chart parser, which only builds the partial charts that
repair starts from, is timed on every twentieth sentence for scale.
"""

import resource
import sys
import tempfile
import time
from pathlib import Path

import nltk

from syntagma.corpus import read_corpus
from syntagma.datasets import manual
from syntagma.grammar import format_grammar, load_grammar
from syntagma.repair import diagnose, mend, warm_up
from syntagma.repair.edit import removing
from syntagma.repair.reports.table import parse_productions

PARTICIPLES = "Nom -> Ving Nom | Ven Nom | Nom Progressive | Nom Passive"
NLTK_STEP = 20


def nltk_seconds(grammar, corpus):
    unknown = [f"Unknown -> '{word}'" for word in corpus.vocabulary if "'" not in word]
    text = format_grammar(grammar)
    known = nltk.PCFG.fromstring(text).productions()
    words = nltk.CFG.fromstring(unknown).productions()
    parser = nltk.LeftCornerChartParser(nltk.CFG(nltk.Nonterminal("Sentence"), known + words))
    start = time.process_time()
    for sentence in corpus.sentences()[::NLTK_STEP]:
        parser.chart_parse(sentence)
    return NLTK_STEP * (time.process_time() - start)


def main(sentences=1000):
    with tempfile.TemporaryDirectory() as folder:
        manual.prepare({}, Path(folder))
        corpus = read_corpus(Path(folder, "manual.txt")).take(range(sentences))
    whole = load_grammar("technical-english")
    grammar = removing(whole, parse_productions(PARTICIPLES, "the benchmark", whole))
    warm_up()

    start = time.process_time()
    hypotheses = diagnose(grammar, corpus)[1]
    hypotheses.rank()
    ranked = time.process_time() - start
    mend(grammar, corpus, hypotheses=hypotheses)
    mended = time.process_time() - start
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    megabytes = peak / (1e6 if sys.platform == "darwin" else 1e3)

    print(f"| {sentences:,} sentences | CPU s | peak MB |\n|---|---|---|")
    print(f"| repair: the ranked table | {ranked:.1f} | |")
    print(f"| repair -o: the table and the mended grammar | {mended:.1f} | {megabytes:.0f} |")
    print(f"| NLTK: the charts alone, extrapolated | {nltk_seconds(grammar, corpus):.1f} | |")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
