"""Write tables/replication.csv."""

import pandas as pd

from broodline.outputs.results import Results
from broodline.project import files
from broodline.project.layout import Folder
from broodline.studies import Replicates, adapter_of, listed
from broodline.tables.export import write_csv


def run(output: str) -> None:
    results = Results(Folder.holding(output))
    adapter = adapter_of(results.study)
    own = adapter.replicate(results) if isinstance(adapter, Replicates) else []
    table = pd.DataFrame([*own, *(listed.replicate(results) if results.study.get("published") else [])])
    write_csv(results.folder.table("replication"), table)
    files.write(results.folder.replication, files.to_json(table.to_dict("list")))
