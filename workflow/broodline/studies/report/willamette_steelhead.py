"""How the steelhead data differ from Falcy's."""

from broodline.outputs.analysis import Analysis
from broodline.report.page import Page
from broodline.studies.willamette_steelhead import CERTAIN, FOCAL_SHARE, LAST_SOUND_YEAR


def present(page: Page, analysis: Analysis) -> None:
    page.say(
        "Risk is very sensitive to productivity, which he does not print, and our spawners are not his."
        f" NOAA's series are used through {LAST_SOUND_YEAR}, gaps follow the Falls count, and each year is"
        f" scaled so that the four sum to {FOCAL_SHARE:.0%} of that count, as in his method. Ages are the"
        " same every year, where his vary. The table leaves out risks that both he and we put"
        f" within {CERTAIN} of 0, or of 1, since agreement there shows nothing."
    )
