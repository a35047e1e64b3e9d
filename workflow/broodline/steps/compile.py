"""Compile one Stan program with one engine."""

from pathlib import Path

from broodline.engines import engine_named
from broodline.engines.choice import choose_engine, program_source
from broodline.errors import InputError


def run(output: str) -> None:
    target = Path(output)
    program, engine, _ = target.name.split("-")
    if choose_engine(engine).build_name(program) != target.name:
        raise InputError(
            f"stan/{program}.stan or the engine here is not what the study was prepared with. Give every "
            "machine the same installation, and run again with --forcerun prepare."
        )
    engine_named(engine).build(program_source(program), target)
