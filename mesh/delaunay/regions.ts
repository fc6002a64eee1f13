import { InputError } from "../../base/errors.ts";
import { capitalised, pathOf, type Ring } from "../plan/loops.ts";
import { middleOf } from "../plan/messages.ts";
import type { Piece } from "../plan/pieces.ts";
import { NONE, type Triangulation, triangleOf } from "./triangulation.ts";

/** The rings that enclose the left of a piece (or its right), given those that enclose its other side. */
function ringsAcross(rings: readonly Ring[], piece: Piece, toLeft: boolean): Ring[] {
  let across = [...rings];
  for (const stroke of piece.edge.strokes) {
    const { ring } = stroke;
    const enclosesLeft = (stroke.a === piece.edge.a) === ring.area > 0;
    const enters = enclosesLeft === toLeft;
    if (enters === rings.includes(ring)) {
      const cause = `${capitalised(ring.title)} crosses itself at a corner and turns inside out near ${middleOf(piece)}.`;
      throw new InputError(`${cause} List the points in order around it.`, pathOf(stroke));
    }
    across = enters ? [...across, ring] : across.filter((other) => other !== ring);
  }
  return across;
}

/** The region that owns a face enclosed by these rings, or NONE. */
function ownerOf(rings: readonly Ring[], beside: Piece): number {
  const refuse = (ring: Ring, cause: string, fix: string): InputError =>
    new InputError(`${cause} near ${middleOf(beside)}. ${fix}`, ring.path);
  const outlines = new Map(rings.filter(({ isHole }) => !isHole).map((ring) => [ring.region, ring]));
  const holes = new Map<number, Ring>();
  for (const ring of rings.filter(({ isHole }) => isHole)) {
    const title = capitalised(ring.title);
    const other = holes.get(ring.region);
    if (other) throw refuse(ring, `${title} overlaps ${other.title}`, "Draw them as one hole, or move them apart.");
    if (!outlines.delete(ring.region)) {
      throw refuse(ring, `${title} lies outside its outline`, "Move it inside, or remove it.");
    }
    holes.set(ring.region, ring);
  }
  const [owner, rival] = [...outlines.values()].sort((p, q) => p.region - q.region);
  if (rival) {
    const fix = "Make them share an edge, or list the inner one under the holes of the outer one too.";
    throw refuse(rival, `Regions "${owner.regionName}" and "${rival.regionName}" overlap`, fix);
  }
  return owner ? owner.region : NONE;
}

/** Gives each triangle its region, by working inward from the frame and noting the rings that are crossed. */
export function assignRegions(mesh: Triangulation, pieces: readonly Piece[], rings: readonly Ring[]): void {
  const seen = new Uint8Array(mesh.triangleCount);
  const doors: { side: number; behind: readonly Ring[] }[] = [];
  const filled = new Set<number>();
  const flood = (seed: number, enclosing: readonly Ring[], region: number): void => {
    const waiting = [seed];
    seen[seed] = 1;
    filled.add(region);
    for (let triangle = waiting.pop(); triangle !== undefined; triangle = waiting.pop()) {
      mesh.region[triangle] = region;
      for (let side = 3 * triangle; side < 3 * triangle + 3; side++) {
        const other = mesh.twin[side];
        if (other === NONE || seen[triangleOf(other)]) continue;
        if (mesh.piece[side] === NONE) {
          seen[triangleOf(other)] = 1;
          waiting.push(triangleOf(other));
        } else doors.push({ side: other, behind: enclosing });
      }
    }
  };
  flood(triangleOf(mesh.sideAt[mesh.vertexCount - 1]), [], NONE);
  for (const { side, behind } of doors) {
    if (seen[triangleOf(side)]) continue;
    const piece = pieces[mesh.piece[side]];
    const enclosing = ringsAcross(behind, piece, mesh.start[side] === piece.a.id);
    flood(triangleOf(side), enclosing, ownerOf(enclosing, piece));
  }
  const empty = rings.find(({ region }) => !filled.has(region));
  if (empty) {
    const message = `Region "${empty.regionName}" has no area left. Make its outline larger than its holes.`;
    throw new InputError(message, empty.path);
  }
}
