"""The description length counted from nothing, and parsing by brute force."""

from collections import Counter, defaultdict
from functools import cache
from math import inf, lgamma, log, log2

from syntagma.corpus import Corpus
from syntagma.induce.rules.starting.starts import sentences
from syntagma.induce.rules.state.counted import CountedRules
from syntagma.induce.rules.state.description import (
    BIGRAM_CONCENTRATION,
    CONCENTRATIONS,
    Description,
    SearchWorkspace,
)

END = 0


def described(lines, bigram=False):
    """A corpus, and its description with a production for each sentence."""
    corpus = Corpus.from_sentences(lines).distinct()
    return corpus, Description(sentences(corpus), SearchWorkspace(corpus), bigram)


def productions(rules: CountedRules):
    return {
        (int(lhs), tuple(rules.symbols[begin:end].tolist())): int(count)
        for lhs, begin, end, count in zip(rules.lhs, rules.offsets, rules.offsets[1:], rules.counts)
    }


def restaurant_bits(counts, concentration):
    nats = lgamma(sum(counts) + concentration) - lgamma(concentration)
    return (nats - sum(log(concentration) + lgamma(count) for count in counts)) / log(2)


def description_length(rules, words, bigram):
    options, pairs, bits = defaultdict(list), defaultdict(Counter), 0.0
    for (lhs, rhs), count in productions(rules).items():
        options[lhs].append(count)
        if rhs[0] < 0:
            bits += log2(words)
        else:
            for before, after in zip((END, *rhs), (*rhs, END)):
                pairs[before][after] += 1
    for counts in options.values():
        bits += min(restaurant_bits(counts, concentration) for concentration in CONCENTRATIONS)
    mentions = Counter()
    for followers in pairs.values():
        if bigram:
            bits += restaurant_bits(followers.values(), BIGRAM_CONCENTRATION)
        mentions.update(followers.keys() if bigram else followers)
    seen = Counter()
    for symbol in mentions.elements():
        bits -= log2((seen[symbol] + 1) / (seen.total() + len(options)))
        seen[symbol] += 1
    return bits


def is_balanced(rules, corpus):
    """Whether each symbol is used as often as it is rewritten, or as the word occurs."""
    flow = Counter({END: int(corpus.weights.sum())})
    for index, weight in enumerate(corpus.weights):
        for token in corpus[index].tolist():
            flow[~token] -= int(weight)
    for (lhs, rhs), count in productions(rules).items():
        flow[lhs] -= count
        for symbol in rhs:
            flow[symbol] += count
    return not any(flow.values())


def best_parse_bits(rules, tokens):
    """The cost of the likeliest derivation under relative frequencies; inf if there is none."""
    table, totals = productions(rules), Counter()
    for (lhs, _), count in table.items():
        totals[lhs] += count

    @cache
    def sequence(rhs, words):
        if len(rhs) == 1:
            return cell(words).get(rhs[0], inf)
        cuts = range(1, len(words) - len(rhs) + 2)
        return min(
            (sequence(rhs[:1], words[:k]) + sequence(rhs[1:], words[k:]) for k in cuts), default=inf
        )

    @cache
    def cell(words):
        best, changed = {~words[0]: 0.0} if len(words) == 1 else {}, True
        while changed:
            changed = False
            for (lhs, rhs), count in table.items():
                below = best.get(rhs[0], inf) if len(rhs) == 1 else sequence(rhs, words)
                if below + log2(totals[lhs] / count) < best.get(lhs, inf):
                    best[lhs], changed = below + log2(totals[lhs] / count), True
        return best

    return cell(tuple(tokens.tolist())).get(END, inf)
