# Kept in step with pyproject.toml by a test.
channels:
  - conda-forge
  - bioconda
  - nodefaults
dependencies:
  - python=3.11
  - biopython=1.88
  - filelock=4.7.0
  - jinja2=3.1.6
  - jsonschema=4.26.0
  - logomaker=0.8.7
  - matplotlib=3.11.2
  - numba=0.68.1
  - numpy=2.4.6
  - openpyxl=3.1.5
  - pandas=3.1.2
  - platformdirs=4.16.0
  - pooch=1.9.0
  - pyyaml=6.0.5
  - scikit-learn=1.9.1
  - scipy=1.17.1
  - snakemake=9.27.2
  - tqdm=4.70.2
  - blast=2.16.0 # For the enzymes data set.
  - pip
  - pip:
      - pypi-simple==1.8.0
      - pysword==0.2.8
