PYTHON ?= python3
CORES ?= all
VENV ?= .venv
export PATH := $(abspath $(VENV))/bin:$(PATH)
READY := $(VENV)/.installed
BIN := $(VENV)/bin

.PHONY: all install test test-data test-all test-slurm lint manual graph speed benchmarks fuzz

all: $(READY)
	$(BIN)/snakemake --cores $(CORES)

install: $(READY)

$(READY): pyproject.toml
	test -x $(BIN)/python || $(PYTHON) -m venv $(VENV)
	$(BIN)/python -m pip install --quiet --editable '.[cluster,test,lint]'
	touch $@

test: $(READY)
	$(BIN)/pytest --numprocesses auto --maxprocesses 4 --dist loadfile $(PYTEST_FLAGS)

# The public files that some tests read, about 100 MB. Those tests skip without them.
test-data: $(READY)
	$(BIN)/python tests/public_files.py

# With Debian's transtermhp, infernal and mafft.
test-all: test-data
	$(MAKE) test PYTEST_FLAGS=--no-skips

# As root, with Debian's slurm-wlm, munge and iproute2.
test-slurm: $(READY)
	timeout -s KILL 420 tests/with-slurm $(BIN)/pytest -m slurm --no-skips

lint: $(READY)
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/snakefmt --check Snakefile workflow/Snakefile workflow/rules
	$(BIN)/snakemake --lint

manual: $(READY)
	$(BIN)/python -m syntagma.experiments.manual

# Needs Graphviz. Compiling and checking are left out, as is an arrow that a longer path implies.
graph: $(READY)
	$(BIN)/snakemake --snakefile workflow/Snakefile --configfile config/rule-graph.yaml --rulegraph \
		| gvpr -c 'N[label == "@(compile_kernels|check_inputs|all)"]{delete(root, $$)}' \
		| tred | dot -Tsvg -o docs/rule-graph.svg

speed: $(READY)
	$(BIN)/python -m pip install --quiet --editable '.[benchmarks]'
	$(BIN)/python tests/benchmarks/bench_targets.py
	$(BIN)/python tests/benchmarks/bench_families.py speed
	$(BIN)/python tests/benchmarks/bench_fold.py speed
	$(BIN)/python tests/benchmarks/bench_text.py

benchmarks: $(READY)
	$(BIN)/python -m pip install --quiet --editable '.[benchmarks]'
	for benchmark in tests/benchmarks/bench_*.py; do \
		env -u OPENBLAS_CORETYPE -u OPENBLAS_L2_SIZE $(BIN)/python $$benchmark || exit; \
	done

fuzz: $(READY)
	$(BIN)/python -m pip install --quiet atheris
	for reader in grammar corpus genome sites matrices table structures letters; do \
		$(BIN)/python tests/fuzz_readers.py $$reader -max_total_time=60 || exit; \
	done
