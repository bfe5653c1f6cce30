import { alphaDivergence, type Domain, powerDivergence } from "harmonav/distances";

interface Entry {
  title: string;
  formula: string;
  distance: Parameters<Domain["distanceTo"]>[1];
  sparse?: boolean;
  /** Paths climb these, rather than descend. */
  peaksAtTarget?: boolean;
}

const entries = {
  kl: { title: "Kullback-Leibler", formula: "f(x) = −ln x", distance: "kl" },
  "kl-sparse": { title: "Kullback-Leibler, sparse", formula: "drops the least of P", distance: "kl", sparse: true },
  tv: { title: "Total variation", formula: "f(x) = |1 − x|", distance: "tv" },
  chi2: { title: "χ²", formula: "f(x) = (1 − x)²", distance: "chi2" },
  hellinger: { title: "Hellinger", formula: "f(x) = (√x − 1)²", distance: "hellinger" },
  alpha: { title: "α-divergence, α = ½", formula: "f(x) = 16/3 · (1 − x^¾)", distance: alphaDivergence(0.5) },
  power: { title: "Power, p = 3", formula: "f(x) = |1 − x|³", distance: powerDivergence(3) },
  green: { title: "Green, Dirichlet", formula: "0 on the walls", distance: "green", peaksAtTarget: true },
  neumann: { title: "Green, Neumann", formula: "no flow through walls", distance: "neumann", peaksAtTarget: true },
  "heat-dirichlet": {
    title: "Heat, Dirichlet",
    formula: "cold walls",
    distance: "heat-dirichlet",
    peaksAtTarget: true,
  },
  "heat-neumann": { title: "Heat, Neumann", formula: "insulated walls", distance: "heat-neumann", peaksAtTarget: true },
  resistance: { title: "Resistance", formula: "from L⁺", distance: "resistance" },
  biharmonic: { title: "Biharmonic", formula: "from (L²)⁺", distance: "biharmonic" },
} satisfies Record<string, Entry>;

export type DistanceKey = keyof typeof entries;
export const DISTANCES: Record<DistanceKey, Entry> = entries;
