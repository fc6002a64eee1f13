import { type RowBuffer, type SymmetricMatrix, transposeRows } from "./matrix.ts";

const RED = -1;

/** True for a matrix about as sparse as the five-point one, half of whose unknowns have no neighbour among them. */
export function isFivePoint({ start, diagonal }: SymmetricMatrix): boolean {
  return start[diagonal.length] <= 2.1 * diagonal.length;
}

/** Numbers the black unknowns. An unknown is red unless one before it among its neighbours is. */
function colour({ start, column, diagonal }: SymmetricMatrix): { place: Int32Array; size: number } {
  const place = new Int32Array(diagonal.length);
  let size = 0;
  for (let i = 0; i < place.length; i++) {
    let k = start[i];
    while (k < start[i + 1] && place[column[k]] !== RED) k++;
    place[i] = k < start[i + 1] ? size++ : RED;
  }
  return { place, size };
}

function complement(matrix: SymmetricMatrix, place: Int32Array, size: number, room: RowBuffer): SymmetricMatrix {
  const { start, column, value } = transposeRows(matrix, place.length, room, true);
  let most = 0;
  for (let i = 0; i < place.length; i++) most += (start[i + 1] - start[i]) ** (place[i] === RED ? 2 : 1);
  const reduced = {
    start: new Int32Array(size + 1),
    column: new Int32Array(most),
    value: new Float64Array(most),
    diagonal: new Float64Array(size),
  };
  const { column: outColumn, value: outValue } = reduced;
  const slot = new Int32Array(size).fill(-1);
  for (let i = 0, used = 0; i < place.length; i++) {
    const row = place[i];
    if (row === RED) continue;
    const base = used;
    let own = matrix.diagonal[i];
    for (let k = start[i], end = start[i + 1]; k < end; k++) {
      const j = column[k];
      // A black neighbour gives its own entry; a red one passes on all of its row.
      const red = place[j] === RED;
      const factor = red ? -value[k] / matrix.diagonal[j] : 1;
      for (let m = red ? start[j] : k, last = red ? start[j + 1] : k + 1; m < last; m++) {
        const to = place[column[m]];
        if (to > row) continue;
        if (to === row) own += factor * value[m];
        else if (slot[to] >= base) outValue[slot[to]] += factor * value[m];
        else {
          slot[to] = used;
          outColumn[used] = to;
          outValue[used++] = factor * value[m];
        }
      }
    }
    reduced.diagonal[row] = own;
    reduced.start[row + 1] = used;
  }
  return reduced;
}

/** Eliminates every other unknown exactly. On a grid that does the work of multigrid's dearest level at no cost to a cycle. */
export class RedBlack {
  readonly reduced: SymmetricMatrix;
  private readonly place: Int32Array;
  private readonly black: Float64Array;

  constructor(
    private readonly matrix: SymmetricMatrix,
    room: RowBuffer,
  ) {
    const { place, size } = colour(matrix);
    this.place = place;
    this.reduced = complement(matrix, place, size, room);
    this.black = new Float64Array(size);
  }

  /** The load on the black unknowns, in an array that `expand` takes back as their solution. */
  condense(b: Float64Array): Float64Array {
    const { place, black } = this;
    const { start, column, value, diagonal } = this.matrix;
    for (let i = 0; i < b.length; i++) {
      if (place[i] !== RED) black[place[i]] = b[i];
      for (let k = start[i]; k < start[i + 1]; k++) {
        const j = column[k];
        if (place[i] === RED) black[place[j]] -= (value[k] * b[i]) / diagonal[i];
        else if (place[j] === RED) black[place[i]] -= (value[k] * b[j]) / diagonal[j];
      }
    }
    return black;
  }

  /** Turns the load into the solution. */
  expand(b: Float64Array): void {
    const { place, black } = this;
    const { start, column, value, diagonal } = this.matrix;
    for (let i = b.length - 1; i >= 0; i--) {
      for (let k = start[i]; k < start[i + 1]; k++) {
        const j = column[k];
        if (place[i] === RED) b[i] -= value[k] * black[place[j]];
        else if (place[j] === RED) b[j] -= value[k] * black[place[i]];
      }
      b[i] = place[i] === RED ? b[i] / diagonal[i] : black[place[i]];
    }
  }
}
