"""ADIOS by recounting everything, as the oracle for the kernels.

A search path is a list of sets of vertices, and a pattern is named by its tuple of sets.
"""

import math
from functools import cache

from scipy.special import logsumexp

BEGIN, END = "<", ">"


@cache
def log_tail(continuing, arriving, before, eta):
    if continuing * before >= eta * arriving**2:
        return 0.0
    p = eta * arriving / before
    if p >= 1:
        return -math.inf
    terms = [
        math.log(math.comb(arriving, x)) + x * math.log(p) + (arriving - x) * math.log1p(-p)
        for x in range(continuing + 1)
    ]
    return round(float(logsumexp(terms)), 9)


def singletons(path):
    return [frozenset([vertex]) for vertex in path]


class NaiveLearner:
    def __init__(self, sentences, settings, classes=(), generalise=True):
        self.paths = [[BEGIN, *sentence, END] for sentence in sentences]
        self.settings, self.tuned = settings, settings.procedure != "thesis"
        self.given = [frozenset(members) for members in classes]
        self.classes = list(self.given)
        self.generalises = generalise
        self.patterns = []
        self.occurrences = cache(self._occurrences)

    def _occurrences(self, span):
        if len(span) == 1:
            paths = enumerate(self.paths)
            return [(m, i) for m, path in paths for i, v in enumerate(path) if v in span[0]]
        last = len(span) - 1
        return [
            (m, i) for m, i in self.occurrences(span[:-1]) if self.paths[m][i + last] in span[-1]
        ]

    def significance(self, path, start, end):
        def count(i, j):
            return len(self.occurrences(tuple(path[i : j + 1])))

        eta = self.settings.eta
        at_begin, at_end = self.tuned and start == 1, self.tuned and end == len(path) - 2
        right = [
            log_tail(0 if at_end else count(a, end + 1), count(a, end), count(a, end - 1), eta)
            for a in range(start + 1)
            if count(a, end) > 1
        ]
        left = [
            log_tail(
                0 if at_begin else count(start - 1, c), count(start, c), count(start + 1, c), eta
            )
            for c in range(end, len(path))
            if count(start, c) > 1
        ]
        return max(min(right, default=0), min(left, default=0))

    def candidates(self, path, starts, ends, window=()):
        for start in starts:
            for end in ends:
                if not 0 < start < end < len(path) - 1:
                    continue
                log_p = self.significance(path, start, end)
                if log_p < math.log(self.settings.alpha):
                    pattern = tuple(path[start : end + 1])
                    strings = math.prod(map(len, pattern)) * self.settings.productive
                    rank = (len(pattern), strings, -log_p)
                    yield (
                        (rank if self.tuned else rank[::-1]),
                        pattern,
                        start,
                        {k - start: path[k] for k in window},
                    )

    def distil(self, path):
        return self.candidates(singletons(path), range(len(path)), range(len(path)))

    def bootstrap(self, vertex, met):
        held = [c for c in reversed(self.classes) if vertex in c]
        best = max(held, key=lambda c: (len(c & met) / len(c), len(c)), default=None)
        if best is None or len(best & met) / len(best) < self.settings.omega:
            return frozenset([vertex])
        return best if self.tuned or best in self.given else best & met

    def reuse(self, fillers):
        if not self.tuned or fillers in self.classes:
            return fillers
        wider = [
            c
            for c in reversed(self.classes)
            if fillers < c and (c in self.given or len(fillers) / len(c) >= self.settings.omega)
        ]
        return max(wider, key=len, default=fillers)

    def generalise(self, path):
        width = min(self.settings.window, len(path)) if self.tuned else self.settings.window
        for i in range(len(path) - width + 1 if len(path) > 3 else 0):
            between = [
                other[k : k + width]
                for other in self.paths
                for k in range(len(other) - width + 1)
                if (other[k], other[k + width - 1]) == (path[i], path[i + width - 1])
                and len(other) > 3
            ]
            interior, general = range(1, width - 1), singletons(path)
            for k in interior:
                general[i + k] = self.bootstrap(path[i + k], {window[k] for window in between})
            for j in interior:
                fillers = frozenset(
                    window[j]
                    for window in between
                    if all(window[k] in general[i + k] for k in interior if k != j)
                )
                if len(fillers) > 1:
                    opened = [*general[: i + j], self.reuse(fillers), *general[i + j + 1 :]]
                    starts, ends = range(i, i + j + 1), range(i + j, i + width)
                    yield from self.candidates(opened, starts, ends, range(i, i + width))

    def rewire(self, m, candidates):
        leader = max(candidates, key=lambda candidate: candidate[0], default=None)
        if leader is None:
            return False
        _, pattern, own, window = leader
        self.classes += [c for c in dict.fromkeys(pattern) if len(c) > 1 and c not in self.classes]
        self.patterns += [pattern] * (pattern not in self.patterns)
        places = self.occurrences(pattern)
        if self.settings.procedure == "contextual":
            places = [at for at in places if self.fits(window, *at) or self.is_usual(pattern, *at)]
        if self.settings.mode == "B":
            places = [at for at in places if at == (m, own) or self.holds(pattern, *at)]
        for n, i in places:
            if self.paths[n][i] is not None:
                name = ("P", self.patterns.index(pattern))
                self.paths[n][i : i + len(pattern)] = [name] + [None] * (len(pattern) - 1)
        self.paths = [[vertex for vertex in path if vertex is not None] for path in self.paths]
        self.occurrences.cache_clear()
        return True

    def fits(self, window, m, start):
        path = dict(enumerate(self.paths[m], -start))
        return all(path.get(offset) in admitted for offset, admitted in window.items())

    def is_usual(self, pattern, m, start):
        rows = [self.paths[n][i - 1 : i + len(pattern) + 1] for n, i in self.occurrences(pattern)]
        own = self.paths[m][start - 1 : start + len(pattern) + 1]
        for side in (0, -1):
            beside = [row for row in rows if row[side] == own[side]]
            for slot in range(1, len(pattern) + 1):
                met = {row[slot] for row in beside}
                share = sum(row[slot] in met for row in rows) / len(rows)
                if share ** len(beside) < self.settings.alpha:
                    return False
        return True

    def holds(self, pattern, m, start):
        path = singletons(self.paths[m])
        path[start : start + len(pattern)] = pattern
        log_p = self.significance(path, start, start + len(pattern) - 1)
        return log_p < math.log(self.settings.alpha)

    def search(self, m):
        def generalise():
            return self.generalises and self.rewire(m, self.generalise(self.paths[m]))

        def distil():
            return self.rewire(m, self.distil(self.paths[m]))

        return generalise() or distil() if self.tuned else distil() | generalise()

    def run(self):
        while sum(self.search(m) for m in range(len(self.paths))):
            pass
        return self
