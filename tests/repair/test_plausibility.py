import numpy as np
import pytest
from naive_repair import plausibilities

from syntagma.base.ragged import offsets_of
from syntagma.repair.ranking.graph_kernels import AND, INSTANCE, OR, Nodes
from syntagma.repair.ranking.plausibility import initial_local_plausibility, iterate_plausibility


def flat(graph):
    kinds = {"instance": INSTANCE, "OR": OR, "AND": AND}
    groups = [[] if kind == "instance" else rest for kind, rest in graph.values()]
    return Nodes(
        np.array([kinds[kind] for kind, _ in graph.values()], np.int32),
        offsets_of([len(group) for group in groups]),
        np.array([node for group in groups for node in group], np.int32),
        np.array([rest if kind == "instance" else -1 for kind, rest in graph.values()], np.int32),
    )


def random_graphs(random, hypotheses):
    """Four sentences, in which nodes have any number of mothers."""
    graph, tops = {}, []
    for _ in range(4):
        first = len(graph)
        for hypothesis in random.permutation(hypotheses):
            graph[len(graph)] = "instance", hypothesis
        for kind in [*random.choice(["OR", "OR", "AND"], 5), "OR"]:
            group = random.choice(range(first, len(graph)), 2 if kind == "AND" else 4, False)
            graph[len(graph)] = kind, group.tolist()
        tops.append(len(graph) - 1)
    return graph, tops


@pytest.mark.parametrize("seed", range(40))
def test_plausibilities_equal_the_recursive_version(seed):
    random = np.random.default_rng(seed)
    graph, tops = random_graphs(random, hypotheses=7)
    nodes = [node for node, (kind, _) in graph.items() if kind == "instance"]
    initial, copies = random.random(len(nodes)) ** 4, random.integers(1, 3, len(nodes)) * 1.0
    threshold, odds = (0.1, np.ones(7)) if seed % 2 else (0.2, random.random(7))
    gp, lp, cycles = plausibilities(
        graph, tops, dict(zip(nodes, initial)), dict(zip(nodes, copies)), threshold, odds
    )
    result = iterate_plausibility(flat(graph), np.array(tops), initial, copies, threshold, odds)
    assert result.gp == pytest.approx(gp, abs=1e-9)
    assert result.lp[nodes] == pytest.approx(list(lp.values()), abs=1e-9)
    assert result.cycles == cycles


def test_an_indispensable_hypothesis_wins_and_deletes_its_rival():
    graph = [("instance", 0), ("OR", [0]), ("instance", 0), ("instance", 1), ("OR", [2, 3])]
    nodes, tops = flat(dict(enumerate(graph))), np.array([1, 4])
    result = iterate_plausibility(nodes, tops, np.full(3, 0.1), np.ones(3), threshold=0.2)
    assert result.gp.tolist() == [1, 0]
    assert result.live.tolist() == [True, True, True, False, True]


def test_a_smaller_subtree_starts_more_plausible():
    width, height = np.array([1, 2, 4]), np.array([1.0, 2.0, 3.0])
    initial = initial_local_plausibility(width, height, np.zeros(3, int), np.array([4]))
    assert initial.tolist() == [1 - 1 / 16, 1 - 4 / 16, 1 - 12 / 16]
