name: CmdStan
on: [push, pull_request, workflow_dispatch]
permissions:
  contents: read
jobs:
  cmdstan:
    runs-on: ubuntu-latest
    timeout-minutes: 20
    defaults:
      run:
        shell: bash -el {0} # a login shell, which activates the environment
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.12"
      - uses: mamba-org/setup-micromamba@v2
        with:
          environment-name: cmdstan
          create-args: cmdstan=2.39 # as in .ci/run
          condarc: |
            channels: [conda-forge]
      - run: make .venv/.installed-dev PYTHON="$pythonLocation/bin/python"
      - run: .venv/bin/pytest tests/engines
        env:
          BROODLINE_TEST_CMDSTAN: required
