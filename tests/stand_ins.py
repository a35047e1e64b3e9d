"""Stand-ins for CmdStan, conda and a batch scheduler."""

import os
import subprocess
import sys
import sysconfig
from pathlib import Path


def script(path, text):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(f"#!/bin/bash\n{text}\n")
    path.chmod(0o755)
    return {"PATH": f"{path.parent}{os.pathsep}{os.environ['PATH']}"}


def fake_cmdstan(folder, version):
    (folder / "bin").mkdir(parents=True)
    (folder / "bin" / "stanc").touch()
    (folder / "makefile").write_text(f"CMDSTAN_VERSION := {version}\n")
    return str(folder)


def fake_conda(folder, on_activation="", without=()):
    """Its one environment has this one's libraries, and no Broodline. Returns the variables to set.

    A real conda would download for a minute, so `make test-conda` tries that.
    """
    subprocess.run([sys.executable, "-m", "venv", "--without-pip", folder / "env"], check=True)
    (site,) = folder.glob("env/lib/*/site-packages")
    for library in Path(sysconfig.get_path("purelib")).iterdir():
        if not any(name in library.name for name in ("broodline", *without)):
            (site / library.name).symlink_to(library)
    script(folder / "bin/activate", f'export PATH="{folder}/env/bin:$PATH"; {on_activation or ":"}')
    return script(
        folder / "bin/conda",
        f"""case $1 in
          info) echo '{{"conda_prefix": "{folder}", "platform": "linux-64"}}' ;;
          --version) echo conda 25.1.0 ;;
          config) echo '{{"get": {{"channel_priority": "strict"}}}}' ;;
          env) mkdir -p "${{@: -1}}" ;;
        esac""",
    )
