# No stanli: it needs glibc 2.28, which older clusters lack, and CmdStan needs none of it.
name: broodline
channels: [conda-forge, bioconda, nodefaults]
dependencies:
  - python >=3.11
  - cattrs >=24.1
  - cmdstan >=2.37
  - cmdstanpy >=1.3
  - snakemake-minimal >=9.20
  - snakemake-executor-plugin-cluster-generic
  - snakemake-executor-plugin-slurm
  - h5netcdf >=1.6
  - h5py >=3.11
  - httpx >=0.27
  - jinja2 >=3.1
  - jsonschema >=4.20
  - matplotlib-base >=3.9
  - numpy >=2
  - openpyxl >=3.1
  - pandas >=2.2
  - psutil
  - pygments
  - python-calamine >=0.4,<0.13
  - python-docx >=1.1
  - pyyaml >=6
  - rdata >=1
  - rich >=13
  - scikit-learn >=1.5
  - scipy >=1.14
  - statsmodels >=0.14
  - xarray >=2025.9
  - xlrd >=2.0.1
  - pip
  - pip:
      - arviz-base>=0.8
      - arviz-stats[xarray]>=0.8
      - chardet>=7.8
      - dataretrieval>=1.4
