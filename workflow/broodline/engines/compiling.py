"""Compile a Stan program with CmdStan, and what that costs."""

import tempfile
from pathlib import Path
from typing import NamedTuple


class Cost(NamedTuple):
    seconds: int  # of one core
    memory_mb: int  # at the peak


# From `python -m benchmarks.compiling`.
COSTS = {
    "life_cycle": Cost(80, 2200),
    "mark_recapture": Cost(50, 1800),
    "spawner_recruit": Cost(120, 2800),
    "spawner_recruit_pairs": Cost(70, 2200),
    "spawner_recruit_pooled": Cost(140, 3000),
    "spawner_recruit_pooled_pairs": Cost(90, 2400),
    "spawner_smolt": Cost(120, 2800),
    "viability": Cost(50, 1800),
}


def build(source: str, target: Path) -> None:
    """Compile a private copy: cmdstanpy builds beside the source, and misjudges what is stale."""
    import cmdstanpy  # the Snakefile reads COSTS, and should not wait for this

    target.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=target.parent, prefix=".") as folder:
        program = Path(folder, "model.stan").resolve()
        program.write_text(source)
        Path(cmdstanpy.compile_stan_file(program, force=True)).replace(target)
