/** In mol/m³, to five digits: the drop from entrance to tip at J = 0, and c0 − c at the entrance, tip and far end. */
export const DROPS = {
  perpendicular: { drop: 0.0068523, 0: [0.0052914, 0.012144, 0.0049546], 600: [0.57442, 0.58127, 1.1432] },
  narrow: { drop: 0.063289, 0: [0.0062191, 0.069508, 0.0049625], 600: [0.57624, 0.63953, 1.145] },
  "narrow and short": { drop: 0.00068529, 0: [0.0024085, 0.0030938, 0.0027065], 600: [0.57243, 0.57312, 1.1428] },
  parallel: { drop: 0.009175, 0: [0.0036604, 0.012835, 0.0039499], 600: [0.28777, 0.29695, 1.1422] },
} as const;
