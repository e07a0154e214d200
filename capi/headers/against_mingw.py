#!/usr/bin/env python3
"""Holds our headers against MinGW's: all that those declare must be in ours, with the same value, type, place or slot.

Each fact is a constant expression. A compiler writes its value into assembly text, so that nothing has to run.
"""
import re
import shutil
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

OURS = f"-I{Path(__file__).resolve().parents[1] / 'include'}"
X64, X86 = "x86_64-w64-mingw32-gcc", "i686-w64-mingw32-gcc"

# Macros that are no number, and Direct3D 8's tokens, which MinGW's d3d9.h half declares.
NOT_NUMBERS = r"_+(WINE_)?D3D|COM_|INTERFACE|\w+_DEFINED|D3DSINCOSCONST|D3DDECL_END"
SKIPPED = {9: re.compile(NOT_NUMBERS + "|D3DVSD_"), 8: re.compile(NOT_NUMBERS)}

PRELUDE = """
#include <stddef.h>
#ifdef _WIN32
#include <windows.h>
#include <objbase.h>
#undef DEFINE_GUID
#define DEFINE_GUID(name, a, b, c, ...) static const GUID name = {a, b, c, {__VA_ARGS__}}
#endif
#define MEMBER(type, name) (((type *)0)->name)
#define HAS_TYPE(value, ...) __builtin_types_compatible_p(__typeof__(value), __VA_ARGS__)
/* A pointer to a virtual method begins with its place in the table, plus one. */
#define SLOT(method) ({ auto pointer = &method; size_t at; __builtin_memcpy(&at, &pointer, sizeof at); at; })
#define FACT(...) __asm__ volatile("# fact %c0" : : "i"((int)(__VA_ARGS__)));
"""


def compile_text(command: list[str], source: str) -> str:
    result = subprocess.run([*command, "-o-", "-"], input=source, text=True, capture_output=True)
    if result.returncode:
        sys.exit("\n".join([f"error: {' '.join(command)} fails:", *re.findall(".*error.*", result.stderr)[:30]]))
    return result.stdout


def mingw_declarations(version: int, *options: str) -> str:
    """The preprocessed text of MinGW's three headers, with their macros and without what they include."""
    text = compile_text([X64, "-xc", "-E", "-dD", *options], f"{PRELUDE}#include <d3d{version}.h>")
    parts = re.split(r'^# \d+ "(.*)".*$', text, flags=re.M)
    own = (part for file, part in zip(parts[1::2], parts[2::2]) if Path(file).name.startswith("d3d"))
    return "".join(own).replace("WINBOOL", "BOOL")


def macro_facts(text: str, version: int) -> Iterator[str]:
    for name, parentheses, parameters in re.findall(r"^#define (\w+)(\((.*?)\))?", text, re.M):
        count = len(re.findall(r"\w+", parameters))
        if name.startswith("IDirect3D"):
            yield f"sizeof(({name}(({name.split('_')[0]} *)0{', 0' * (count - 1)}), 0))"
        elif not SKIPPED[version].match(name):
            arguments = ["0.25f", "0.5f", "0.75f", "1.f"] if name == "D3DCOLOR_COLORVALUE" else ["3", "5", "6", "7"]
            yield f"{name}({', '.join(arguments[:count])})" if parentheses else name


def enumerations(text: str) -> dict[str, list[str]]:
    found = re.findall(r"typedef enum \w*\s*{(.*?)} (\w+);", text, re.S)
    return {name: re.findall(r"\b(?<![=<] )(D3D\w+)(?<!_FORCE_DWORD)\b", body) for body, name in found}


def type_facts(text: str, with_ex: str) -> Iterator[str]:
    """Direct3D 9Ex is left out, but for the members that it adds to older enumerations."""
    members = enumerations(with_ex)
    for name in enumerations(text):
        yield from (f"sizeof({name})", *members[name])
    for tag, body, name in re.findall(r"typedef struct (\w*D3D\w+)\s*{(.*?)} (D3D\w+)", text, re.S):
        yield from (f"sizeof({name})", f"_Alignof({name})", f"HAS_TYPE({name}, struct {tag})")
        for kind, declarators in re.findall(r"(\w+)\b([^;{}]+);", body):
            for star, member, extent in re.findall(r"(\*?)\s*(\w+)\s*((?:\[.*?])*)", declarators):
                yield from (f"offsetof({name}, {member})", f"HAS_TYPE(MEMBER({name}, {member}), {kind} {star}{extent})")
    for name, pointers in re.findall(r"typedef struct (\w+) (\*.*);", text):
        yield from (f"HAS_TYPE({pointer}, {name} *)" for pointer in re.findall(r"\w+", pointers))
    for name in re.findall(r"GUID (IID_\w+)", text):
        yield from (f"{name}.{part}" for part in ["Data1", "Data2", "Data3", *(f"Data4[{i}]" for i in range(8))])
    for result, name, parameters in re.findall(r"^(\w+[ *]+)\s*((?:D3DPERF_|Direct3DCreate)\w+)(\(.*\));", text, re.M):
        yield f"HAS_TYPE(&{name}, {result} (WINAPI *){parameters})"


def interfaces(text: str) -> Iterator[tuple[str, list[tuple[str, str, str]]]]:
    """Each interface, with the result, name and parameters of each of its methods."""
    for name, body in re.findall(r"struct (\w+)Vtbl\s*{(.*?)};", text, re.S):
        body = " ".join(body.replace("const IID *const", "REFIID").replace("const GUID *const", "REFGUID").split())
        yield name, re.findall(r"(\w+) \( ?\* ?(\w+) ?\) ?(\(.*?\)) ?;", body)


def method_facts(text: str) -> Iterator[str]:
    for name, methods in interfaces(text):
        yield f"sizeof({name}Vtbl)"
        for result, method, parameters in methods:
            yield f"offsetof({name}Vtbl, {method})"
            yield f"HAS_TYPE(MEMBER({name}Vtbl, {method}), {result} (WINAPI *){parameters})"


def evaluate(command: list[str], version: int, facts: list[str]) -> list[str]:
    body = "\n".join(f"FACT({fact})" for fact in facts)
    source = f"{PRELUDE}#include <d3d{version}.h>\nvoid facts(void) {{\n{body}\n}}"
    values = re.findall(r"# fact (\S+)", compile_text([*command, "-S", "-O1", "-w", "-fno-pic"], source))
    assert len(values) == len(facts)
    return values


def compare(version: int) -> Iterator[bool]:
    text = mingw_declarations(version, "-DD3D_DISABLE_9EX")
    code = re.sub(r"^#.*", "", text, flags=re.M)
    in_c = [*macro_facts(text, version), *type_facts(code, mingw_declarations(version)), *method_facts(code)]
    in_cpp = [f"SLOT({name}::{method})" for name, methods in interfaces(code) for _, method, _ in methods]
    assert len(in_c) > 2000 and len(in_cpp) > 200, "MinGW's headers were not understood"
    runs = [(X64, "gcc", "-xc", in_c), (X64, "gcc", "-xc++", in_cpp), (X64, X64, "-xc", in_c)]
    if shutil.which(X86):
        runs.append((X86, X86, "-xc", in_c))
    for reference, compiler, language, facts in runs:
        expected = evaluate([reference, language], version, facts)
        for fact, theirs, ours in zip(facts, expected, evaluate([compiler, language, OURS], version, facts)):
            # A type that fails to match in both was misread.
            agrees = ours == theirs and (ours == "1" or not fact.startswith("HAS_TYPE"))
            if not agrees:
                print(f"d3d{version}.h, {compiler}: {fact} is {ours}, and {theirs} in MinGW")
            yield agrees


if __name__ == "__main__":
    results = [*compare(9), *compare(8)]
    print(f"headers: {sum(results)} passed, {results.count(False)} failed")
    sys.exit(not all(results))
