"""The server of warm runs: Broodline's own, less the work that every test would repeat."""

import os
import sys
from pathlib import Path

from broodline import jobs, server

ROUGH_FIGURES = "BROODLINE_TEST_ROUGH_FIGURES"
ROUGH_DPI = 40


def spare_repeated_work():
    import stanli

    from broodline.project import documents
    from broodline.report import rendering
    from stan_builds import mir_of

    def save(figure, png, pdf, save_truly=rendering.save):
        """A rough figure is small, with no margins fitted. Its ticks are placed and worded, but not drawn."""
        if os.environ[ROUGH_FIGURES]:
            figure.set_layout_engine("none")
            for axis in (axis for axes in figure.axes for axis in (axes.xaxis, axes.yaxis)):
                axis.major.formatter.format_ticks(axis.get_majorticklocs())
                axis.set_visible(False)
            rendering.DPI = ROUGH_DPI
        return save_truly(figure, png, pdf)

    stanli.stan_to_mir, rendering.save = mir_of, save
    for name in ("study", "spawner_recruit"):
        documents.schema(name)


if __name__ == "__main__":
    jobs.use_one_thread()
    sys.path.append(str(Path(__file__).parent))
    spare_repeated_work()
    server.serve(int(sys.argv[-1]))
    os._exit(0)
