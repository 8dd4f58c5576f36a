import os
import platform
import sys
import tempfile
from importlib import import_module
from pathlib import Path

import click
import psutil

_NAMES = sorted(path.stem for path in Path(__file__).parent.glob("[a-z]*.py"))


@click.command()
@click.argument("names", nargs=-1, type=click.Choice(_NAMES))
@click.option("--quick", is_flag=True, help="Small sizes, to see that it runs. The targets then mean little.")
def main(names: tuple[str, ...], quick: bool) -> None:
    """Measure the speed and memory targets on loopback, with simulated data. Exits 1 if one is not met."""
    for name in [name for name in os.environ if name.startswith("BEARINGBOOK_")]:
        del os.environ[name]
    memory_gb = psutil.virtual_memory().total / 2**30
    click.echo(
        f"{os.cpu_count()} cores, {memory_gb:.0f} GB, {platform.system()}, Python {platform.python_version()}"
    )
    all_met = True
    modules = {name: import_module(f"scripts.benchmarks.{name}") for name in names or _NAMES}
    for name, module in modules.items():
        if names or not getattr(module, "ONLY_BY_NAME", False):
            click.echo(f"\n== {name}")
            with tempfile.TemporaryDirectory(prefix="bearingbook-bench-") as work:
                for figure in module.run(Path(work), quick):
                    click.echo(str(figure))
                    all_met &= figure.is_met
    sys.exit(0 if all_met else 1)


if __name__ == "__main__":
    main(prog_name="python scripts/bench.py")
