#!/usr/bin/env python3
"""Writes the five benchmark scenes.

    scenes.py FOLDER [SEED]
"""
import itertools
import math
import random
import sys
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path

Lines = Iterator[str]
dice = random.Random()

FRAME = ["SetTransform D3DTS_PROJECTION { 1.6 0 0 0 0 1.6 0 0 0 0 1.0526 1 0 0 -0.5263 0 }", "Frame",
         "Clear D3DCLEAR_TARGET|D3DCLEAR_ZBUFFER|D3DCLEAR_STENCIL 0xff182028 1 0"]
PROJECTED = "D3DTTFF_COUNT3|D3DTTFF_PROJECTED"
GENERATED = [f"D3DTSS_TCI_CAMERASPACE{name}" for name in ("NORMAL", "POSITION", "REFLECTIONVECTOR")]
OPERATIONS = ["D3DTOP_MODULATE2X", "D3DTOP_ADD", "D3DTOP_ADDSIGNED", "D3DTOP_BLENDTEXTUREALPHA"]
SETUPS = list(itertools.product(["1", *GENERATED], ["D3DTTFF_COUNT2", PROJECTED], OPERATIONS, [0, 1]))


def block(values: Iterable[object]) -> str:
    return "{ " + " ".join(f"{value:.4f}" if isinstance(value, float) else str(value) for value in values) + " }"


def color() -> str:
    return f"0x{dice.getrandbits(32):08x}"


def fractions(count: int) -> list[float]:
    return [dice.uniform(0.2, 0.9) for _ in range(count)]


def render_states(**states: object) -> Lines:
    return (f"SetRenderState D3DRS_{name} {value}" for name, value in states.items())


def stage_states(stage: int, **states: object) -> Lines:
    return (f"SetTextureStageState {stage} D3DTSS_{name} {value}" for name, value in states.items())


def blending() -> Lines:
    return render_states(LIGHTING=0, ZENABLE=0, ALPHABLENDENABLE=1, SRCBLEND="D3DBLEND_SRCALPHA",
                         DESTBLEND="D3DBLEND_INVSRCALPHA")


def texture(name: str, stage: int, side: int, is_cube: bool = False) -> Lines:
    yield f"CreateCubeTexture {name} {side} 1 21" if is_cube else f"CreateTexture {name} {side} {side} 1 21"
    for face in range(6 if is_cube else 1):
        yield f"WriteTexture {name} {face} 0 {block(color() for _ in range(side * side))}"
    yield f"SetTexture {stage} {name}"
    yield from (f"SetSamplerState {stage} D3DSAMP_{kind}FILTER D3DTEXF_LINEAR" for kind in ("MAG", "MIN"))


def dome(name: str, side: int, rest: Callable[[float, float], list[object]]) -> Lines:
    """A grid of positions and normals, each followed by the `rest` of its place in the grid."""
    values: list[object] = []
    for row, column in itertools.product(range(side), repeat=2):
        u, v = column / (side - 1), row / (side - 1)
        x, y = 2 * u - 1, 1 - 2 * v
        length = math.hypot(x, y, 2)
        values += [x, y, (x * x + y * y - 1) / 4, x / length, y / length, -2 / length, *rest(u, v)]
    cells = (at for at in range(side * (side - 1)) if at % side < side - 1)
    indices = (at + step for at in cells for step in (0, 1, side, 1, side + 1, side))
    yield f"CreateVertexBuffer {name}v {block(values)}"
    yield f"CreateIndexBuffer {name}i D3DFMT_INDEX16 {block(indices)}"


def bind(name: str, fvf: str, stride: int) -> list[str]:
    return [f"SetFVF D3DFVF_XYZ|D3DFVF_NORMAL|{fvf}", f"SetStreamSource 0 {name}v 0 {stride}", f"SetIndices {name}i"]


def draw_dome(side: int, scale: float, place: list[float]) -> Lines:
    turn = dice.uniform(0, math.tau)
    cos, sin = scale * math.cos(turn), scale * math.sin(turn)
    yield f"SetTransform D3DTS_WORLD {block([cos, sin, 0, 0, -sin, cos, 0, 0, 0, 0, scale, 0, *place, 1])}"
    yield f"DrawIndexedPrimitive D3DPT_TRIANGLELIST 0 0 {side * side} 0 {2 * (side - 1) ** 2}"


def scatter_dome(side: int) -> Lines:
    return draw_dome(side, 0.05, [dice.uniform(-2.4, 2.4), dice.uniform(-2.4, 2.4), dice.uniform(4, 5)])


def lights(*kinds: str) -> Lines:
    for index, kind in enumerate(kinds):
        values = [*fractions(12), -0.4, 0.5, -1.1, -0.3, 0.4, 1, 20, 1, 0.6, 0.1, 0.04, 0.7, 1.4]
        yield from (f"SetLight {index} D3DLIGHT_{kind} {block(values)}", f"LightEnable {index} TRUE")
    yield from render_states(AMBIENT="0xff404040", NORMALIZENORMALS=1)


def material() -> str:
    return f"SetMaterial {block([*fractions(12), 0.1, 0.05, 0.05, 0.1, 6])}"


def texture_matrix() -> str:
    return f"SetTransform D3DTS_TEXTURE1 {block([*(value - 0.3 for value in fractions(14)), 2, 1])}"


def sprites() -> Lines:
    for index in range(8):
        yield from texture(f"t{index}", 0, 8)
    yield from (*blending(), "SetFVF D3DFVF_XYZRHW|D3DFVF_DIFFUSE|D3DFVF_TEX1", *FRAME)
    for run in range(200):
        yield f"SetTexture 0 t{run % 8}"
        for _ in range(50):
            x, y, tint = dice.randrange(506) - 0.5, dice.randrange(506) - 0.5, color()
            corners = [[x + 6 * u, y + 6 * v, 0, 1, tint, u, v] for u, v in ((0, 0), (1, 0), (1, 1), (0, 1))]
            yield f"DrawPrimitiveUP D3DPT_TRIANGLEFAN 2 28 {block(itertools.chain(*corners))}"


def meshes() -> Lines:
    for index in range(8):
        yield from texture(f"t{index}", 0, 8)
    for side in range(3, 7):
        yield from dome(f"m{side}", side, lambda u, v: [u, v])
    yield from lights("DIRECTIONAL", "POINT")
    yield from (*render_states(FOGENABLE=1, FOGVERTEXMODE="D3DFOG_LINEAR", FOGSTART=3, FOGEND=9), *FRAME)
    for run in range(100):
        side = 3 + run % 4
        yield from (*bind(f"m{side}", "D3DFVF_TEX1", 32), material(), f"SetTexture 0 t{run % 8}")
        for _ in range(20):
            yield from scatter_dome(side)


def among_setups(chosen: list[tuple[str, str, str, int]]) -> Lines:
    yield from (*texture("base", 0, 8), *texture("detail", 1, 8))
    yield from dome("m", 3, lambda u, v: [color(), u, v, u, v, 0.7 + u / 2])
    yield from bind("m", "D3DFVF_DIFFUSE|D3DFVF_TEX2|D3DFVF_TEXCOORDSIZE3(1)", 48)
    yield from (material(), *lights("DIRECTIONAL"), *stage_states(1, ALPHAOP="D3DTOP_SELECTARG2"), *FRAME)
    for source, flags, operation, is_lit in chosen:
        yield from stage_states(1, TEXCOORDINDEX=source, TEXTURETRANSFORMFLAGS=flags, COLOROP=operation)
        yield from (*render_states(LIGHTING=is_lit), texture_matrix(), *scatter_dome(3))


def churn() -> Lines:
    return among_setups(dice.choices(SETUPS, k=2000))


def cold() -> Lines:
    return among_setups(SETUPS)


def fill() -> Lines:
    yield from (*texture("base", 0, 32), *texture("slide", 1, 32), *texture("sky", 2, 9, is_cube=True))
    yield from (*dome("m", 8, lambda u, v: [color(), u, v]), *bind("m", "D3DFVF_DIFFUSE|D3DFVF_TEX1", 36))
    yield from stage_states(1, COLOROP="D3DTOP_MODULATE2X", ALPHAOP="D3DTOP_SELECTARG2", TEXCOORDINDEX=GENERATED[1],
                            TEXTURETRANSFORMFLAGS=PROJECTED)
    yield from stage_states(2, COLOROP="D3DTOP_ADDSIGNED", ALPHAOP="D3DTOP_SELECTARG2", TEXCOORDINDEX=GENERATED[2])
    yield from (texture_matrix(), *blending(), *FRAME)
    for _ in range(8):
        yield from draw_dome(8, 1, [0, 0, 1.2])


def write_all(folder: Path, seed: int) -> list[Path]:
    folder.mkdir(parents=True, exist_ok=True)
    paths = []
    for calls in (sprites, meshes, churn, fill, cold):
        dice.seed(seed)
        paths.append(folder / f"{calls.__name__}.scene")
        lines = ["Scene 1", "Target 512 512", *render_states(CULLMODE="D3DCULL_NONE"), *calls(), ""]
        paths[-1].write_text("\n".join(lines))
    return paths


if __name__ == "__main__":
    if len(sys.argv) not in (2, 3):
        sys.exit(__doc__)
    write_all(Path(sys.argv[1]), int(sys.argv[2]) if len(sys.argv) == 3 else 1)
