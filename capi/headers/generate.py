#!/usr/bin/env python3
"""Writes the two headers that are derived. With --check, it fails if they are stale.

include/fixfn/constants.h comes from src/sdk and constants.txt; include/fixfn/calls.h from the interfaces' methods.
"""
import itertools
import re
import sys
import textwrap
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path

HERE = Path(__file__).resolve().parent
INCLUDE = HERE.parent / "include"
VERSIONS = (9, 8)
RESULTS = ("D3DERR_", "D3DOK_", "S_")

Constants = dict[str, int]


@dataclass
class Group:
    """The constants of one prefix: an enumeration if it has a type, else macros."""

    prefix: str
    type: str | None
    versions: tuple[int, ...]
    members: dict[int, Constants] = field(default_factory=lambda: {version: {} for version in VERSIONS})


def number(text: str) -> int:
    four_characters = re.search(r"""['"](\w{4})['"]""", text)
    return int.from_bytes(four_characters[1].encode(), "little") if four_characters else int(text, 0)


def read_sdk() -> dict[int, Constants]:
    sdk: dict[int, Constants] = {}
    for version in VERSIONS:
        source = re.sub("//.*", "", (HERE.parents[1] / f"src/sdk/d3d{version}.rs").read_text())
        entries = re.findall(r"(D3D\w+)(?: =\s([^,]+))?,", source.split("sdk_constants! {")[1].split("}")[0])
        sdk[version] = {name: number(value) if value else sdk[9][name] for name, value in entries}
    return sdk


def split_version(line: str) -> tuple[tuple[int, ...], list[str]]:
    first, *rest = line.split()
    return ((int(first[0]),), rest) if first.endswith(":") else (VERSIONS, [first, *rest])


def read_group(heading: str, lines: list[str], known: Constants) -> Group:
    versions, (kind, *words) = split_version(heading)
    shift = int(words.pop()[2:]) if words[-1].startswith("<<") else 0
    group = Group(words[-1], words[0] if kind == "enum" else None, versions)
    value = 1 if kind == "bits" else 0
    for line_versions, entries in map(split_version, lines):
        for entry in entries:
            name, _, given = (group.prefix + entry).partition("=")
            if given and name in known:
                sys.exit(f"error: src/sdk gives {name} its value; drop '={given}' from constants.txt")
            value = number(given) if given else known.get(name, value)
            for version in set(versions) & set(line_versions):
                group.members[version][name] = value << shift
            value = value * 2 if kind == "bits" else value + 1
    return group


def read_groups() -> list[Group]:
    sdk = read_sdk()
    known = sdk[8] | sdk[9]
    blocks = re.findall(r"^\w.*(?:\n .*)*", (HERE / "constants.txt").read_text(), re.M)
    groups = [read_group(heading, lines, known) for heading, *lines in map(str.splitlines, blocks)]
    for version, constants in sdk.items():
        for name, value in constants.items():
            fitting = [group for group in groups if version in group.versions and name.startswith(group.prefix)]
            max(fitting, key=lambda group: len(group.prefix)).members[version][name] = value
    return groups


def only_in(versions: tuple[int, ...], lines: Iterable[str]) -> list[str]:
    body = list(lines)
    return [f"#if FIXFN_D3D == {versions[0]}", *body, "#endif"] if body and len(versions) == 1 else body


def literal(name: str, value: int) -> str:
    if name.startswith(RESULTS):
        return f"((HRESULT){value:#x})"
    return str(value) if value <= 256 else hex(value)


def write_members(group: Group, members: Constants) -> list[str]:
    if group.type is None:
        return [f"#define {name} {literal(name, value)}" for name, value in members.items()]
    entries = " ".join(f"{name}={literal(name, members[name])}," for name in sorted(members, key=members.__getitem__))
    return ["    " + line.replace("=", " = ") for line in textwrap.wrap(entries, 104)]


def write_group(group: Group) -> Iterator[str]:
    first, last = group.members[group.versions[0]], group.members[group.versions[-1]]
    common = {name: value for name, value in first.items() if last.get(name) == value}
    if group.type:
        yield f"typedef enum _{group.type} {{"
    yield from write_members(group, common)
    for version in group.versions:
        own = {name: value for name, value in group.members[version].items() if name not in common}
        yield from only_in((version,), write_members(group, own))
    if group.type:
        yield f"    {group.prefix}FORCE_DWORD = 0x7fffffff\n}} {group.type};"


def write_calls(version: int) -> Iterator[str]:
    """The macros through which C calls a method, which the preprocessor cannot make itself."""
    source = "".join((INCLUDE / name).read_text() for name in ("fixfn/com.h", f"d3d{version}.h")).replace("\\\n", "")
    shared: dict[str, str] = dict(re.findall(r"#define (FIXFN_\w+_METHODS) (.*)", source))
    for interface, body in re.findall(r"^DECLARE_INTERFACE_\((\w+), \w+\) {(.*?)};", source, re.M | re.S):
        while "FIXFN_" in body:
            body = re.sub(r"FIXFN_\w+", lambda name: shared[name[0]], body)
        for method, has_arguments in re.findall(r"(\w+)\)\(THIS(_?)", body):
            if has_arguments:
                yield f"#define {interface}_{method}(p, ...) FIXFN_CALL(p, {method}, __VA_ARGS__)"
            else:
                yield f"#define {interface}_{method}(p) FIXFN_CALL0(p, {method})"


def main() -> None:
    headers = {
        "constants": [[*only_in(group.versions, write_group(group)), ""] for group in read_groups()],
        "calls": [only_in((version,), write_calls(version)) for version in VERSIONS],
    }
    for name, parts in headers.items():
        path = INCLUDE / f"fixfn/{name}.h"
        lines = ["/* Written by capi/headers/generate.py. */", "#pragma once", "", *itertools.chain(*parts)]
        text = "\n".join(lines).rstrip() + "\n"
        if "--check" not in sys.argv:
            path.write_text(text)
        elif path.read_text() != text:
            sys.exit(f"error: {path} is stale; run {__file__}")


if __name__ == "__main__":
    main()
