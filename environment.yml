# The libraries of pyproject.toml and its extras, with CmdStan in place of stanli, which needs a glibc (2.28)
# that older clusters lack.
name: broodline
channels: [conda-forge]
dependencies:
  - python >=3.11,<3.14
  - arviz-base >=0.8
  - arviz-stats >=0.8
  - cattrs >=24.1
  - cmdstan >=2.37
  - cmdstanpy >=1.3
  - flask >=3.1
  - h5netcdf >=1.6
  - h5py >=3.11
  - httpx >=0.27
  - jinja2 >=3.1
  - jsonschema >=4.20
  - matplotlib-base >=3.9
  - numpy >=2.0.1
  - openpyxl >=3.1
  - packaging <26 # as Snakemake asks, or pip would replace conda's copy
  - pandas >=2.2.2
  - psutil >=5.9
  - python-calamine >=0.4,<0.13
  - python-docx >=1.1
  - pyyaml >=6
  - rdata >=1
  - rich >=13
  - ruamel.yaml >=0.18
  - scikit-learn >=1.5
  - scipy >=1.14
  - statsmodels >=0.14.2
  - xarray >=2025.9
  - xlrd >=2.0.1
  - pip
  - pip: # conda-forge lacks these, or these versions
      - chardet>=7.8
      - dataretrieval>=1.4
      - snakemake>=9.20
      - snakemake-executor-plugin-cluster-generic
      - snakemake-executor-plugin-slurm
