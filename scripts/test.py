"""Set up if need be, then run lint, types and every test. Arguments go to pytest."""

import subprocess
import sys

from environment import ROOT, prepare

_IMPORT_RULES = "from importlinter.cli import lint_imports; raise SystemExit(lint_imports())"


def main() -> int:
    python = prepare("requirements-test.txt")
    steps = {
        "lint": ["-m", "ruff", "check", "."],
        "format": ["-m", "ruff", "format", "--check", "."],
        "import rules": ["-c", _IMPORT_RULES],
        "types": ["-m", "mypy"],
        "tests": [
            "-m",
            "pytest",
            "-q",
            "--numprocesses=auto",
            "--maxprocesses=4",
            "--dist=worksteal",
            *sys.argv[1:],
        ],
    }
    failed = []
    for name, arguments in steps.items():
        print(f"\n== {name}", flush=True)
        if subprocess.call([python, *arguments], cwd=ROOT):
            failed.append(name)
    print(f"\nFailed: {', '.join(failed)}." if failed else "\nAll checks passed.")
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
