"""The form of the daily counts that update a forecast in season."""

from broodline.api.project import edits
from broodline.api.project.covariates import mapping_at
from broodline.api.project.study_file import StudyFile
from broodline.app.entry_forms.base import EntryForm, Keys, with_season, without_season
from broodline.app.field_kinds import Date, Season
from broodline.app.fields import Field, Form

KINDS = {"": "Fish that passed, as at a weir", "index": "An index, as from a test fishery"}


class DailyCounts(EntryForm):
    key, noun, table_key = "in_season", "daily counts", "counts"
    about = (
        "One table holds the counts of this season and of at least eight earlier ones, with a row for each"
        " date. Give each day's own count, and not a running total."
    )

    @property
    def is_new(self) -> bool:
        return not self.entry

    @property
    def entry(self) -> Keys:
        return mapping_at(self.study, self.key)

    def view(self) -> Keys:
        return {key: x for key, x in with_season(self.entry).items() if (key, x) != ("kind", "count")}

    def fields(self, form: Form) -> tuple[list[Field], list[Field]]:
        _, usual, others = self.table_fields(form)
        usual += [
            Season(
                ("season",), "The season", "parts", "Leave this blank for the days that are usually counted."
            ),
            Field(("kind",), "What is counted?", "menu", options=KINDS),
            Date(
                ("as_of",),
                "Use the counts only as far as",
                "text",
                "A date, as 2024-05-01. Leave it blank to use the latest.",
            ),
        ]
        return usual, others

    def write(self, draft: StudyFile, view: Keys) -> None:
        entry = without_season(self.with_column(view))
        draft.change(edits.difference(self.entry or None, entry, (self.key,)))
