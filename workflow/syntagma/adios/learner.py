"""One learner: the loop of Solan 2006, Algorithm 1, and its lexicon of patterns and classes."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import count
from typing import Literal, NamedTuple

import numpy as np

from syntagma.adios import state
from syntagma.adios.contexts import in_context
from syntagma.adios.loading import criterion_of, load_graph, search_order, unweighted
from syntagma.adios.model import LearnedUnit, Model
from syntagma.adios.search_kernel import Derivation, keep_significant, next_pattern, rewire
from syntagma.adios.settings import AdiosSettings
from syntagma.adios.trie_kernel import occurrences
from syntagma.adios.window_kernel import enter_all
from syntagma.base.progress import progress
from syntagma.base.records import records
from syntagma.base.seeds import derive
from syntagma.base.threads import ordered_map
from syntagma.corpus import Corpus

GivenClasses = Sequence[Sequence[str]]
_Key = tuple[Literal["P", "E"], tuple[int, ...]]


class _Rewiring(NamedTuple):
    pattern: int
    log_p: float
    occurrences: int


def learn(
    corpus: Corpus,
    settings: AdiosSettings | None = None,
    *,
    seed: int | None = None,
    classes: GivenClasses = (),
) -> Model:
    """Run ADIOS to convergence. `seed` permutes the order in which the paths are searched."""
    settings = settings or AdiosSettings()
    learner = _Learner(corpus, settings, seed)
    codes = {word: code for code, word in enumerate(corpus.vocabulary)}
    if settings.two_stage:
        learner.converge(settings.alpha)
        model = learner.model()
        codes |= {model.text(pattern): pattern for pattern in model.patterns}
    learner.index_windows(int(settings.window))
    for words in classes:
        if len(members := {codes[word] for word in words if word in codes}) > 1:
            learner.add_class(members, given=True)
    learner.converge(settings.alpha)
    return learner.model()


def learner_seed(seed: int, number: int) -> int:
    return derive(seed, "learner", number)


def learn_cohort(
    corpus: Corpus, settings: AdiosSettings, learners: int, seed: int, classes: GivenClasses = ()
) -> Iterator[Model]:
    """Learners that each search the corpus in an order of their own."""
    seeds = [learner_seed(seed, number) for number in range(learners)]
    return ordered_map(lambda own: learn(corpus, settings, seed=own, classes=classes), seeds)


def distil(
    corpus: Corpus,
    eta: float = 0.8,
    alphas: Sequence[float] = (0.001,),
    *,
    seed: int | None = None,
    procedure: str = "tuned",
) -> list[Model]:
    """MEX with rewiring and no classes, to convergence at each alpha in turn: a model for each."""
    stages = [AdiosSettings(eta=eta, alpha=alpha, procedure=procedure) for alpha in alphas]
    learner = _Learner(corpus, stages[0], seed)
    models = []
    for settings in stages:
        learner.converge(settings.alpha)
        models.append(replace(learner.model(), settings=settings))
    return models


class _Learner:
    def __init__(self, corpus: Corpus, settings: AdiosSettings, seed: int | None) -> None:
        self.corpus, self.settings = unweighted(corpus), settings
        self.graph = load_graph(self.corpus)
        size = len(self.graph.positions)
        # A pattern of k parts brings at most k + 1 units and shortens the paths by k - 1 or more.
        vertices = len(corpus.vocabulary) + 3 * size
        self.windows = state.empty_windows(size, 0)
        self.classes = state.Classes(state.class_entries(256), np.zeros(vertices, np.int32))
        self.entries = 1
        self.path = state.empty_search_path(0, vertices)
        self.leader = state.no_leader()
        self.criterion = criterion_of(settings, size)
        self.stretches = search_order(self.corpus, seed)
        self.found = np.zeros(size, np.int32)
        self.derivation = Derivation(
            np.zeros((size, 2), np.int32),
            np.zeros(2 * size, np.int32),
            records(1, "spans children")[0],
        )
        self.lexicon: dict[_Key, int] = {}
        self.pool: set[tuple[int, ...]] = set()
        self.rewirings: list[_Rewiring] = []

    def index_windows(self, width: int) -> None:
        """Until this is called the learner only distils."""
        self.windows = state.empty_windows(len(self.graph.positions), width)
        self.path = state.empty_search_path(width, len(self.classes.latest))
        enter_all(self.graph, self.windows)

    def converge(self, alpha: float) -> None:
        self.criterion = self.criterion._replace(log_alpha=math.log(alpha))
        for _ in progress(count(), "passes over the corpus"):
            before, turn = len(self.rewirings), 0
            self.windows.visits[:] = 0
            while turn < 2 * len(self.stretches):
                turn = next_pattern(
                    self.graph,
                    self.windows,
                    self.classes,
                    self.path,
                    self.criterion,
                    self.leader,
                    self.stretches,
                    turn,
                )
                if self.leader["length"]:
                    self._rewire_leader()
            if len(self.rewirings) == before:
                return

    def add_class(self, vertices: Iterable[int], given: bool = False) -> tuple[int, ...]:
        """Make a class available for bootstrapping."""
        members = tuple(sorted(vertices))
        if members in self.pool:
            return members
        self.pool.add(members)
        start, self.entries = self.entries, self.entries + len(members)
        entries, latest = self.classes
        if self.entries > len(entries):
            entries = state.class_entries(2 * self.entries)
            entries[:start] = self.classes.entries[:start]
            self.classes = state.Classes(entries, latest)
        new, index = entries[start : self.entries], np.array(members)
        new["member"], new["older"] = index, latest[index]
        new["start"], new["size"], new["given"] = start, len(members), given
        latest[index] = np.arange(start, self.entries)
        return members

    def _vertex(self, key: _Key) -> int:
        return self.lexicon.setdefault(key, len(self.corpus.vocabulary) + len(self.lexicon))

    def _part(self, vertex: int, row: int) -> int:
        if row < 0:
            return vertex
        members = self.path.members[row, : self.path.sizes[row]].tolist()
        return self._vertex(("E", self.add_class(members)))

    def _rewire_leader(self) -> None:
        start, length, log_p = self.leader[["start", "length", "log_p"]].item()
        path, span = self.path, slice(start, start + length)
        parts = tuple(map(self._part, path.vertices[span].tolist(), path.rows[span].tolist()))
        pattern = self._vertex(("P", parts))
        starts = self.found[: occurrences(self.graph, path, start, length, self.found)]
        if self.settings.procedure == "contextual" and (path.rows[span] >= 0).any():
            first = int(self.leader["window"])
            window = range(first, min(first + int(self.settings.window), path.bounds["length"]))
            indices = range(start, start + length)
            starts = starts[
                in_context(self.graph, path, starts, indices, window, self.settings.alpha)
            ]
        if self.settings.mode == "B":
            own = path.positions[start]
            keep_significant(self.graph, path, self.criterion, path.rows[span].copy(), starts)
            starts = np.union1d(starts[starts > 0], own)
        starts.sort()
        done = rewire(self.graph, self.windows, self.derivation, starts, length, pattern)
        self.rewirings.append(_Rewiring(pattern, log_p, done))

    def model(self) -> Model:
        places = self.graph.positions
        is_token = places["vertex"] >= 0
        is_token[0] = False
        tokens_before = (np.cumsum(is_token) - is_token).astype(np.int32)
        live = np.flatnonzero(is_token & (places["leaf"] > 0))
        starts = tokens_before[live].astype(np.int64)
        spans = tokens_before[self.derivation.spans[: self.derivation.used["spans"]]]
        return Model(
            self.corpus,
            self.settings,
            self._units(spans),
            places["vertex"][live],
            np.searchsorted(starts, self.corpus.offsets),
            starts,
        )

    def _units(self, spans: np.ndarray) -> tuple[LearnedUnit, ...]:
        """Each unit with the uses that the derivation made of it."""
        keys = {vertex: key for key, vertex in self.lexicon.items()}
        uses = {vertex: Counter[int]() for vertex, (kind, _) in keys.items() if kind == "E"}
        patterns: dict[int, LearnedUnit] = {}
        row = child = 0
        for pattern, log_p, done in self.rewirings:
            parts = keys[pattern][1]
            stop = child + done * len(parts)
            for offset, part in enumerate(parts):
                if part in uses:
                    fillers = self.derivation.children[child + offset : stop : len(parts)]
                    uses[part].update(fillers.tolist())
            own = spans[row : row + done]
            if (earlier := patterns.get(pattern)) is not None:  # Mode B can meet a pattern again.
                own = np.concatenate([np.column_stack([earlier.starts, earlier.ends]), own])
                log_p = min(log_p, earlier.log_p)
            patterns[pattern] = LearnedUnit("P", parts, len(own), log_p, (), own[:, 0], own[:, 1])
            row, child = row + done, stop
        nowhere = spans[:0, 0]

        def equivalence_class(vertex: int) -> LearnedUnit:
            members = keys[vertex][1]
            counts = tuple([uses[vertex][member] for member in members])
            return LearnedUnit("E", members, sum(counts), math.nan, counts, nowhere, nowhere)

        return tuple(equivalence_class(v) if v in uses else patterns[v] for v in keys)
