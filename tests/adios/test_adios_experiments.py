def test_a_cohort_against_a_teacher(run_experiment):
    done = run_experiment(
        method="adios",
        teacher="ta1",
        classes="bundled:adios/ta1-classes.txt",
        trials=1,
        test_sentences=100,
        batch=2,
        sweep={"learners": [1, 2, 5]},
    )
    assert done.metric("recall", "learners=5") >= done.metric("recall", "learners=1") > 0.3
    assert 0 < done.metric("compression", "learners=1") < 0.5
    assert done.table("patterns")["unit"].str.match("[PE]").all()
    drawn = {path.stem for path in (done.folder / "figures").glob("*.png")}
    assert {"pattern_tree", "search_path", "compression", "cohort"} <= drawn


def test_non_adjacent_dependencies_are_judged(run_experiment):
    done = run_experiment(
        method="adios-probe",
        teacher="bundled:adios/gomez-6.pcfg",
        learners=3,
        grammatical=["pel wadim rud", "vot kicey jic"],
        ungrammatical=["pel wadim jic"],
    )
    assert done.table("judgements")["accepted"].tolist() == [1, 1, 0]
    assert done.metric("ungrammatical_rejected") == 1


def test_timing_changes_one_thing_at_a_time(run_experiment):
    lists = {"sizes": [50, 100], "joined": [1, 2], "synonyms": [1, 3], "windows": [3, 5]}
    timing = run_experiment(method="adios-timing", sentences=100, **lists).table("timing")
    values = timing.groupby("factor")["value"].agg(lambda pair: pair.iloc[1] / pair.iloc[0])
    assert round(values["mean sentence length"], 6) == 2
    assert values["words in the lexicon"] == 3


def test_the_matrix_of_a_named_sequence(run_experiment, tmp_path):
    (text := tmp_path / "in.txt").write_text("x y\nNA b c\nNA b d\n")
    done = run_experiment(method="search-path", corpus=str(text), sequence=2)
    assert [done.metric("paths", prefix) for prefix in ("NA b", "NA b c")] == [2, 1]
