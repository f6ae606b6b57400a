"""The cells of an XLSX workbook that look empty to its reader, and are not: errors, and formulas never worked out."""

import re
import zipfile
from io import BytesIO

Cells = dict[tuple[int, int], str]

# Only a sheet with one of these is worth parsing a second time.
_SIGN = re.compile(rb't="e"|</f>\s*(?:<v ?/>|<v></v>|</c>)')


def position_of(address: str) -> tuple[int, int]:
    """Row and column from 0, of an address such as "AB12"."""
    letters = address.rstrip("0123456789")
    column = 0
    for letter in letters:
        column = 26 * column + ord(letter) - ord("A") + 1
    return int(address[len(letters) :]) - 1, column - 1


def cells_without_values(data: bytes) -> dict[str, Cells]:
    """By sheet, each such cell's error ("#REF!") or formula ("=B2*2"). Other kinds of workbook give none."""
    from xml.etree.ElementTree import fromstring

    if not data.startswith(b"PK"):
        return {}
    archive = zipfile.ZipFile(BytesIO(data))
    if "xl/workbook.xml" not in archive.namelist():
        return {}
    links = fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    targets = {link.get("Id"): link.get("Target", "") for link in links}
    found: dict[str, Cells] = {}
    for sheet in fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet"):
        target = next((targets[value] for name, value in sheet.items() if name.endswith("}id")), "")
        path = target[1:] if target.startswith("/") else f"xl/{target}"
        if path not in archive.namelist() or not _SIGN.search(text := archive.read(path)):
            continue
        cells = found.setdefault(sheet.get("name", ""), {})
        for cell in fromstring(text).iterfind(".//{*}c[@r]"):
            value = cell.findtext("{*}v")
            formula = cell.findtext("{*}f")
            if cell.get("t") == "e":
                cells[position_of(cell.attrib["r"])] = value or "#VALUE!"
            # A formula that was worked out to empty text is marked "str".
            elif formula is not None and not value and cell.get("t") != "str":
                cells[position_of(cell.attrib["r"])] = f"={formula}"
    return found
