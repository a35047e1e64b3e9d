"""python -m benchmarks.advice_trial [real] [simulated] [loop]"""

import argparse
from collections.abc import Sequence
from pathlib import Path

from benchmarks.advice_trial.advice import advised, unguarded
from benchmarks.advice_trial.assessing import assessed
from benchmarks.advice_trial.closed_loop import closed_loop
from benchmarks.advice_trial.coverage import covered
from benchmarks.advice_trial.real import real
from benchmarks.advice_trial.scores import scored, summary
from benchmarks.advice_trial.simulated import KINDS, simulated
from benchmarks.advice_trial.stock import Stock

ROOT = Path(__file__).parents[2]
OF_EACH_KIND = 30


def report(name: str, stocks: Sequence[Stock], project: Path, cores: int) -> None:
    folders = assessed(project, name, {stock.name: stock.table for stock in stocks}, cores)
    for title, read in (("By the reference points alone", unguarded), ("As advised", advised)):
        scores = [scored(stock, read(folders[stock.name])) for stock in stocks]
        print(f"\n{title}: {len(stocks)} {name} stocks\n{summary(stocks, scores).to_string()}")
    covers = [covered(stock, folders[stock.name]) for stock in stocks]
    print(f"\nThe next decade's mean and its 90% interval\n{summary(stocks, covers).to_string()}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", default=["real", "simulated", "loop"])
    parser.add_argument("--project", type=Path, default=ROOT / "build" / "advice_trial")
    parser.add_argument("--cores", type=int, default=2)
    given = parser.parse_args()
    if "real" in given.parts:
        report("real", real(ROOT), given.project, given.cores)
    if "simulated" in given.parts:
        stocks = [simulated(kind, number) for kind in KINDS for number in range(OF_EACH_KIND)]
        report("simulated", stocks, given.project, given.cores)
    if "loop" in given.parts:
        print("\nThe closed loop: catch / years under S_gen")
        print(closed_loop(given.project, given.cores).to_string())


if __name__ == "__main__":
    main()
