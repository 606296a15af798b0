"""Measure FormCompiler beside its peers, one after the other, and print the ratios as Markdown tables.

usage: benchmarks/run compare [kernels] [solvers] [adaptive] [build] [scale]
A ratio is the peer's time divided by ours, so above 1 we are faster.
"""

import json
import math
import os
import re
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import geometric_mean
from typing import Any

HERE = Path(__file__).resolve().parent
OURS = ["dotnet", str(HERE / "Speed/bin/Release/net10.0/Benchmarks.dll")]
ONE_THREAD = {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}
CASES = {"nonlinear-poisson": "1e-6", "lshape-3d": "1e-3", "channel": "1e-6"}

Line = dict[str, Any]


def output(command: list[str], folder: Path = HERE, **environment: str) -> str:
    result = subprocess.run(command, cwd=folder, env=os.environ | environment, capture_output=True, text=True)
    if result.returncode != 0:
        sys.exit(f"{' '.join(command)} failed:\n{result.stdout}{result.stderr}")
    return result.stdout


def lines(command: list[str], **environment: str) -> list[Line]:
    return [json.loads(line) for line in output(command, **environment).splitlines() if line.startswith("{")]


def peer(script: str, *arguments: str, **environment: str) -> list[Line]:
    return lines([sys.executable, "-B", str(HERE / "peers" / script), *arguments], **environment)


def table(title: str, header: list[str], rows: list[list[Any]]) -> None:
    print(f"\n### {title}\n")
    for row in [header, ["---"] * len(header), *rows]:
        cells = (f"{cell:.{0 if abs(cell) >= 1000 else 3}{'f' if abs(cell) >= 1000 else 'g'}}"
                 if isinstance(cell, float) else str(cell) for cell in row)
        print("| " + " | ".join(cells) + " |", flush=True)


def with_means(rows: list[list[Any]], columns: list[int]) -> list[list[Any]]:
    means = [geometric_mean(row[i] for row in rows) if i in columns else "" for i in range(1, len(rows[0]))]
    return [*rows, ["geometric mean", *means]]


def kernels() -> None:
    theirs, ours = peer("ffcx_kernels.py", **ONE_THREAD), lines([*OURS, "kernels"])
    narrow = lines([*OURS, "kernels"], DOTNET_EnableAVX512="0")
    key = "kernel_ns_per_cell"
    table("Jacobian kernels, ns per cell",
          ["Form", "FFCx", "Ours", "Ratio", "Without AVX-512", "Ratio", "Operations", "Fraction of peak"],
          with_means([[a["form"], a[key], b[key], a[key] / b[key], c[key], a[key] / c[key],
                       b["operations_per_cell"], b["fraction_of_peak"]]
                      for a, b, c in zip(theirs, ours, narrow)], [3, 5]))

    def row(a: Line, b: Line) -> list[Any]:
        key, first = "assembly_ns_per_cell", b["first_assembly_ns_per_cell"]
        their_first = a[key] + a["sparsity_ns_per_cell"]
        return [a["form"], a[key], b[key], a[key] / b[key], their_first, first, their_first / first,
                b[key] / b["two_threads_ns_per_cell"]]

    table("Assembly, ns per cell",
          ["Form", "DOLFINx", "Ours", "Ratio", "DOLFINx, with pattern", "Ours", "Ratio", "Gain from two threads"],
          with_means([row(a, b) for a, b in zip(theirs, ours)], [3, 6, 7]))


def solvers() -> None:
    rows = []
    for a, b in zip(peer("sparse_solvers.py", **ONE_THREAD), lines([*OURS, "solvers"])):
        best = min((package for package in ("umfpack", "mumps", "cholmod") if package in a), key=a.get)
        multigrid = [a["boomeramg"], b["multigrid"], a["boomeramg"] / b["multigrid"]] if "boomeramg" in a else [""] * 3
        rows.append([a["matrix"], b["rows"], f"{a[best]} ({best})", b["direct"], a[best] / b["direct"], *multigrid])
    table("Linear solvers, seconds",
          ["Matrix", "Rows", "Best direct peer", "Ours", "Ratio", "BoomerAMG", "Our multigrid", "Ratio"], rows)


def adaptive() -> None:
    rows = []
    for case, tolerance in CASES.items():
        theirs = peer("dolfin_adaptive.py", case, tolerance)[0]
        rows.append([f"{case}, {tolerance}", theirs["seconds"], abs(theirs["error"])])
        for method in ("extrapolated", "enriched"):
            runs = sorted((lines([*OURS, "adaptive", case, tolerance, method])[0] for _ in range(3)),
                          key=lambda run: run["seconds"])
            rows[-1] += [runs[1]["seconds"], theirs["seconds"] / runs[1]["seconds"], abs(runs[1]["error"])]
    table("Adaptive solves, seconds",
          ["Case", "DOLFIN", "True error", "Paper's method", "Ratio", "True error", "Default", "Ratio", "True error"],
          with_means(rows, [4, 7]))


def seconds(command: list[str], folder: Path) -> float:
    start = time.perf_counter()
    output(command, folder)
    return time.perf_counter() - start


def user_project(folder: Path, feed: Path, source: Path, program: str) -> None:
    folder.mkdir()
    shutil.copy(source, folder / "Form.cs")
    (folder / "Program.cs").write_text(f"using FormCompiler;\n{program}\n")
    (folder / "App.csproj").write_text(
        '<Project Sdk="Microsoft.NET.Sdk"><PropertyGroup><OutputType>Exe</OutputType>'
        "<TargetFramework>net10.0</TargetFramework><ImplicitUsings>enable</ImplicitUsings>"
        f"<RestoreAdditionalProjectSources>{feed}</RestoreAdditionalProjectSources></PropertyGroup>"
        f'<ItemGroup><PackageReference Include="FormCompiler" Version="{feed.name}" /></ItemGroup></Project>')


def edit(folder: Path, before: str, after: str) -> None:
    text = (folder / "Form.cs").read_text()
    assert before in text, before
    (folder / "Form.cs").write_text(text.replace(before, after, 1))


def build() -> None:
    examples, channel = HERE.parent / "examples", f'Mesh.Load("{HERE}/meshes/channel.msh")'
    projects = {
        "nonlinear-poisson": (examples / "NonlinearPoisson/NonlinearPoisson.cs",
                              "NonlinearPoisson", "Mesh.UnitSquare(4, 4)", "Mean, 1e-5"),
        "channel": (examples / "Channel/Channel.cs", "Channel", channel, "Outflux, 1e-5"),
        "mooney-rivlin-p2-3d": (HERE / "Speed/MooneyRivlin.cs",
                                "MooneyRivlin", "Mesh.UnitCube(2, 2, 2)", "Deflection, 1e-3"),
    }
    rows = []
    with tempfile.TemporaryDirectory() as scratch:
        feed = Path(scratch) / f"0.0.0-bench{int(time.time())}"
        output(["dotnet", "pack", "../src/Runtime", "-o", str(feed), f"-p:PackageVersion={feed.name}"])
        for case, (source, name, mesh, goal) in projects.items():
            folder = Path(scratch) / name
            user_project(folder, feed, source, f"var p = new {name}();\n"
                         f"Console.WriteLine(args.Length == 0 ? p.Solve({mesh}).Times.Total.TotalSeconds\n"
                         f"    : p.Solve({mesh}, p.Goals.{goal}).Times.Total.TotalSeconds);")
            solves = [float(output(["dotnet", "run", "-c", mode, "adaptive"], folder)) for mode in ("Release", "Debug")]
            edit(folder, "* dx", "* dx * 1.5")
            first_result = seconds(["dotnet", "run", "-c", "Release"], folder)
            edit(folder, "* dx", "* dx * 1.5")
            report = output(["dotnet", "build", "-c", "Release", "-v", "d", "-p:ReportAnalyzer=true",
                             "-p:UseSharedCompilation=false"], folder)
            generator = max(map(float, re.findall(r"([\d.]+) +<?\d+ +FormCompiler\.Generators", report)))
            dolfin = ""
            if case in CASES:
                dolfin = peer("dolfin_adaptive.py", case, "1", DIJITSO_CACHE_DIR=str(folder / "cache"))[0]["setup"]
            rows.append([case, dolfin, first_result, generator, solves[1] / solves[0]])
    table("From a changed form to its first result, seconds",
          ["Form", "DOLFIN compiles", "Our build and first solve", "The generator, in a new compiler",
           "Adaptive solve, Debug over Release"], rows)


def at(levels: list[Line], dofs: float, key: str) -> float:
    """Interpolates between the levels on logarithmic axes."""
    above = next(i for i, level in enumerate(levels) if level["dofs"] >= dofs)
    low, high = levels[above - 1], levels[above]
    return low[key] * (high[key] / low[key]) ** (math.log(dofs / low["dofs"]) / math.log(high["dofs"] / low["dofs"]))


def scale() -> None:
    rows = []
    for dimension in ("2", "3"):
        for method in ("extrapolated", "enriched"):
            levels = lines([*OURS, "scale", dimension, "1e6", method])[0]["levels"]
            rows.append([f"{dimension}D, {method}", levels[-1]["dofs"], levels[-1]["seconds"],
                         levels[-1]["peak_mb"] / 1000, at(levels, 1e6, "peak_mb") / 1000,
                         *(at(levels, 1e6, key) / at(levels, 1e5, key) for key in ("seconds", "peak_mb"))])
    table("Adaptive P1 Poisson, up to the first level with a million dofs",
          ["Run", "Dofs", "Seconds", "Peak GB", "GB at 10⁶ dofs", "Time, 10⁶ over 10⁵", "Memory, 10⁶ over 10⁵"], rows)


PARTS = {part.__name__: part for part in (kernels, solvers, adaptive, build, scale)}

if __name__ == "__main__":
    if not set(sys.argv[1:]) <= set(PARTS):
        sys.exit(__doc__)
    for part in sys.argv[1:] or PARTS:
        PARTS[part]()
