export type Point = [number, number];
/** Text in the formula language, a number, or "auto" where the value can be derived from `exact`. */
export type Formula = string | number;
export type Circle = { center: Point; radius: number };
export type Shape = { polygon: Point[] } | { circle: Circle };
export type Condition = { dirichlet: Formula } | { neumann: Formula } | { robin: { alpha: Formula; g: Formula } };

export interface Study {
  line?: {
    system?: boolean;
    bounds?: boolean;
    contrast?: boolean;
    energy?: boolean;
    nudges?: { at: number; by: number }[];
    quotients?: { function?: Formula; at?: number; step?: number };
    inf_sup?: boolean;
  };
  levels?: number;
  errors?: boolean;
  spectrum?: boolean;
  prediction?: boolean;
  cea?: boolean;
  conditioning?: boolean;
  poincare?: boolean;
  modes?: boolean;
  characteristics?: boolean;
  sweep?: { parameter: string; from: number; to: number; steps?: number };
  adapt?: { max_unknowns: number; steps?: number; bulk?: number };
  estimate?: boolean;
  quality?: boolean;
  flux?: boolean;
  /** The ends of a line along which to give u_h. */
  cut?: [Point, Point];
  /** The linear u of a patch test. */
  patch?: Formula;
}

export interface SceneBase {
  version: 1;
  parameters?: Record<string, number>;
  exact?: Formula;
  study?: Study;
  /** How the page shows the scene. It changes no result. */
  view?: Record<string, unknown>;
}

export interface PlaneScene extends SceneBase {
  lab: "plane";
  domain?: { outer: Shape; holes?: Shape[] };
  equation?: {
    sign?: "-" | "+";
    A?: Formula | [[Formula, Formula], [Formula, Formula]];
    b?: [Formula, Formula];
    c?: Formula;
    f?: Formula;
  };
  boundary?: ({ on: string } & Condition)[];
  mesh?: {
    size?: number;
    grid?: [number, number];
    stagger?: boolean;
    points?: Point[];
    triangles?: [number, number, number][];
    names?: Record<string, [number, number][]>;
    moved?: { vertex: number; to: Point }[];
    brush?: Circle[];
    refine?: number;
  };
  element?: "P1" | "P2" | "P3" | "CR";
  edges?: "curved" | "straight";
  edge_node?: number;
  quadrature?: "auto" | "vertices" | "barycentre" | "midpoints";
  probes?: Point[];
}

export interface IntervalScene extends SceneBase {
  interval?: [number, number];
  equation?: { sign?: "-" | "+"; k?: Formula; b?: Formula; c?: Formula; f?: Formula };
  left?: Condition;
  right?: Condition;
  mesh?: { cells?: number; points?: number[]; refine?: number };
  probes?: number[];
}

export interface LineScene extends IntervalScene {
  lab: "line";
  method?: "FD" | "P1" | "P2" | "P3";
}

export interface ResidualsScene extends IntervalScene {
  lab: "residuals";
  method?: "collocation" | "subdomain" | "least-squares" | "galerkin";
  basis?: Formula[];
  family?: { polynomial: number } | { sine: number };
  points?: number[];
  weight?: Formula;
}

export interface MixedScene extends IntervalScene {
  lab: "mixed";
  pair?: "P1-P0" | "P1-P1" | "P2-P0";
}

export type Scene = PlaneScene | LineScene | ResidualsScene | MixedScene;

export interface Norms {
  l2?: number;
  h1_seminorm?: number;
  energy?: number;
  max_nodal?: number;
  flux_l2?: number;
  consistency_max?: number;
  consistency_2?: number;
  consistency_1?: number;
}

export type Reason = { code: string; message: string };
export type Ends = { min?: number; max?: number; condition?: number };
export type Modes = { eigenvalues: number[]; negative: number; probes?: number[] };

export interface Conditioning {
  stiffness: Ends;
  mass: Ends;
  inverse_inequality?: number;
  cg_iterations?: number;
}

export interface Cea {
  interpolation?: number;
  best?: number;
  constant?: number;
  bound?: number;
  withheld?: Reason;
  energy?: number;
  least_energy?: number;
}

export interface Report {
  status: "solved" | "singular";
  mesh?: { triangles?: number; cells?: number; vertices: number; h: number; min_angle?: number; area?: number };
  unknowns: number;
  /** Absent when the problem is singular. */
  u?: { min: number; max: number; integral: number; l2: number; h1_seminorm: number };
  probes: number[];
  errors?: Norms & { against: "exact" | "reference" };
  order?: Norms;
  elliptic: boolean;
  ellipticity: number;
  spectrum?: { min: number; max: number; negative: number; condition?: number };
  prediction?: { order: Norms; certain: boolean; reasons: Reason[]; points?: Point[] };
  cea?: Cea;
  conditioning?: Conditioning & { slope?: Conditioning };
  poincare?: { eigenvalue: number; constant: number; extrapolated?: number; probes?: number[] };
  modes?: Modes;
  sweep?: { value: number; modes: Modes; h1_seminorm?: number }[];
  characteristics?: Point[][];
  solver?: {
    method: string;
    iterations?: number;
    milliseconds: { mesh: number; assembly: number; solve: number; measures: number };
  };
  adapt?: { unknowns: number; triangles: number; estimate: number; errors?: Report["errors"] }[];
  rates?: { adaptive?: number; uniform?: number };
  estimate?: { total: number; max: number; at: Point; marked: number };
  quality?: {
    regularity: number;
    quasi_uniformity: number;
    max_angle: number;
    worst: [Point, Point, Point];
    histogram: { edges: number[]; counts: number[] };
  };
  flux?: { probes: Point[]; outflow: Record<string, number>; source: number };
  /** Each point is a distance along the line and a value. */
  cut?: { length: number; jump: number; pieces: Point[][]; exact?: Point[][] };
  patch?: { passed: boolean; passed_by_all: boolean; deviation: number; at: Point; u_h: number; u: number };
  conflicts?: { at: Point; values: [number, number] }[];
  stability?: number;
  coefficients?: number[];
  kernel_dimension?: number;
  lax?: { bound: number; a_priori?: number };
  approximation?: {
    interpolation: Norms;
    interpolation_bound?: Norms;
    cea?: { constant: number; constant_h1: number; bound: number };
  };
  contrast?: { ratio: number; error: number; interpolation: number; bound?: number }[];
  minimum?: { exact: number } & Record<"galerkin" | "nudged", { energy: number; orthogonality: number }>;
  quotients?: Record<
    "forward" | "backward" | "central" | "second",
    { value: number; derivative?: number; error?: number }
  >;
  linear_system?: { matrix: number[][]; load: number[] };
  residual_l2?: number;
  height_ratio?: number;
  sawtooth_load?: number;
  inf_sup?: number;
  kernel_coercivity?: number;
  levels?: Report[];
  warnings: { code: string; message: string }[];
}

/** What `solve` throws for bad input. */
export interface Refusal extends Error {
  field: string;
}
