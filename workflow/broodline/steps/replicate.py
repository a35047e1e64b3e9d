"""Write tables/replication.csv."""

import pandas as pd

from broodline.outputs.analysis import Analysis
from broodline.project import files
from broodline.project.layout import Folder
from broodline.studies import Replicates, adapter_of, listed
from broodline.tables.export import write_csv


def run(output: str) -> None:
    analysis = Analysis(Folder.holding(output))
    adapter = adapter_of(analysis.study)
    own = adapter.replicate(analysis) if isinstance(adapter, Replicates) else []
    table = pd.DataFrame([*own, *(listed.replicate(analysis) if analysis.study.get("published") else [])])
    write_csv(analysis.folder.table("replication"), table)
    files.write(analysis.folder.replication, files.to_json(table.to_dict("list")))
