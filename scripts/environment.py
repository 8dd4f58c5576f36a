"""The project's own virtual environment, made with nothing but the standard library."""

import hashlib
import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
_HOME = ROOT / ".venv"
_PYTHON = _HOME / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


def prepare(requirements: str, *, compiled: bool = True) -> str:
    """Install a requirements file and this checkout, unless that is done. Returns the Python to use.

    Compiling every module takes most of the time, and is wasted on a caller that keeps its own bytecode.
    """
    if sys.version_info < (3, 11):  # noqa: UP036 (an older Python deserves a plain message)
        sys.exit(f"Bearingbook needs Python 3.11 or newer, and this is {sys.version.split()[0]}.")
    sources = [(ROOT / name).read_bytes() for name in (requirements, "pyproject.toml")]
    wanted = hashlib.sha256(b"".join([*sources, os.fsencode(ROOT)])).hexdigest()
    stamp = _HOME / f"{requirements}.installed"
    if not (_PYTHON.exists() and stamp.exists() and stamp.read_text() == wanted):
        print(f"Installing {requirements} into {_HOME}; this happens once.", file=sys.stderr, flush=True)
        _install(requirements, compiled)
        stamp.write_text(wanted)
    return str(_PYTHON)


def hand_over(command: list[str]) -> None:
    """Become the command, so that Ctrl+C and a service manager's signals reach it."""
    if os.name == "posix":
        os.execv(command[0], command)
    try:
        sys.exit(subprocess.call(command))
    except KeyboardInterrupt:
        sys.exit(130)


def _install(requirements: str, compiled: bool) -> None:
    pip = [str(_PYTHON), "-m", "pip", "--disable-pip-version-check", "--quiet"]
    try:
        if not _PYTHON.exists() or subprocess.run([*pip, "--version"], capture_output=True).returncode:
            venv.create(_HOME, with_pip=True, clear=True, symlinks=os.name == "posix")
        # pip writes to standard error, so that the first run's output is still the command's alone.
        for arguments in (["--requirement", requirements], ["--editable", "."]):
            options = ["--no-deps", "--compile" if compiled else "--no-compile"]
            subprocess.run([*pip, "install", *options, *arguments], cwd=ROOT, stdout=sys.stderr, check=True)
        # Where Python is told not to keep bytecode, every start would otherwise compile the program anew.
        subprocess.run([_PYTHON, "-m", "compileall", "-qq", "analytics", "app"], cwd=ROOT, check=False)
    except (OSError, subprocess.CalledProcessError) as error:
        sys.exit(
            f"Set-up failed: {error}\nIt needs the network once, and Python's venv module (python3-venv)."
        )
