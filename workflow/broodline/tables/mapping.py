"""A study's `columns` and `ignore`, for the tables of every family."""

import contextlib
from dataclasses import replace
from pathlib import Path

from broodline.errors import InputError, Problem, suggest
from broodline.project.files import Json
from broodline.project.study import Study, by_source
from broodline.tables.column_uses import Use, settled
from broodline.tables.files.grid import Grid, header_key, read_grid
from broodline.tables.guess.headers import may_hold
from broodline.tables.read.options import mapped_columns
from broodline.tables.selection import without_codes

TABLE_KEYS = ("year", "date", "id", "unit", "reach", "age_e")  # every table of every family has one


class Mapping:
    """Gives a file's columns our names, and gives them back their own in the account."""

    def __init__(self, study: Study) -> None:
        self.study, self.mapped = study, mapped_columns(study.values)
        self._originals: dict[tuple[str, str], str] = {}

    def renamed(self, path: Path) -> Path | Grid:
        ours = {header_key(names[0]): name for name, names in self.mapped.items() if len(names) == 1}
        if ours or any(map(self.study.get, ("missing", "sheet", "range"))):
            with contextlib.suppress(InputError):  # it has none of them, or its own reader will say why
                grid = read_grid(
                    path,
                    ours,
                    lambda keys: len(keys - {""}) > 1 and not keys.isdisjoint(ours or TABLE_KEYS),
                    self.study.get("encoding"),
                    self.study.get("sheet"),
                    self.study.get("range"),
                )
                grid = without_codes(grid, self.study.get("missing", []))
                header = [ours.get(header_key(name), name) for name in grid.header]
                self._originals |= {
                    (grid.name, new): old for new, old in zip(header, grid.header, strict=True)
                }
                return replace(grid, header=header)
        return path

    def account(self, uses: list[Use], unasked: list[Use]) -> list[Use]:
        """`unasked` are those of tables that get no questions, where an unused column may be a caution."""
        covariates = {
            (entry["source"].removeprefix("catalog:"), header_key(column)): name
            for name, whole in self.study.covariates.items()
            for entry in by_source(whole)
            for column in ([entry["column"]] if "column" in entry else ["value", name])
        }
        own = [replace(use, column=self._originals.get((use.file, use.column), use.column)) for use in uses]
        own = [
            replace(use, doubt=may_hold(use.column)) if was in unasked and not use.taken_as else use
            for use, was in zip(own, uses, strict=True)
        ]
        for entry in self._entries():
            own = [
                settled([use], entry.get("ignore", []), {})[0]
                if entry["file"].removeprefix("catalog:") in use.file or use.file in entry["file"]
                else use
                for use in own
            ]
        chosen = {
            header_key(name)
            for keys in (self.study.values, *self._entries())
            for name in keys.get("where", {})
        }
        own = [
            Use(x.place, x.column, "", "it picks the rows")
            if not x.taken_as and header_key(x.column) in chosen
            else x
            for x in own
        ]
        return settled(own, map(str, self.study.get("ignore", [])), covariates)

    def _entries(self) -> list[Json]:
        """The files of the fish table that carry keys of their own."""
        fish = self.study.get("fish")
        return [entry for entry in fish if isinstance(entry, dict)] if isinstance(fish, list) else []

    def problems(self, uses: list[Use]) -> list[Problem]:
        """Entries of `columns` that came to nothing."""
        found = []
        for ours, names in (
            item for keys in (self.study.values, *self._entries()) for item in mapped_columns(keys).items()
        ):
            for name in names:
                place = self.study.where("columns", ours).within(f"columns.{ours}")
                matches = [use for use in uses if header_key(use.column) == header_key(name)]
                if not matches:
                    hint = suggest(name, [use.column for use in uses][:40])
                    found.append(place.problem_that(f'is "{name}", but no table has that column. {hint}'))
                elif not any(use.taken_as or use.remark for use in matches):
                    found.append(
                        place.problem(
                            f'the table that has "{name}" has no use for "{ours}". docs/tables.md lists the'
                            " names."
                        )
                    )
        return found
