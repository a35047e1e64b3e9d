"""Compile a Stan program with CmdStan, and what that costs."""

import logging
import tempfile
from pathlib import Path
from typing import Any, NamedTuple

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


# From `python -m benchmarks.compiling --alone`, with the compiler and machine of docs/cmdstan.md.
COSTS = {
    "life_cycle": Cost(49, 2190),
    "mark_recapture": Cost(35, 2009),
    "spawner_recruit": Cost(70, 2551),
    "spawner_recruit_pairs": Cost(40, 2057),
    "spawner_recruit_pooled": Cost(74, 2789),
    "spawner_recruit_pooled_pairs": Cost(53, 2496),
    "spawner_smolt": Cost(57, 2417),
    "viability": Cost(30, 2010),
}


def build(source: str, target: Path) -> None:
    """With our headers, or if this CmdStan and compiler refuse them, in CmdStan's own slower way."""
    target.parent.mkdir(parents=True, exist_ok=True)
    for options in (quick_options(), {}):
        try:
            return compile_with(options, source, target)
        except ValueError as error:
            log.warning("Compiling %s failed. %s", "the quick way" if options else "CmdStan's own way", error)
            if any(words in str(error) for words in OUT_OF_MEMORY):
                raise InputError(
                    "CmdStan's compiler was stopped, most likely for want of memory. Close other programs, or"
                    " set `engine: embedded`, which needs no compiler."
                ) from error
    raise InputError(
        "CmdStan could not compile the program, and this job's log says why. See that make and a C++ compiler"
        " are installed, or set `engine: embedded`, which needs neither."
    )


def quick_options() -> dict[str, Any]:
    """For cmdstanpy. They bear on this program alone, so nothing of CmdStan's own is built again."""
    flags = [f'-include "{header.as_posix()}"' for header in HEADERS]
    flags += [f"--param {name}={value}" for name, value in GCC_PARAMETERS.items()]
    return {
        "stanc_options": {"name": "program"},  # eager.hpp counts on this name
        "cpp_options": {"CXXFLAGS_PROGRAM": " ".join(flags).replace("$", "$$")},  # escaped for make
    }


def compile_with(options: dict[str, Any], source: str, target: Path) -> None:
    """Compile a private copy: cmdstanpy builds beside the source, and misjudges what is stale."""
    import cmdstanpy  # the Snakefile reads COSTS, and should not wait for this

    with tempfile.TemporaryDirectory(dir=target.parent, prefix=".") as folder:
        program = Path(folder, "model.stan").resolve()
        program.write_text(source, encoding="utf-8")
        Path(cmdstanpy.compile_stan_file(program, force=True, **options)).replace(target)
