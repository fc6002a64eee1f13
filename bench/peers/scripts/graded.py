"""Meshes graded geometrically toward the singular corners, in units of the disk's radius or the pore's length.

    python graded.py JOB    writes the job's mesh to its `file`, for FreeFEM
"""

import json
import sys

import numpy as np

WIDE, NARROW = 0.06, 0.012


def strip(inner, outer):
    """The quadrilaterals between two chains of vertices."""
    return list(zip(inner, outer, outer[1:], inner[1:]))


def scaled(points, chain, centre, factor):
    """Adds a copy of a chain of vertices, scaled about a centre, and returns it."""
    points += [centre + factor * (points[k] - centre) for k in chain]
    return list(range(len(points) - len(chain), len(points)))


def fan(points, corner, chain, ratio, layers):
    """Fills the polygon between a corner and a chain around it with ever smaller layers."""
    cells = []
    for _ in range(layers):
        inner = scaled(points, chain, points[corner], ratio)
        cells += strip(inner, chain)
        chain = inner
    return cells + [(corner, *chain[k : k + 3]) for k in range(0, len(chain) - 1, 2)]


def disk(sectors, ratio, layers, reach, shells, **_):
    """Layers toward the rim, and shells out to `reach`, where the field is that of a point source."""
    on_axis = max(1, round(0.27 * sectors))
    angles = np.linspace(0, np.pi / 2, sectors - on_axis + 1)
    points = [complex(2 * round(np.cos(t), 15), 1.2 * np.sin(t)) for t in angles]
    arc = list(range(len(points)))
    points += [1.2j * k / on_axis for k in reversed(range(on_axis))] + [1 + 0j]
    cells = fan(points, sectors + 1, list(range(sectors + 1)), ratio, layers)
    for _ in range(shells):
        outer = scaled(points, arc, 0, reach ** (1 / shells))
        cells += strip(arc, outer)
        arc = outer
    return points, cells


def pore(ratio, layers, **_):
    """Shape A: a block of layers around each of the five inner corners, and long elements between."""
    points, cells, known = [], [], {}

    def chain(*places):
        for place in places:
            if place not in known:
                known[place] = len(points)
                points.append(complex(place[0] / 6 + place[1], place[2]))
        return [known[place] for place in places]

    def across(step, shift, wide):
        return [(step, shift, y) for y in (0, NARROW, WIDE)[: 3 if wide else 2]]

    before = across(0, 0, True)
    for step in range(1, 6):
        side = -1 if step % 2 else 1
        wide, narrow = across(step, side * 0.04, True), across(step, -side * 0.015, False)
        first, last = (wide, narrow) if step % 2 else (narrow, wide)
        cells += strip(chain(*before), chain(*first))
        around = chain(*narrow[::-1], (step, 0, 0), *wide, (step, 0, WIDE))
        cells += fan(points, chain((step, 0, NARROW))[0], around, ratio, layers)
        before = last
    return points, cells + strip(chain(*before), chain(*across(6, 0, False)))


def graded_mesh(job):
    """Triangles, unless the job asks for quadrilaterals, which need an even number of sectors."""
    points, cells = {"disk": disk, "pore": pore}[job["shape"]](**job)
    if job.get("cell") == "quadrilateral":
        cells = [(a, b, d, c) for a, b, c, d in cells]
    else:
        cells = [(cell[0], *cell[k : k + 2]) for cell in cells for k in range(1, len(cell) - 1)]
    return np.array(points).view(float).reshape(-1, 2), np.array(cells)


def on_electrode(shape, x, y):
    """For points of the boundary other than its corners."""
    return (y == 0) & (x < 1) if shape == "disk" else (y > 1e-9) & (x > 1e-9) & (x < 1 - 1e-9)


def write_for_freefem(job):
    """Edges are labelled 1 on the electrode, 2 at x = 0 and 3 elsewhere."""
    points, triangles = graded_mesh(job)
    flipped = np.linalg.det(points[triangles[:, 1:]] - points[triangles[:, :1]]) < 0
    triangles[flipped] = triangles[flipped, ::-1]
    sides = {(t[k - 1], t[k]) for t in triangles for k in range(3)}
    edges = sorted((a, b) for a, b in sides if (b, a) not in sides)
    lines = [(len(points), len(triangles), len(edges)), *((x, y, 0) for x, y in points), *((*t + 1, 0) for t in triangles)]
    for a, b in edges:
        x, y = (points[a] + points[b]) / 2
        lines.append((a + 1, b + 1, 1 if on_electrode(job["shape"], x, y) else 2 if x == 0 else 3))
    with open(job["file"], "w") as file:
        file.writelines(" ".join(map(str, line)) + "\n" for line in lines)


if __name__ == "__main__":
    write_for_freefem(json.loads(sys.argv[1]))
