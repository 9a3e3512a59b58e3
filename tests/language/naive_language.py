"""Slow, obvious versions of the language models and of the segmenter's objective."""

import math
from collections import Counter, defaultdict
from functools import cache
from itertools import pairwise, product

from syntagma.grammar import Terminal


def kneser_ney(sentences, order):
    """P(word, history) as Chen and Goodman define it, between "<s>" and "</s>"."""
    raw = Counter()
    for sentence in sentences:
        words = ("<s>", *sentence, "</s>")
        for end in range(2, len(words) + 1):
            raw.update(words[start:end] for start in range(max(0, end - order), end))
    extended = Counter(gram[1:] for gram in raw)
    counts = {g: n if len(g) == order or g[0] == "<s>" else extended[g] for g, n in raw.items()}
    size = sum(len(gram) == 1 for gram in counts)

    @cache
    def discount(length, count):
        n = Counter(c for gram, c in counts.items() if len(gram) == length)
        y, k = n[1] / (n[1] + 2 * n[2]), min(count, 3)
        return k - (k + 1) * y * n[k + 1] / n[k]

    def probability(word, history):
        history = history[max(0, len(history) - order + 1) :]
        lower = probability(word, history[1:]) if history else 1 / size
        after = {gram[-1]: count for gram, count in counts.items() if gram[:-1] == history}
        if not after:
            return lower
        spare = sum(discount(len(history) + 1, count) for count in after.values())
        own = after[word] - discount(len(history) + 1, after[word]) if word in after else 0
        return (own + spare * lower) / sum(after.values())

    return probability


def language(grammar):
    """Every sentence of a grammar without recursion, and its probability."""

    @cache
    def yields(symbol):
        if isinstance(symbol, Terminal):
            return {(symbol.word,): 1.0}
        found = defaultdict(float)
        for lhs, rhs, probability in grammar.productions:
            if lhs == symbol:
                for parts in product(*(yields(part).items() for part in rhs)):
                    words = sum((words for words, _ in parts), ())
                    found[words] += probability * math.prod(p for _, p in parts)
        return found

    return yields(grammar.start_symbol)


def expected_count(sentences, gram):
    """How often a run of words occurs in a random sentence, marked with "<s>" and "</s>"."""
    return sum(
        probability * (("<s>", *words, "</s>")[start : start + len(gram)] == gram)
        for words, probability in sentences.items()
        for start in range(len(words) + 2)
    )


def clustering_objective(words, classes, endings, prior):
    """The class bigram's log likelihood, plus the log prior of the classes' endings."""
    labels = [classes[word] for word in words]
    pairs, singles = Counter(pairwise([labels[-1], *labels])), Counter(labels)
    likelihood = sum(n * math.log(n) for n in pairs.values())
    likelihood -= 2 * sum(n * math.log(n) for n in singles.values())
    together = Counter(zip(endings, classes)).values()
    return likelihood + prior * sum(math.lgamma(n + 0.1) - math.lgamma(0.1) for n in together)


def activation(vocabulary, units, sentence):
    """The input module's score, by recursion over spans."""
    classes = [set(unit.parts) for unit in units if unit.kind == "E"]

    def share(*words):
        held = sum(set(words) <= members for members in classes)
        return (held or len(set(words)) == 1) / len(classes)

    @cache
    def level(vertex, start, end):
        word = vocabulary.index(sentence[start]) if sentence[start] in vocabulary else None
        if vertex < len(vocabulary):
            if end - start > 1 or word is None or not (joint := share(word, vertex)):
                return 0.0
            return max(0.0, joint * math.log2(joint / share(word) / share(vertex)))
        kind, parts = units[vertex - len(vocabulary)][:2]
        if kind == "P":
            return max(map(sum, splits(parts, start, end)), default=0.0) / len(parts)
        if word is None and end - start == 1 and min(parts) < len(vocabulary):
            return 0.01
        return max(level(part, start, end) for part in parts)

    def splits(parts, start, end):
        if not parts and start == end:
            yield ()
        for middle in range(start + 1, end + 1) if parts else ():
            if first := level(parts[0], start, middle):
                yield from ((first, *rest) for rest in splits(parts[1:], middle, end))

    patterns = [v for v, unit in enumerate(units, len(vocabulary)) if unit.kind == "P"]

    @cache
    def cover(start):
        return max(
            (
                level(pattern, start, end) * (end - start) + cover(end)
                for pattern in patterns
                for end in range(start + 1, len(sentence) + 1)
            ),
            default=0.0,
        )

    return cover(0) / len(sentence)


class WordBigram:
    """The segmenter's model of a list of words."""

    def __init__(self, words, prior, spell):
        self.prior, self.spell = prior, spell
        self.pairs = Counter(pairwise(words))
        self.uses = Counter(words[:-1])
        self.followers = Counter(first for first, _ in self.pairs)
        self.leaders = Counter(second for _, second in self.pairs)

    def log_probability(self):
        """Of the words and their seating, in closed form."""
        d2, s2, d1, s1 = self.prior

        def rising(start, step, count):
            return sum(math.log(start + step * i) for i in range(count))

        total = sum(rising(1 - d2, 1, n - 1) for n in self.pairs.values())
        total += sum(
            rising(s2, d2, self.followers[w]) - rising(s2, 1, n) for w, n in self.uses.items()
        )
        total += sum(
            rising(1 - d1, 1, n - 1) + math.log(self.spell(w)) for w, n in self.leaders.items()
        )
        return total + rising(s1, d1, len(self.leaders)) - rising(s1, 1, len(self.pairs))

    def predict(self, before, word):
        d2, s2, d1, s1 = self.prior
        unigram = max(self.leaders[word] - d1, 0) + (s1 + d1 * len(self.leaders)) * self.spell(word)
        unigram /= len(self.pairs) + s1
        own = max(self.pairs[before, word] - d2, 0)
        return (own + (s2 + d2 * self.followers[before]) * unigram) / (self.uses[before] + s2)


def segmentations(text):
    if not text:
        yield ()
    for end in range(1, len(text) + 1):
        yield from ((text[:end], *rest) for rest in segmentations(text[end:]))
