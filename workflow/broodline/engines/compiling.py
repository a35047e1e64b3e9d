"""Compile a Stan program with CmdStan, and what that costs."""

import logging
import tempfile
from pathlib import Path
from typing import NamedTuple

from broodline.errors import InputError

# Each of ours says what it saves. Stan's comes first, or GCC would not use a precompiled form of it.
HEADERS = (
    Path("stan/model/model_header.hpp"),
    Path(__file__).resolve().with_name("sampling_only.hpp"),
    Path(__file__).resolve().with_name("eager.hpp"),
)
# GCC frees memory each time its use has grown by a fifth, not doubled, once over 1.2 GB. Clang ignores these.
GCC_PARAMETERS = {"ggc-min-heapsize": 1_200_000, "ggc-min-expand": 20}
OUT_OF_MEMORY = ("Killed", "out of memory", "memory exhausted", "bad_alloc")  # in a compiler's console
log = logging.getLogger(__name__)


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
        program.write_text(source, encoding="utf-8")
        try:
            built = cmdstanpy.compile_stan_file(
                program,
                force=True,
                stanc_options={"name": "program"},  # eager.hpp counts on this name
                cpp_options={"CXXFLAGS_PROGRAM": compiler_flags()},  # which leaves CmdStan's own files alone
            )
        except ValueError as error:
            log.warning("%s", error)
            raise InputError(_why_not_compiled(str(error))) from error
        Path(built).replace(target)


def compiler_flags() -> str:
    """As the value of a variable of make's, which hands it to a shell."""
    flags = [f'-include "{header.as_posix()}"' for header in HEADERS]
    flags += [f"--param {name}={value}" for name, value in GCC_PARAMETERS.items()]
    return " ".join(flags).replace("$", "$$")


def _why_not_compiled(console: str) -> str:
    if any(words in console for words in OUT_OF_MEMORY):
        cause = "CmdStan's compiler was stopped, most likely for want of memory. Close other programs"
    else:
        cause = "CmdStan could not compile the program. See that make and a C++ compiler are installed"
    return f"{cause}, or set `engine: embedded`. The compiler's output is in this job's log."
