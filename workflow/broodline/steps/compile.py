"""Compile one Stan program with one engine."""

import os
from pathlib import Path

from broodline.engines import engine_named, program_cache
from broodline.engines.choice import choose_engine, program_and_engine, program_source
from broodline.errors import InputError
from broodline.project.settings import PROGRAM_CACHE


def run(output: str) -> None:
    target = Path(output)
    program, engine = program_and_engine(target.name)
    if choose_engine(engine).build_name(program) != target.name:
        raise InputError(
            f"stan/{program}.stan or the engine here is not what the study was prepared with. Give every "
            "machine the same installation, and run again with --forcerun prepare."
        )
    if engine == "cmdstan" and (shared := os.environ.get(PROGRAM_CACHE)):
        program_cache.build(program_source(program), target, Path(shared))
    else:
        engine_named(engine).build(program_source(program), target)
