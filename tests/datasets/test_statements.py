from syntagma.datasets.statements import statements_in


def test_an_f_string_is_one_token_in_every_version_of_python(tmp_path):
    (tmp_path / "m.py").write_text('''a = f"x{b + 1:>{c}}" + f'{f"{d}"}'\ne = f"""\n{g}"""\n''')
    assert list(statements_in(tmp_path / "m.py")) == ["NAME = STRING + STRING"]
