"""Finds Node.js, and installs the harness's one dependency in the user's cache on first use."""

import hashlib
import re
import shutil
import subprocess
import tempfile
from pathlib import Path

import platformdirs

from isokin.errors import Failure

HARNESS = Path(__file__).parent / "harness"

_OLDEST_NODE = 18
_MANIFESTS = ("package.json", "package-lock.json")
_GET_NODE = f"Install Node.js {_OLDEST_NODE} or later, with npm, from https://nodejs.org/"


def find_node() -> str:
    node = _find("node")
    version = subprocess.run([node, "--version"], capture_output=True, text=True).stdout.strip()
    major = re.match(r"v(\d+)", version)
    if not major or int(major[1]) < _OLDEST_NODE:
        raise Failure(f"{node} is version {version or 'unknown'}. {_GET_NODE}")
    return node


def installation() -> Path:
    """The folder whose node_modules holds rp2040js."""
    # The folder is named for the lock file, so a new release never meets an old installation.
    lock = hashlib.sha256((HARNESS / "package-lock.json").read_bytes()).hexdigest()[:12]
    folder = platformdirs.user_cache_path("isokin") / f"emulator-{lock}"
    if not (folder / "node_modules" / "rp2040js" / "package.json").is_file():
        _install(folder)
    return folder


def _find(program: str) -> str:
    path = shutil.which(program)
    if not path:
        raise Failure(f"the emulator needs `{program}`, which is not on PATH. {_GET_NODE}")
    return path


def _install(folder: Path) -> None:
    """Installs beside `folder` and then renames, so that it is never seen half filled."""
    npm = _find("npm")
    shutil.rmtree(folder, ignore_errors=True)
    folder.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=folder.parent) as scratch:
        staging = Path(scratch) / folder.name
        staging.mkdir()
        for name in _MANIFESTS:
            shutil.copy(HARNESS / name, staging)
        command = [npm, "ci", "--ignore-scripts", "--no-audit", "--no-fund"]
        done = subprocess.run(command, cwd=staging, capture_output=True, text=True)
        if done.returncode:
            raise Failure(f"npm could not install the emulator, rp2040js:\n{done.stderr.strip()}")
        try:
            staging.rename(folder)
        except OSError:
            if not folder.is_dir():  # otherwise another process has just done the same
                raise
