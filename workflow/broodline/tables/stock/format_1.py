"""How a fish table of format 1 is read, so that it gives the model that it gave before.

Format 1 read one file, and only the columns that had our own names. Such a table is known by its layout
alone. Each of its rules is lifted by the study key that speaks to that rule, and by no other.
"""

from collections.abc import Collection
from dataclasses import dataclass

from broodline.project.files import Json


@dataclass(frozen=True)
class OldRules:
    """All are false for any other table."""

    doubts_are_cautions: bool = False  # a column or a sample that is in doubt does not stop the run
    ages_are_a_sample: bool = False  # whole numbers are fish aged, even if they add up to 100 or to the run
    rows_are_return_years: bool = False  # whatever columns of brood years, recruits or ages stand beside them
    is_one_population: bool = False  # if no year repeats, whatever a column called "stock" holds
    has_stated_ages: bool = False  # the study's `ages` outrank headers that look like ages


def rules_for(own_names: Collection[str], is_only_file: bool, keys: Json) -> OldRules:
    """`own_names` are the columns that the file heads with our names, and `keys` are the study's."""
    if not is_only_file or not {"year", "S_obs"} <= set(own_names):
        return OldRules()
    said = {*keys, *keys.get("columns", {})}
    return OldRules(
        doubts_are_cautions=True,
        ages_are_a_sample=True,
        rows_are_return_years=said.isdisjoint({"brood_year", "recruits", "age", "ocean_age"}),
        is_one_population="populations" not in said,
        has_stated_ages=bool({"ages", "age_shares"} & set(keys))
        and said.isdisjoint({"age_notation", "age_values"}),
    )
