from syntagma.corpus.tree import Tree


def test_spans_and_leaves():
    tree = Tree("S", (Tree("A", ("x", "y")), Tree("E", ()), "z"))
    assert tree.leaves() == ["x", "y", "z"]
    spans = [(node.label, start, end) for node, start, end in tree.spans()]
    assert spans == [("A", 0, 2), ("E", 2, 2), ("S", 0, 3)]


def test_penn_escapes_brackets_and_spaces_within_words():
    assert Tree("S", ("f(x)", "New York", "[")).penn() == "(S f-LRB-x-RRB- New_York [)"


def test_dot_bracket_pairs_from_the_outside_in_and_leaves_bulges():
    loop = Tree("L", tuple("uucg"))
    tree = Tree("S", ("g", "a", "a", Tree("S", ("c", loop)), "u", "c"))
    assert tree.dot_bracket() == "((......))"


def test_deep_trees_print_compare_and_hash():
    def deep(leaf):
        tree = Tree("L", (leaf,))
        for _ in range(5000):
            tree = Tree("S", ("g", tree, "c"))
        return tree

    assert deep("a").dot_bracket() == "(" * 5000 + "." + ")" * 5000
    assert len({deep("a"), deep("a"), deep("u")}) == 2
