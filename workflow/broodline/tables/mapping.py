"""A study's `columns` and `ignore`, for the tables of every family."""

import contextlib
from dataclasses import replace
from pathlib import Path

from broodline.errors import InputError, suggest
from broodline.project.study import Study
from broodline.tables.column_uses import Use, settled
from broodline.tables.files.grid import Grid, header_key, read_grid
from broodline.tables.stock.assignment import mapped_columns


class Mapping:
    """Gives a file's columns our names, and gives them back their own in the account."""

    def __init__(self, study: Study) -> None:
        self.study, self.mapped = study, mapped_columns(study.values)
        self._originals: dict[tuple[str, str], str] = {}

    def renamed(self, path: Path) -> Path | Grid:
        ours = {header_key(names[0]): name for name, names in self.mapped.items() if len(names) == 1}
        if ours:
            with contextlib.suppress(InputError):  # it has none of them, or its own reader will say why
                grid = read_grid(
                    path,
                    ours,
                    lambda keys: len(keys) > 1 and not keys.isdisjoint(ours),
                    self.study.get("encoding"),
                )
                header = [ours.get(header_key(name), name) for name in grid.header]
                self._originals |= {
                    (grid.name, new): old for new, old in zip(header, grid.header, strict=True)
                }
                return replace(grid, header=header)
        return path

    def account(self, uses: list[Use]) -> list[Use]:
        covariates = {
            (entry["source"].removeprefix("catalog:"), header_key(entry.get("column", "value"))): name
            for name, entry in self.study.covariates.items()
        }
        own = [replace(use, column=self._originals.get((use.file, use.column), use.column)) for use in uses]
        return settled(own, map(str, self.study.get("ignore", [])), covariates)

    def problems(self, uses: list[Use]) -> list[str]:
        """Entries of `columns` that came to nothing."""
        found = []
        for ours, names in self.mapped.items():
            for name in names:
                place = f"{self.study.where('columns', ours)}: columns.{ours}"
                matches = [use for use in uses if header_key(use.column) == header_key(name)]
                if not matches:
                    hint = suggest(name, [use.column for use in uses][:40])
                    found.append(f'{place} is "{name}", but no table has that column. {hint}')
                elif not any(use.taken_as or use.remark for use in matches):
                    found.append(
                        f'{place}: the table that has "{name}" has no use for "{ours}". docs/tables.md lists'
                        " the names."
                    )
        return found
