#!/usr/bin/env python3
"""Times fixfn and Wine's Direct3D 9 in turns, and prints how many times faster fixfn is.

Needs the Debian packages wine wine64 g++-mingw-w64-x86-64 xvfb xauth libgl1 libgl1-mesa-dri.
"""
import argparse
import os
import re
import statistics
import subprocess
from pathlib import Path

import scenes

HERE = Path(__file__).resolve().parent
TARGET = Path(os.environ.get("CARGO_TARGET_DIR", HERE.parents[1] / "target")).resolve()
WORK = TARGET / "wine-bench"
HEADERS = HERE.parents[1] / "capi/include"
HABITS = ["atlas", "film", "ring", "flat", "ground", "shadows", "reveal"]
FAMILIES = ("RS|TSS|SAMP|TS|FVF|FMT|PT|TOP|TA|TTFF|TADDRESS|TEXF|BLEND|BLENDOP|CMP|CULL|FILL|SHADE|FOG|MCS|"
            "VBF|ZB|STENCILOP|LIGHT|CLEAR|COLORWRITEENABLE|WRAP|WRAPCOORD|DECLTYPE|DECLUSAGE|CUBEMAP_FACE|POOL")
Command = list[str | Path]


def build() -> None:
    """Builds both C++ programs for Windows, and `habits` against our C library too."""
    header = Path("/usr/share/mingw-w64/include/d3d9types.h").read_text()
    names = set(re.findall(rf"\b(D3D(?:{FAMILIES})_\w+)\b(?!\()", header))
    (WORK / "names.inc").write_text("".join(f"NAME({name})\n" for name in sorted(names)))
    options: Command = ["-std=c++17", "-O2", f"-I{WORK}"]
    commands: list[Command] = [
        ["cargo", "build", "--release", "-p", "fixfn", "-p", "fixfn-capi"],
        ["g++", *options, f"-I{HEADERS}", HERE / "habits.cpp", f"-L{TARGET}/release", f"-Wl,-rpath,{TARGET}/release",
         "-lfixfn_d3d", "-o", WORK / "habits"],
        *(["x86_64-w64-mingw32-g++", *options, HERE / f"{name}.cpp", "-static", "-ld3d9", "-o", WORK / f"{name}.exe"]
          for name in ("player", "habits")),
    ]
    for command in commands:
        subprocess.run(command, cwd=HERE.parents[1], check=True)


def figures(command: Command) -> dict[str, float]:
    settings = {"MESA_SHADER_CACHE_DISABLE": "true", "WINEPREFIX": str(WORK / "prefix"), "WINEDEBUG": "-all",
                "WINEDLLOVERRIDES": "mscoree,mshtml="}
    printed = subprocess.check_output(command, env=os.environ | settings, text=True)
    return {name: float(value) for name, value in re.findall(r"(\w+)=([\d.]+)\s", printed)}


def race(name: str, on_wine: Command, ours: Command, runs: int) -> None:
    display: Command = [] if "DISPLAY" in os.environ else ["xvfb-run", "-a"]
    turns = [(figures([*display, "wine", *on_wine]), figures(ours)) for _ in range(runs)]
    for figure in turns[0][1]:
        medians = [statistics.median(turn[figure] for turn in side) for side in zip(*turns) if figure in side[0]]
        against = f"   Wine {medians[0]:9.2f}   {medians[0] / medians[1]:.2f}x" if len(medians) == 2 else ""
        print(f"{name:8} {figure:17} {medians[-1]:9.3f}{against}", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help="scenes or habits; by default, all")
    parser.add_argument("--runs", type=int, default=5)
    parser.add_argument("--scenes", type=Path, help="a folder of scenes to time, in place of the generated ones")
    arguments = parser.parse_args()
    WORK.mkdir(parents=True, exist_ok=True)
    build()
    races: dict[str, tuple[Command, Command]] = {}
    for scene in sorted(arguments.scenes.glob("*.scene")) if arguments.scenes else scenes.write_all(WORK, 1):
        frames = "200" if scene.stem == "churn" else "60"
        ours: Command = [TARGET / "release/fixfn", "bench", "--details", "--frames", frames, scene]
        races[scene.stem] = [WORK / "player.exe", "bench", frames, scene], ours
    for habit in HABITS:
        races[habit] = [WORK / "habits.exe", "60", "1", habit], [WORK / "habits", "60", "1", habit]
    if unknown := set(arguments.names) - set(races):
        parser.error(f"{', '.join(unknown)}: the names are {', '.join(races)}")
    for name in arguments.names or races:
        race(name, *races[name], arguments.runs)


if __name__ == "__main__":
    main()
