# Every target sets up the environment it needs. On Windows, see README.md for the plain commands.
PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
READY := $(VENV)/.installed
BUILD := $(BIN)/jupyter-book build . --toc book/_toc.yml --warningiserror --nitpick --keep-going
# Any other file in notebooks/ is the reader's own, and is not linted.
SOURCES := --extend-exclude notebooks . $(shell sed -n 's|.*file: \(notebooks/.*\)|\1.py|p' book/_toc.yml)
# A backend named in the reader's shell would leave the notebooks without figures.
unexport MPLBACKEND

.PHONY: book test lab notebooks lint mutants newest lowest released bench bench-book wheel conda colab clean

# Execute the notebooks that changed, or all if ppkit did, and write the site to _build/html.
# `make test` writes there too, so if both are asked for it goes first.
book: $(READY) | $(filter test,$(MAKECMDGOALS))
	$(BUILD)

# nbval executes every notebook here, so the site under test is built from the stored outputs.
test: $(READY) $(if $(shell command -v npm),node_modules/.installed)
	BOOK_EXECUTE=off $(BUILD) --quiet
	$(BIN)/pytest --numprocesses auto --maxprocesses 4 --dist loadscope --no-loadscope-reorder $(PYTEST_ARGS)

lab: $(READY)
	$(BIN)/jupyter lab --LabApp.default_url=/lab/tree/notebooks

# After an edit to either file of a pair. NB=toaha does one pair.
notebooks: $(READY)
	$(BIN)/python book/sync.py $(NB)

lint: $(READY) node_modules/.installed
	$(BIN)/ruff check $(SOURCES)
	$(BIN)/ruff format --check $(SOURCES)
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache
	npm run --silent lint

# Alter the formulas of every claim, and fail if one that holds survives all its alterations.
mutants: $(READY)
	$(BIN)/python book/mutants.py $(NB)

# The notebooks on the newest releases of the dependencies; the package on the lowest it allows.
newest lowest: $(READY)
	$(BIN)/python .ci/check_versions.py $@

# The last release's notebooks, unchanged, on today's package.
released: $(READY)
	$(BIN)/python book/rerun.py --release

# heyoka has wheels only for Linux; elsewhere the benchmark goes on without it.
bench: $(READY)
	-$(BIN)/python -m pip install --quiet --only-binary :all: --constraint constraints.txt heyoka
	$(BIN)/python benchmarks/run.py
	$(BIN)/python benchmarks/equilibria.py

# Time the build, the pages and the tests of the last commit beside those of the release.
bench-book: $(READY)
	$(BIN)/python benchmarks/book.py $(ONLY)

# Install the wheel in a new environment and use it. FROM="git environment" tries the other routes.
wheel: $(READY)
	$(BIN)/python .ci/check_install.py $(or $(FROM),wheel)

# Create the environment of environment.yml with micromamba, if that is present, and use it.
# Run a notebook as Colab does, where nothing of ours is installed. Both take the last commit.
conda colab: $(READY)
	$(BIN)/python .ci/check_install.py $@

clean:
	rm -rf _build dist

$(READY): pyproject.toml constraints.txt
	@$(PYTHON) -c 'import sys; sys.exit("Python 3.11 or later is needed: make PYTHON=python3.11" if sys.version_info < (3, 11) else 0)'
	test -x $(BIN)/python || $(PYTHON) -m venv $(VENV)
	$(BIN)/python -m pip install --quiet --constraint constraints.txt --editable ".[book,dev]"
	@# pip compiles what it installs, but not an editable package.
	$(BIN)/python -m compileall -q ppkit
	@# Matplotlib announces its font cache on first use, which would land in a notebook's output.
	$(BIN)/python -c "import matplotlib.font_manager"
	@# Numba compiles the kernel of the sweeps once, and keeps it.
	$(BIN)/python -c "import ppkit as pp; pp.sweep(pp.Model({'x': '-x'}), None, 1, over={'x': [1]})"
	touch $@

node_modules/.installed: package.json
	npm install --no-package-lock --no-audit --no-fund
	touch $@
