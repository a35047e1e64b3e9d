"""An .ods workbook. calamine would write out every repeated row of every sheet, whatever the limits."""

import re
import zipfile
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import chain, product
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from broodline.tables.files.cells import Cell, Percent
from broodline.tables.files.limits import check_size
from broodline.tables.files.sheet import Contents, Sheet, without_footnote

CONTENT = "content.xml"
Block = tuple[range, range, Cell]  # the rows and columns over which one cell is repeated


def sheets(archive: zipfile.ZipFile) -> list[Sheet]:
    found, raised, hidden = [], set[str](), set[str]()  # the last two are names of styles
    layout, blocks, rows, columns = Contents(), list[Block](), range(0), range(0)
    for node in _elements(archive):
        is_hidden = node.get("table:visibility", "visible") != "visible"
        if node.tag == "style:style":
            if any(re.match(r"super|[1-9]", part.get("style:text-position", "")) for part in node):
                raised.add(node.attrib["style:name"])
            if any(part.get("table:display") == "false" for part in node):
                hidden.add(node.attrib["style:name"])
        elif node.tag == "table:table-column":
            columns = _after(columns, node, "columns")
            if is_hidden:
                layout.hidden_columns.append(slice(columns.start, columns.stop))
        elif node.tag == "table:table-row":
            rows, columns = _after(rows, node, "rows"), range(0)
            if is_hidden:
                layout.hidden_rows.append(slice(rows.start, rows.stop))
            for part in node:
                columns = _after(columns, part, "columns")
                if (cell := _cell(part, raised)) != "":
                    blocks.append((rows, columns, cell))
                down = int(part.get("table:number-rows-spanned", 1)) - 1
                across = int(part.get("table:number-columns-spanned", 1)) - 1
                if down or across:
                    layout.merged += [((rows[0], columns[0]), (rows[0] + down, columns[0] + across))]
            node.clear()
        elif node.tag == "table:table":
            title, style = node.get("table:name", ""), node.get("table:style-name")
            found.append(Sheet(title, style in hidden, partial(_contents, layout, blocks)))
            layout, blocks, rows, columns = Contents(), [], range(0), range(0)
    return found


def _elements(archive: zipfile.ZipFile) -> Iterator[Element]:
    """Each as it closes. Unlike iterparse, this keeps names as they are written, such as "text:p"."""
    builder, parser, closed = TreeBuilder(), expat.ParserCreate(), list[Element]()
    parser.StartElementHandler, parser.CharacterDataHandler = builder.start, builder.data
    parser.EndElementHandler = lambda tag: closed.append(builder.end(tag))
    with archive.open(CONTENT) as xml:
        for chunk in chain(iter(partial(xml.read, 2**16), b""), [b""]):
            parser.Parse(chunk, not chunk)
            yield from closed
            closed.clear()


def _after(before: range, node: Element, what: str) -> range:
    return range(before.stop, before.stop + int(node.get(f"table:number-{what}-repeated", 1)))


def _cell(node: Element, raised: set[str]) -> Cell:
    kind, value = node.get("office:value-type"), node.get("office:value")
    lines = [without_footnote(list(_runs(part, raised))) for part in node if part.tag == "text:p"]
    text = "\n".join(lines).strip()
    if formula := node.get("table:formula"):
        if not lines and node.get("office:string-value") is None and value in (None, "0"):
            return f"={formula.partition('=')[2]}"  # a spreadsheet would have saved what it showed
        if re.match(r"#\w|Err:\d", text):
            return text if text.startswith("#") else "#VALUE!"
    if value is not None:
        return Percent(value) if kind == "percentage" else float(value)
    stated = node.get("office:date-value", "")[:10] or node.get("office:boolean-value", "").capitalize()
    return stated or text or node.get("office:string-value", "").strip()


def _runs(node: Element, raised: set[str], in_raised: bool = False) -> Iterator[tuple[str, bool]]:
    is_raised = in_raised or node.get("text:style-name") in raised
    if text := " " if node.tag in ("text:s", "text:tab", "text:line-break") else node.text:
        yield text, is_raised
    for part in node:
        yield from _runs(part, raised, is_raised)
        if part.tail:
            yield part.tail, is_raised


def _contents(layout: Contents, blocks: list[Block]) -> Contents:
    check_size(max((x[0].stop for x in blocks), default=0), max((x[1].stop for x in blocks), default=0))
    contents = replace(layout, rows=[], notes=[])
    for rows, columns, cell in blocks:
        for row, column in product(rows, columns):
            contents.put(row, column, cell)
    return contents
