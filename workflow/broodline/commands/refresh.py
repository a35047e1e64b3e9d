"""broodline refresh"""

from broodline.errors import Problem, Problems
from broodline.project.settings import Settings, find_study
from broodline.project.study import load_study
from broodline.sources.catalog import Source
from broodline.sources.needs import sources_of
from broodline.sources.refreshing import refresh
from broodline.sources.store import Store
from broodline.sources.unavailable import Cause, Unavailable


def main(studies: list[str], accept_losses: bool = False) -> None:
    settings, problems = Settings.of_project(), Problems()
    live: dict[Source, None] = {}
    for name in studies or settings.studies:
        with problems.gather():
            live.update(
                dict.fromkeys(source for source in sources_of(load_study(find_study(name))) if source.live)
            )
    store = Store(settings)
    for source in live:
        with problems.gather():
            try:
                print(f"{source.name}: {refresh(store, source, accept_losses)}.")
            except Unavailable as reason:
                text = f"{source.name} was not refreshed: {reason}. Any earlier copy is kept."
                if reason.cause == Cause.LOSSES:
                    text += " If the provider did withdraw them, run `broodline refresh --accept-losses`."
                problems.append(Problem(reason.with_way_out(text)))
    problems.raise_any()
    print("The next run refits what these changes touch." if live else "These studies use no live source.")
