from syntagma.corpus import read_corpus
from syntagma.datasets.treebanks import files_of, without_near_copies, write_treebank


def test_near_copies_are_not_held_out():
    training = ["a b c d e", "1 2 3 4 5 6 7 8 9 10", "x y z"]
    near = ["a b X d e", "a b c d", "a b c X d e", "X Y 2 3 4 5 6 7 8 9"]
    new = ["a X c Y e", "X Y 2 3 4 5 6 7 8 Z", "x y X"]
    assert without_near_copies(near + new, training) == new


def test_the_two_forms_have_the_same_sentences_and_no_test_one_is_taught(tmp_path):
    trees = [
        f"( (S (NP-SBJ (NN Dog{k % 50})) (VP (VB ran) (-NONE- *T*)) (. .)) )" for k in range(99)
    ]
    (tmp_path / "a.mrg").write_text("\n".join(trees))
    write_treebank("t", [tmp_path / "a.mrg"], tmp_path)
    train, test, bare_train, bare_test = (
        list(read_corpus(tmp_path / name).sentences()) for name in files_of("t")
    )
    assert [(dog.lower(), ran) for dog, ran, _ in train + test] == bare_train + bare_test
    assert len(set(test)) == len(test) > 0
    assert len(set(train)) + len(test) == len({*train, *test}) == 50
