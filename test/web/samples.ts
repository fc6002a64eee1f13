import { dxf, line } from "../io/drawing/shapes.ts";

/** A slab 4 long and 1 high, whose ends have awkward names. */
export const MESH = `$MeshFormat\n2.2 0 8\n$EndMeshFormat
$PhysicalNames\n2\n1 1 "<script>alert(1)</script>"\n1 2 "=1+1"\n$EndPhysicalNames
$Nodes\n4\n1 0 0 0\n2 4 0 0\n3 4 1 0\n4 0 1 0\n$EndNodes
$Elements\n4\n1 1 2 1 1 4 1\n2 1 2 2 2 2 3\n3 2 2 3 1 1 2 3\n4 2 2 3 1 1 3 4\n$EndElements\n`;

/** 4 Ω of bath, and then 1 m² of electrode with a resistance and a capacitance side by side. */
export const SLAB = `title: <img src=x>
parameters: { Rct: 2 ohm m2, C: 3 mF/m2 }
geometry: { file: meshes/slab.msh }
materials: { "*": { conductivity: 1 } }
electrodes:
  <script>alert(1)</script>: { potential: 1 V, kinetics: { law: linear, resistance: Rct }, capacitance: C }
  =1+1: { potential: 0 V }
`;

export const STUDY = "study: { type: impedance, electrode: <script>alert(1)</script>, frequencies: [1, 10] }";

/** Of a slab with C = 1 mF/m², whose bath and electrode have these resistances. */
export function spectrumOf(bath: number, resistance: number): string {
  const rows = [1, 3, 10, 30, 100, 300, 1000].map((frequency) => {
    const wt = 2 * Math.PI * frequency * resistance * 1e-3;
    return [frequency, bath + resistance / (1 + wt * wt), (resistance * wt) / (1 + wt * wt)].join(";");
  });
  return ["freq/Hz;Re(Z)/Ohm;-Im(Z)/Ohm", ...rows].join("\r\n");
}

/** Of the slab with Rct = 10 Ω m². */
export const SPECTRUM = spectrumOf(4, 10);

/** A bar 1 m by 1 m in section, whose current is 1 V × kappa / L. */
export const BAR = `title: Bar
parameters:
  L: { value: 4 m, min: 1 m, max: 10 m }
  kappa: 1 S/m
geometry:
  regions:
    bath:
      outline: [[0, 0], [L, 0], { to: [L, 1], name: right }, [0, 1], { to: [0, 0], name: left }]
materials:
  bath: { conductivity: kappa }
electrodes:
  left: { potential: 1 V }
  right: { potential: 0 V }
`;

/** The same bar with L = 4 m as a drawing. Its lid stops short by `gap`, and its electrodes are named last. */
export function barDrawing(gap = 0, ...others: string[]): string {
  const walls = [line([0, 0], [4, 0], "floor"), line([0, 1], [4 - gap, 1], "lid")];
  return dxf([...walls, line([4, 0], [4, 1], "cathode"), line([0, 0], [0, 1], "anode"), ...others]);
}
