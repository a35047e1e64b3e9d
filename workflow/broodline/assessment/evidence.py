"""What a report shows beyond the assessment itself: records that may hold arrays, series and tables."""

import base64
import io
from collections.abc import Mapping
from pathlib import Path
from typing import Any, TypeVar, get_origin

import cattrs
import numpy as np
import pandas as pd
from numpy.typing import NDArray

from broodline.project import files
from broodline.project.files import Json
from broodline.project.layout import Folder

Record = TypeVar("Record")
FAMILY = "family"  # the part that a family's `assess` returns
ADAPTER = "adapter"  # and that of a published study's adapter


def save_evidence(folder: Folder, parts: Mapping[str, object]) -> None:
    write_evidence(folder.evidence, parts)


def write_evidence(path: Path, parts: Mapping[str, object]) -> None:
    files.write(path, files.to_json(_converter.unstructure(dict(parts))))


def load_evidence(folder: Folder, kind: type[Record], part: str = FAMILY) -> Record:
    return read_evidence(folder.evidence, kind, part)


def read_evidence(path: Path, kind: type[Record], part: str = FAMILY) -> Record:
    return _converter.structure(files.read_json(path)[part], kind)


def _plain_array(values: Any) -> str | list[Any]:
    """Numbers keep every bit. Text, and columns of mixed kinds, are lists."""
    if (array := np.asarray(values)).dtype.kind not in "biuf":
        return array.tolist()
    content = io.BytesIO()
    np.save(content, array)
    return base64.b64encode(content.getvalue()).decode()


def _array(saved: str | list[Any], _: object = None) -> np.ndarray:
    return (
        np.array(saved, object) if isinstance(saved, list) else np.load(io.BytesIO(base64.b64decode(saved)))
    )


def _plain_index(index: pd.Index) -> Json:
    levels = [_plain_array(index.get_level_values(k)) for k in range(index.nlevels)]
    return {"names": list(index.names), "levels": levels}


def _index(saved: Json) -> pd.Index:
    levels, names = [_array(level) for level in saved["levels"]], saved["names"]
    return (
        pd.Index(levels[0], name=names[0])
        if len(levels) == 1
        else pd.MultiIndex.from_arrays(levels, names=names)
    )


def _plain_series(series: pd.Series) -> Json:
    return {"index": _plain_index(series.index), "name": series.name, "values": _plain_array(series)}


def _series(saved: Json, _: object) -> pd.Series:
    return pd.Series(_array(saved["values"]), _index(saved["index"]), name=saved["name"])


def _plain_table(table: pd.DataFrame) -> Json:
    values = [_plain_array(column) for _, column in table.items()]
    return {"index": _plain_index(table.index), "columns": _plain_index(table.columns), "values": values}


def _table(saved: Json, _: object) -> pd.DataFrame:
    table = pd.DataFrame(dict(enumerate(map(_array, saved["values"]))), _index(saved["index"]))
    return table.set_axis(_index(saved["columns"]), axis=1)


def _is_array(kind: Any) -> bool:
    """NumPy's `NDArray[...]` is an alias of `ndarray`, in a form that depends on its version."""
    origin = get_origin(kind) or kind
    return origin is np.ndarray or origin is NDArray


_converter = cattrs.Converter()
_converter.register_unstructure_hook_func(_is_array, _plain_array)
_converter.register_structure_hook_func(_is_array, _array)
_converter.register_unstructure_hook(pd.Series, _plain_series)
_converter.register_structure_hook(pd.Series, _series)
_converter.register_unstructure_hook(pd.DataFrame, _plain_table)
_converter.register_structure_hook(pd.DataFrame, _table)
