"""Write the folder of one release, from the code in the current folder."""

import gzip
import json
import sys
from pathlib import Path

import riskfuncs
from tests.release import interface
from tests.release.record import answers, inputs, names, saved_files
from tests.release.releases import Release


def write_json(path, entries):
    """An entry to a line, so that a search shows a call with its answer."""
    lines = (
        f"{json.dumps(key, ensure_ascii=False)}: {json.dumps(value, ensure_ascii=False)}"
        for key, value in entries.items()
    )
    path.write_text("{\n" + ",\n".join(lines) + "\n}\n", encoding="utf-8", newline="\n")


def record(output):
    if not Path(riskfuncs.__file__).resolve().is_relative_to(Path.cwd().resolve()):
        sys.exit(f"riskfuncs was imported from {riskfuncs.__file__}, not from the released commit.")
    release = Release(output / riskfuncs.__version__)
    folder = release.folder
    folder.mkdir(parents=True)
    (folder / "inputs.json.gz").write_bytes(gzip.compress(json.dumps(inputs.inputs()).encode(), mtime=0))
    (folder / "template.txt").write_text(names.documented_template(), encoding="utf-8", newline="\n")
    recorded, choices = answers.record(release)
    write_json(folder / "answers.json", recorded)
    write_json(folder / "choices.json", choices)
    write_json(folder / "names.json", names.record())
    write_json(folder / "commands.json", interface.commands())
    write_json(folder / "runs.json", saved_files.record(release))


if __name__ == "__main__":
    record(Path(sys.argv[1]))
