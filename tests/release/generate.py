"""Record a release for the guard: `python -m tests.release.generate COMMIT`.

The commit is unpacked into a temporary folder and `record` runs there, so the working tree's code gives no
answer. The result is a folder beside this file, named after the commit's version.
"""

import io
import os
import shutil
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

HERE = Path(__file__).resolve().parent


def generate(commit):
    archive = subprocess.run(
        ["git", "archive", "--format=zip", commit], cwd=HERE.parents[1], stdout=subprocess.PIPE, check=True
    )
    with tempfile.TemporaryDirectory() as temporary:
        tree, output = Path(temporary, "tree"), Path(temporary, "output")
        zipfile.ZipFile(io.BytesIO(archive.stdout)).extractall(tree)
        guard = tree / "tests" / "release"
        shutil.rmtree(guard, ignore_errors=True)
        shutil.copytree(HERE, guard)
        # Kernels compiled for a temporary folder would only litter the user's cache.
        environment = os.environ | {"NUMBA_CACHE_DIR": str(Path(temporary, "kernels"))}
        command = [sys.executable, "-m", "tests.release.record", str(output)]
        subprocess.run(command, cwd=tree, env=environment, check=True)
        [recorded] = output.iterdir()
        target = HERE / recorded.name
        if target.exists():
            sys.exit(
                f"{target} exists, and a release is recorded once. Use corrections.toml to change a result."
            )
        shutil.copytree(recorded, target)
    print(f"Wrote {target}")


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    generate(sys.argv[1])
