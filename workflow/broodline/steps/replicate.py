"""Write tables/replication.csv."""

import pandas as pd

from broodline.outputs.results import Results
from broodline.project import files
from broodline.project.layout import Folder
from broodline.studies import Replicates, adapter_of
from broodline.tables.export import write_csv


def run(output: str) -> None:
    results = Results(Folder.holding(output))
    adapter = adapter_of(results.study)
    assert isinstance(adapter, Replicates)
    table = pd.DataFrame(adapter.replicate(results))
    write_csv(results.folder.table("replication"), table)
    files.write(results.folder.replication, files.to_json(table.to_dict("list")))
