import type { Cursor } from "./cursor.ts";
import { Block, checkElementCount, mergeCopies, type Shape, shapeOf } from "./elements.ts";
import type { Nodes } from "./nodes.ts";

/** `$Nodes` or `$ParametricNodes` of MSH 2. */
export function readNodes2(cursor: Cursor, nodes: Nodes, parametric: boolean): void {
  const count = cursor.textCount();
  nodes.reserve(count);
  cursor.startData();
  for (let i = 0; i < count; i++) {
    nodes.readPosition(nodes.add(cursor.integer()));
    if (!parametric) continue;
    const dimension = cursor.integer();
    cursor.integer();
    for (let k = 0; k < dimension % 3; k++) cursor.real();
  }
}

/** `$Elements` of MSH 2. As text each element states its type; in binary a run of them shares one header. */
export function readElements2(cursor: Cursor, nodes: Nodes): Block[] {
  const count = checkElementCount(cursor.textCount(), cursor);
  cursor.startData();
  const byShape = new Map<Shape, Map<number, Block>>();
  const readElement = (shape: Shape, tags: number): void => {
    const group = tags > 0 ? Math.abs(cursor.integer()) : 0;
    for (let k = 1; k < tags; k++) cursor.integer();
    let byGroup = byShape.get(shape);
    if (!byGroup) {
      byGroup = new Map();
      byShape.set(shape, byGroup);
    }
    let block = byGroup.get(group);
    if (!block) {
      block = new Block(shape, group === 0 ? [] : [group]);
      byGroup.set(group, block);
    }
    for (let k = 0; k < shape.nodes; k++) block.push(nodes.indexOf(cursor.integer()));
  };
  for (let done = 0; done < count; ) {
    if (!cursor.binary) cursor.integer();
    const shape = shapeOf(cursor.integer(), cursor);
    const run = cursor.binary ? cursor.integer() : 1;
    const tags = cursor.integer();
    if (run < 0 || run > count - done)
      cursor.fail("There are more elements than $Elements declares. Save the mesh again.");
    for (let i = 0; i < run; i++) {
      if (cursor.binary) cursor.integer();
      readElement(shape, tags);
    }
    done += run;
  }
  return [...byShape.values()].flatMap((byGroup) => mergeCopies([...byGroup.values()]));
}
