#!/usr/bin/env python3
"""Runs clang-tidy on the sources in build/compile_commands.json.

Nearly all of clang-tidy's time goes on library headers, again for every source file. So this
script joins many sources into one unit. Files whose private names clash move to a later unit.
"""

import argparse
import json
import os
import re
import shlex
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
FILES_PER_UNIT = 40
# Highway would compile each kernel again for every instruction set.
ONE_SIMD_TARGET = ["-DHWY_COMPILE_ONLY_STATIC", "-march=haswell", "-maes"]
NO_CHECKS = "--checks=-*,misc-unused-alias-decls"  # clang-tidy refuses to run with none.

Sources = dict[Path, list[str]]  # Each with the compiler options that change its meaning.


def read_sources(build: Path, wanted: list[Path]) -> Sources:
    sources: Sources = {}
    for entry in json.loads((build / "compile_commands.json").read_text()):
        file = Path(entry["file"]).resolve()
        if file.is_relative_to(build) or not any(map(file.is_relative_to, wanted)):
            continue
        words = shlex.split(entry["command"].replace(" -isystem ", " -isystem"))
        sources[file] = [w for w in words if w.startswith(("-D", "-I", "-isystem", "-std="))]
    return dict(sorted(sources.items()))


def clang_tidy(unit: Sources, *arguments: str) -> tuple[bool, str]:
    options = list(dict.fromkeys(option for options in unit.values() for option in options))
    if os.uname().machine == "x86_64":
        options += ONE_SIMD_TARGET
    with tempfile.NamedTemporaryFile("w", suffix=next(iter(unit)).suffix) as joined:
        joined.writelines(f'#include "{file}"  // NOLINT(*-suspicious-include)\n' for file in unit)
        joined.flush()
        result = subprocess.run(
            ["clang-tidy", "--quiet", f"--config-file={ROOT / '.clang-tidy'}", *arguments,
             joined.name, "--", "-w", "-ferror-limit=0", *options],
            capture_output=True, text=True, check=False)
    return result.returncode == 0, result.stdout or result.stderr


def clashing_files(unit: Sources) -> set[Path]:
    """The files that do not compile after the others. Some file always stays."""
    compiles, output = clang_tidy(unit, NO_CHECKS)
    if compiles:
        return set()
    places = re.findall(r"^(/.+?):\d+:\d+: (?:error|note: in instantiation)", output, re.MULTILINE)
    blamed = {Path(place) for place in places}.intersection(unit)
    files = list(unit)
    return blamed if 0 < len(blamed) < len(files) else set(files[len(files) // 2:])


def check(unit: Sources) -> bool:
    postponed: Sources = {}
    while len(unit) > 1 and (clashing := clashing_files(unit)):
        postponed |= {file: unit.pop(file) for file in sorted(clashing)}
    clean, output = clang_tidy(unit)
    print(f"{len(unit)} files from {next(iter(unit)).relative_to(ROOT)} on:",
          "clean" if clean else "\n" + output, flush=True)
    return (not postponed or check(postponed)) and clean


def split_into_units(sources: Sources) -> list[Sources]:
    groups: dict[tuple[str, ...], list[Path]] = {}
    for file in sources:
        groups.setdefault((file.suffix, file.relative_to(ROOT).parts[0]), []).append(file)
    units = []
    for files in groups.values():
        count = -(-len(files) // FILES_PER_UNIT)
        for i in range(count):
            part = files[len(files) * i // count:len(files) * (i + 1) // count]
            units.append({file: sources[file] for file in part})
    return sorted(units, key=len, reverse=True)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("paths", nargs="*", type=Path, default=[ROOT], help="files or folders")
    parser.add_argument("-j", type=int, default=os.cpu_count(), help="units checked at once")
    arguments = parser.parse_args()
    sources = read_sources((ROOT / "build").resolve(), [path.resolve() for path in arguments.paths])
    if not sources:
        parser.error("the build has no source file there")
    with ThreadPoolExecutor(arguments.j) as pool:
        return 0 if all(list(pool.map(check, split_into_units(sources)))) else 1


if __name__ == "__main__":
    sys.exit(main())
