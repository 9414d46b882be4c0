"""How long a full-size ICIO CSV takes to read, and in how much memory, beside pandas.

    python -m benchmarks.reading

The file is built from the default table, with a rest of the world and final uses made up so that
it has the OECD's shape. Each reader runs in a fresh process, imports included. Needs Unix.
"""

import os
import statistics
import subprocess
import sys
import tempfile
import time
import zipfile
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

RUNS = 3
USES = {"HFCE": 0.55, "NPISH": 0.02, "GGFC": 0.15, "GFCF": 0.25, "INVNT": 0.02, "DPABR": 0.01}
OURS = "import sys, graphsanction; graphsanction.read_table(sys.argv[1])"
PANDAS = "import sys, pandas; pandas.read_csv(sys.argv[1], index_col=0)"


def build(path: Path) -> str:
    """Write the CSV, and beside it a zip of it and a copy with decimal commas."""
    import numpy as np

    from graphsanction import read_table

    economy = read_table("icio-2022")
    countries = [*economy.countries, "ROW"]
    cells = [f"{country}_{sector}" for country in countries for sector in economy.sectors]
    like = np.array([economy.cell_index.get(cell.replace("ROW", "BRA"), -1) for cell in cells])
    present = like >= 0
    flows = (economy.flows.toarray()[np.ix_(like, like)] * np.outer(present, present)).round(4)
    home = np.repeat(np.eye(len(countries)), len(economy.sectors), axis=0)
    abroad = np.random.default_rng(0).lognormal(-9, 2, home.shape)
    demand = economy.autonomous_demand[like] * present
    final = np.kron((home + abroad) * demand[:, None], list(USES.values())).round(4)
    output = flows.sum(axis=1) + final.sum(axis=1)
    margin = output - flows.sum(axis=0)
    below = np.pad([0.05 * margin, 0.95 * margin, output], [(0, 0), (0, final.shape[1] + 1)])
    numbers = np.vstack([np.column_stack([flows, final, output]), below]).round(4)

    header = ["V1", *cells, *(f"{country}_{use}" for country in countries for use in USES), "OUT"]
    lines = [",".join(header)]
    for label, row in zip([*cells, "TLS", "VA", "OUT"], numbers, strict=True):
        lines.append(",".join([label, *(f"{x:.12g}" for x in row.tolist())]))
    text = "\n".join(lines) + "\n"
    path.write_text(text)
    path.with_suffix(".txt").write_text(text.translate(str.maketrans(",.", ";,")))
    with zipfile.ZipFile(path.with_suffix(".zip"), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.write(path, path.name)
    return f"{len(lines):,} lines of {len(header):,} fields, {len(text) / 1e6:.0f} MB"


def measure(program: str, path: Path) -> tuple[float, float, float]:
    """Seconds on the clock, seconds of processor time, and peak resident megabytes."""
    start = time.perf_counter()
    child = subprocess.Popen([sys.executable, "-c", program, str(path)])
    _, status, usage = os.wait4(child.pid, 0)
    if status:
        raise SystemExit(f"Reading {path.name} failed.")
    peak = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    return time.perf_counter() - start, usage.ru_utime + usage.ru_stime, peak / 1e6


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "2022_SML.csv"
        with ProcessPoolExecutor(1) as pool:  # a child's peak memory starts from its parent's
            print(f"{pool.submit(build, path).result()}. Medians of {RUNS} runs.")
        cases = {
            "pandas.read_csv alone": (PANDAS, path),
            "read_table, CSV": (OURS, path),
            "read_table, zip": (OURS, path.with_suffix(".zip")),
            "read_table, decimal commas": (OURS, path.with_suffix(".txt")),
        }
        rounds = [[measure(*case) for case in cases.values()] for _ in range(RUNS)]
    medians = [
        list(map(statistics.median, zip(*runs, strict=True))) for runs in zip(*rounds, strict=True)
    ]
    print(f"{'':28}{'clock s':>8}{'CPU s':>8}{'peak MB':>9}{'clock / pandas':>16}")
    for name, (clock, processor, peak) in zip(cases, medians, strict=True):
        print(f"{name:28}{clock:8.2f}{processor:8.2f}{peak:9.0f}{clock / medians[0][0]:16.2f}")


if __name__ == "__main__":
    main()
