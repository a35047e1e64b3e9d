name: Starter
on: [push, pull_request, workflow_dispatch]
permissions:
  contents: read
jobs:
  starter:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 20
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.12"
      - run: python -m pip install ".[app]"
      - run: broodline init starter
      - run: broodline run all word excel
        working-directory: starter
      - run: python -c "import broodline; assert len(broodline.load('starter/results/my_stock').summary) > 3"
