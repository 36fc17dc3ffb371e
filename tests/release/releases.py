"""The recorded releases: a folder each, named after its version."""

import gzip
import json
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

HERE = Path(__file__).resolve().parent


@dataclass(frozen=True)
class Release:
    folder: Path

    @property
    def version(self):
        return self.folder.name

    def load(self, name):
        return json.loads((self.folder / f"{name}.json").read_bytes())

    @cached_property
    def answers(self):
        """{call: [tolerance, answer]}"""
        return self.load("answers")

    @cached_property
    def inputs(self):
        return json.loads(gzip.decompress((self.folder / "inputs.json.gz").read_bytes()))

    @property
    def ranges(self):
        return self.inputs["ranges"]

    @cached_property
    def words(self):
        """The texts of the input tables, such as positions' names."""
        tables = (rows for rows in self.ranges.values() if isinstance(rows[0], list))
        return {cell for rows in tables for row in rows for cell in row if isinstance(cell, str)}

    @property
    def workbooks(self):
        """Paths within the folder. The batch run's workbook serves for its template."""
        reports = sorted(f"workbooks/{path.name}" for path in self.folder.glob("workbooks/*.xlsx"))
        return [*reports, f"batch/{self.load('runs')['workbook']}"]


RELEASES = [Release(folder) for folder in sorted(HERE.glob("[0-9]*"))]
