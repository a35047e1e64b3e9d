"""What the `compile` rule asks: a job's memory, and what to tell the user before a long wait."""

import math
import os
from typing import Any

from broodline.engines.choice import program_and_engine
from broodline.engines.compiling import COSTS, Cost
from broodline.project.settings import PROGRAM_CACHE

EMBEDDED_MB = 500
MARGIN = 1.3  # over the measured peak, as other compilers need more


def share_through(folder: str | None) -> None:
    """Tell the jobs of `program_cache` outside their commands, so that changing it refits nothing."""
    os.environ[PROGRAM_CACHE] = os.path.abspath(os.path.expanduser(folder)) if folder else ""


def cost_of(build: str) -> Cost | None:
    """None for the embedded engine, which takes seconds. A program not yet measured counts as the largest."""
    program, engine = program_and_engine(build)
    if engine != "cmdstan":
        return None
    return COSTS.get(program) or max(COSTS.values(), key=lambda cost: cost.memory_mb)


def memory(wildcards: Any, attempt: int) -> int:
    """In MB. It doubles each time that the job is retried."""
    cost = cost_of(wildcards.build)
    return (100 * math.ceil(MARGIN * cost.memory_mb / 100) if cost else EMBEDDED_MB) * 2 ** (attempt - 1)


def cost_in_words(build: str) -> str:
    if not (cost := cost_of(build)):
        return ""
    minutes = math.ceil(cost.seconds / 60)
    time = "a minute" if minutes == 1 else f"{minutes} minutes"
    return f"about {time} and {math.ceil(cost.memory_mb / 100) / 10:g} GB of memory"


def notice(wildcards: Any, output: Any) -> str:
    """It takes `output` because Snakemake then reruns nothing when the words change."""
    build = wildcards.build
    if not (cost := cost_in_words(build)):
        return ""
    first = f"CmdStan is compiling the program {program_and_engine(build)[0]}. This takes {cost}"
    if shared := os.environ.get(PROGRAM_CACHE):
        return f"{first}, unless another project has already left it in {shared}."
    return f"{first}, once for this project. Set `program_cache` to share it with your other projects."
