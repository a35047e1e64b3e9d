"""Damaged tables, for as many seconds as are given: each must be read or refused, and nothing else raised."""

import io
import random
import sys
import tempfile
import time
import traceback
from collections import Counter
from pathlib import Path

import openpyxl

from benchmarks.reading import SHAPES, written
from broodline.errors import InputError
from broodline.models.spawner_recruit.inputs.reading import options_for
from broodline.project.files import Json
from broodline.sources.own import read_own
from broodline.tables.fish import read_files
from broodline.tables.read.options import Options

CELLS = [
    *(
        "",
        "NA",
        "0",
        "-1",
        "9999",
        "1e300",
        "0.5",
        "25%",
        "1,204",
        "1 204",
        "=A1",
        "#REF!",
        "#",
        '"',
        "b",
        "é",
        "\t",
    ),
    *(
        "Total",
        "Year",
        "year",
        "S_obs",
        "age",
        "Age 4",
        "1.2",
        "42",
        "Stock",
        "pop",
        "Run",
        "Recruits",
        "Brood year",
    ),
    *(
        "1990",
        "2101",
        "1989-90",
        "2001-02-03",
        "n_age4_obs",
        "ER",
        "pHOS",
        "Wild spawners",
        "(thousands)",
        "n_eff",
    ),
]
KEYS: list[Json] = [
    *({}, {}, {}, {"ages": [3]}, {"shape": "brood_table"}, {"shape": "run_table"}, {"age_values": "shares"}),
    *({"range": "B2:E"}, {"years": [1990, None]}, {"season_year": "last"}, {"offset": {"S_obs": -3}}),
    *({"scale": {"S_obs": 1000}}, {"sum_over": ["Stock"]}, {"populations": ["Run"]}, {"ignore": ["Year"]}),
    *({"columns": {"S_obs": ["Esc", "Run"]}}, {"spread": {"Stock": "Esc"}}, {"zero_if_blank": ["Catch"]}),
]


def damaged(rng: random.Random) -> bytes:
    table = written(rng.randrange(40), rng.choice(list(SHAPES)), False).table.head(rng.choice([1, 3, 12, 25]))
    rows = [line.split(",") for line in table.to_csv(index=False).splitlines()]
    for _ in range(rng.randrange(6)):
        i, k, cell = rng.randrange(len(rows)), rng.randrange(len(table.columns)), rng.choice(CELLS)
        changes = [
            [[*x[:k], cell, *x[k + 1 :]] if n == i else x for n, x in enumerate(rows)],
            [[*x[:k], cell, *x[k + 1 :]] if n == 0 else x for n, x in enumerate(rows)],
            [[*x[:k], cell, *x[k + 1 :]] if n >= max(i, 1) else x for n, x in enumerate(rows)],
            [[*x[:k], rng.choice([cell, "Elk"]), *x[k:]] for x in rows],
            [*rows[:i], rng.choice([[], [cell], *rows]), *rows[i:]],
            [[*x[:k], *x[k + 1 :]] for x in rows],
            [[*x, "", *x] for x in rows],
            rows + rows[rng.randrange(2) :],
        ]
        rows = rng.choice(changes)
    if rng.random() < 0.15:
        book = openpyxl.Workbook()
        for row in rows:
            book.worksheets[0].append(
                [float(x) if x.replace(".", "", 1).isdecimal() else x or None for x in row]
            )
        book.save(saved := io.BytesIO())
        raw = saved.getvalue()
    else:
        raw = "\n".join(map(rng.choice(",,;\t |").join, rows)).encode()
    cut = rng.randrange(len(raw) + 1)
    return raw if rng.random() < 0.85 else raw[:cut] + rng.randbytes(rng.randrange(4)) + raw[cut + 3 :]


def describe(error: Exception) -> str:
    ours = [
        frame
        for frame in traceback.extract_tb(error.__traceback__)
        if "broodline" in Path(frame.filename).parts
    ]
    return f"{Path(ours[-1].filename).name}:{ours[-1].lineno} {type(error).__name__}"


def main(seconds: float, first: int) -> None:
    outcomes, seed = Counter[str](), first
    with tempfile.TemporaryDirectory() as folder:
        while time.process_time() < seconds:
            rng = random.Random(seed := seed + 1)
            (path := Path(folder, "table.csv")).write_bytes(damaged(rng))
            keys, reader = rng.choice(KEYS), rng.random()
            try:
                if reader < 0.1:
                    read_own(path, None)
                else:
                    read_files(
                        [path], options_for(keys) if reader < 0.8 else Options(keys, needs_spawners=False)
                    )
                outcomes["read"] += 1
            except InputError:
                outcomes["refused or asked about"] += 1
            except Exception as error:
                outcomes[fault := describe(error)] += 1
                if outcomes[fault] == 1:
                    print(f"Seed {seed}: {fault}: {error}", flush=True)
    print(dict(outcomes))


if __name__ == "__main__":
    main(float(sys.argv[1]), int(sys.argv[2]) if len(sys.argv) > 2 else 0)
