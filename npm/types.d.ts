// Generated from the Rust types by `make types`.

/**
 * One problem for Galerkin Lab.
 */
export type Scene = PlaneScene | LineScene | ResidualsScene | MixedScene;
export type Shape =
  | {
      polygon: [number, number][];
    }
  | {
      circle: Circle;
    }
  | {
      sides: ShapeSide[];
    };
/**
 * A straight side, an arc of a circle through three points, or the curve (x(t), y(t)).
 */
export type ShapeSide =
  | {
      /**
       * @minItems 2
       * @maxItems 2
       */
      line: [[number, number], [number, number]];
    }
  | {
      /**
       * @minItems 3
       * @maxItems 3
       */
      arc: [[number, number], [number, number], [number, number]];
    }
  | {
      /**
       * @minItems 2
       * @maxItems 2
       */
      curve: [Formula, Formula];
      /**
       * @minItems 2
       * @maxItems 2
       */
      t: [Formula, Formula];
    };
/**
 * Text in the formula language, a number, or "auto" where the value can be derived from `exact`.
 */
export type Formula = string | number;
/**
 * The sign before the second-order term.
 */
export type Sign = "-" | "+";
/**
 * The diffusion coefficient A: a scalar or a 2 × 2 matrix.
 */
export type Diffusion = Formula | [[Formula, Formula], [Formula, Formula]];
/**
 * A condition on a named part of the boundary.
 */
export type Boundary =
  | {
      on: string;
      dirichlet: Formula;
    }
  | {
      on: string;
      neumann: Formula;
    }
  | {
      on: string;
      robin: Robin;
    }
  | {
      on: string;
      periodic: string;
    };
/**
 * The longest edge allowed: one number, or a formula that counts at each edge's midpoint.
 */
export type MeshSize = number | Formula;
export type ElementKind = "P1" | "P2" | "P3" | "CR";
/**
 * Whether P2 and P3 follow a circular boundary (isoparametric edges) or cut it with chords.
 */
export type EdgeShape = "curved" | "straight";
/**
 * The quadrature rule for the load.
 */
export type LoadRule = "auto" | "vertices" | "barycentre" | "midpoints";
export type Condition =
  | {
      dirichlet: Formula;
    }
  | {
      neumann: Formula;
    }
  | {
      robin: Robin;
    };
export type LineMethod = "FD" | "P1" | "P2" | "P3";
export type ResidualsMethod = "collocation" | "subdomain" | "least-squares" | "galerkin";
/**
 * A ready-made basis of this many functions, which follows the interval and the conditions at its ends.
 */
export type StandardBasis =
  | {
      polynomial: number;
    }
  | {
      sine: number;
    };
/**
 * The spaces of the mixed form: the flux's first, then u's.
 */
export type Pair = "P1-P0" | "P1-P1" | "P2-P0";

export interface PlaneScene {
  version: 1;
  lab: "plane";
  /**
   * Named numbers that formulas may use.
   */
  parameters?: {
    [k: string]: number;
  };
  /**
   * Not needed with a listed mesh.
   */
  domain?: Domain;
  equation?: PlaneEquation;
  /**
   * Later entries override earlier ones, key by key.
   */
  materials?: Material[];
  sources?: PointSource[];
  /**
   * The exact solution, if it is known. With it, `"auto"` as f or as boundary data derives them.
   */
  exact?: Formula;
  /**
   * A function from which `"auto"` derives data in place of `exact`. Errors are not measured against it.
   */
  derive_from?: Formula;
  /**
   * Later entries override earlier ones. Elsewhere u = 0.
   */
  boundary?: Boundary[];
  mesh?: PlaneMesh;
  element?: ElementKind;
  edges?: EdgeShape;
  /**
   * Where the nonconforming element's node lies along its edge, from 0 to 1; the midpoint if absent.
   */
  edge_node?: number;
  quadrature?: LoadRule;
  /**
   * Points at which to report u_h.
   */
  probes?: [number, number][];
  study?: PlaneStudy;
  /**
   * How the page shows the scene. It changes no result.
   */
  view?: Record<string, unknown>;
}
export interface Domain {
  outer: Shape;
  holes?: Shape[];
  /**
   * Parts that may have materials of their own. They are clipped to the domain, and the later lies over the earlier.
   */
  regions?: Shape[];
  /**
   * Polylines along which the domain is cut.
   */
  slits?: [number, number][][];
}
export interface Circle {
  /**
   * @minItems 2
   * @maxItems 2
   */
  center: [number, number];
  radius: number;
}
/**
 * ∓div(A∇u) + b·∇u + c u = f. An absent coefficient is 1 for A and f, and 0 for b and c.
 */
export interface PlaneEquation {
  sign?: Sign;
  A?: Diffusion;
  /**
   * @minItems 2
   * @maxItems 2
   */
  b?: [Formula, Formula];
  c?: Formula;
  f?: Formula;
}
/**
 * The keys that are given replace the equation's in one region.
 */
export interface Material {
  /**
   * `region1`…, or a name in `mesh.regions`.
   */
  in: string;
  A?: Diffusion;
  /**
   * @minItems 2
   * @maxItems 2
   */
  b?: [Formula, Formula];
  c?: Formula;
  f?: Formula;
}
/**
 * Adds `strength` × δ to f.
 */
export interface PointSource {
  /**
   * @minItems 2
   * @maxItems 2
   */
  at: [number, number];
  /**
   * A constant formula.
   */
  strength?: Formula;
}
export interface Robin {
  alpha: Formula;
  g: Formula;
}
/**
 * How to make the mesh.
 * One of `size`, `grid` and `points` makes the first mesh; the other keys then change it, in this order.
 */
export interface PlaneMesh {
  size?: MeshSize;
  /**
   * @minItems 2
   * @maxItems 2
   */
  grid?: [number, number];
  /**
   * Shifts every other row of the grid by half a cell.
   */
  stagger?: boolean;
  /**
   * A value that is never changed, and so is not copied with the scene. Undo keeps a scene for each step, and a listed
   * mesh may take a hundred megabytes.
   */
  points?: [number, number][];
  /**
   * A value that is never changed, and so is not copied with the scene. Undo keeps a scene for each step, and a listed
   * mesh may take a hundred megabytes.
   */
  triangles?: [number, number, number][];
  /**
   * Named curves of a listed mesh, on its boundary or inside, each as edges between `points`.
   */
  names?: {
    [k: string]: [number, number][];
  };
  /**
   * Named regions of a listed mesh, each as places in `triangles`.
   */
  regions?: {
    [k: string]: number[];
  };
  /**
   * The edges of a listed mesh that are not straight.
   */
  curved?: CurvedEdge[];
  /**
   * Finer listed meshes of the same domain, in order. Refinement takes each in turn before it cuts any triangle.
   */
  finer?: ListedMesh[];
  /**
   * Vertices of the first mesh that were dragged.
   */
  moved?: MovedVertex[];
  /**
   * The circles that the refining brush has painted, in order: each bisects the triangles that it touches.
   */
  brush?: Circle[];
  refine?: number;
}
/**
 * An edge between two of `points` that follows the polynomial through some further points, at equal steps along it.
 */
export interface CurvedEdge {
  /**
   * @minItems 2
   * @maxItems 2
   */
  edge: [number, number];
  through: [number, number][];
}
/**
 * A mesh as points and triangles. Its keys are those of `mesh`.
 */
export interface ListedMesh {
  /**
   * A value that is never changed, and so is not copied with the scene. Undo keeps a scene for each step, and a listed
   * mesh may take a hundred megabytes.
   */
  points: [number, number][];
  /**
   * A value that is never changed, and so is not copied with the scene. Undo keeps a scene for each step, and a listed
   * mesh may take a hundred megabytes.
   */
  triangles: [number, number, number][];
  /**
   * A value that is never changed, and so is not copied with the scene. Undo keeps a scene for each step, and a listed
   * mesh may take a hundred megabytes.
   */
  names?: {
    [k: string]: [number, number][];
  };
  /**
   * A value that is never changed, and so is not copied with the scene. Undo keeps a scene for each step, and a listed
   * mesh may take a hundred megabytes.
   */
  regions?: {
    [k: string]: number[];
  };
  /**
   * A value that is never changed, and so is not copied with the scene. Undo keeps a scene for each step, and a listed
   * mesh may take a hundred megabytes.
   */
  curved?: CurvedEdge[];
}
export interface MovedVertex {
  vertex: number;
  /**
   * @minItems 2
   * @maxItems 2
   */
  to: [number, number];
}
export interface PlaneStudy {
  /**
   * Has no effect in the plane. Stored scenes of version 1 may hold it.
   */
  line?: LineStudy;
  /**
   * Solve on this many meshes: the scene's own, and each one refined.
   */
  levels?: number;
  /**
   * `false` leaves the error norms out.
   */
  errors?: boolean;
  /**
   * The extreme eigenvalues of the matrix.
   */
  spectrum?: boolean;
  /**
   * The orders of convergence that theory predicts.
   */
  prediction?: boolean;
  /**
   * The terms of Céa's lemma.
   */
  cea?: boolean;
  /**
   * The condition numbers of the stiffness and mass matrices.
   */
  conditioning?: boolean;
  /**
   * The domain's first eigenvalue and Poincaré constant.
   */
  poincare?: boolean;
  /**
   * The eigenvalues of the operator that are nearest to zero.
   */
  modes?: boolean;
  /**
   * The characteristic curves, where the equation is hyperbolic.
   */
  characteristics?: boolean;
  sweep?: Sweep;
  adapt?: Adapt;
  /**
   * The residual estimate of the error.
   */
  estimate?: boolean;
  /**
   * The shapes of the triangles.
   */
  quality?: boolean;
  /**
   * The flux at the probes and through the boundary.
   */
  flux?: boolean;
  /**
   * The ends of a line along which to give u_h.
   *
   * @minItems 2
   * @maxItems 2
   */
  cut?: [[number, number], [number, number]];
  /**
   * The linear u of a patch test.
   */
  patch?: Formula;
}
/**
 * What to compute beyond the solution and its errors.
 */
export interface LineStudy {
  /**
   * The matrix and the load.
   */
  system?: boolean;
  /**
   * The interpolation error, with its bounds and Céa's.
   */
  bounds?: boolean;
  /**
   * The same errors as k_max/k_min grows.
   */
  contrast?: boolean;
  /**
   * The energy and Galerkin orthogonality, of u_h and of u_h perturbed by `nudges`.
   */
  energy?: boolean;
  nudges?: Nudge[];
  quotients?: Quotients;
  /**
   * Brezzi's two constants.
   */
  inf_sup?: boolean;
}
/**
 * A perturbation of u_h: adds `by` to its value at the free node nearest to `at`.
 */
export interface Nudge {
  at: number;
  by: number;
}
/**
 * Difference quotients of a function at a point.
 */
export interface Quotients {
  function?: Formula;
  at?: number;
  step?: number;
}
/**
 * Runs one of the scene's parameters through a range, in equal steps.
 */
export interface Sweep {
  parameter: string;
  from: number;
  to: number;
  steps?: number;
}
/**
 * Refines the mesh adaptively, and reports on the last mesh within `max_unknowns`.
 */
export interface Adapt {
  max_unknowns: number;
  /**
   * Stops after this many refinements.
   */
  steps?: number;
  /**
   * Dörfler's parameter: the fraction of the squared estimate that the marked triangles hold; a half if absent.
   */
  bulk?: number;
}
export interface LineScene {
  version: 1;
  lab: "line";
  /**
   * Named numbers that formulas may use.
   */
  parameters?: {
    [k: string]: number;
  };
  /**
   * If absent, the span of `mesh.points`, or else (0, 1).
   *
   * @minItems 2
   * @maxItems 2
   */
  interval?: [number, number];
  equation?: IntervalEquation;
  /**
   * The exact solution, if it is known. With it, `"auto"` as f or as boundary data derives them.
   */
  exact?: Formula;
  /**
   * A function from which `"auto"` derives data in place of `exact`. Errors are not measured against it.
   */
  derive_from?: Formula;
  /**
   * The condition at the left end; u = 0 if absent.
   */
  left?: Condition;
  /**
   * The condition at the right end; u = 0 if absent.
   */
  right?: Condition;
  mesh?: IntervalMesh;
  /**
   * Points at which to report u_h.
   */
  probes?: number[];
  study?: PlaneStudy;
  /**
   * How the page shows the scene. It changes no result.
   */
  view?: Record<string, unknown>;
  /**
   * P1 if absent.
   */
  method?: LineMethod;
}
/**
 * The coefficients of ∓(k u′)′ + b u′ + c u = f. An absent one is 1 for k and f, and 0 for b and c.
 */
export interface IntervalEquation {
  sign?: Sign;
  k?: Formula;
  b?: Formula;
  c?: Formula;
  f?: Formula;
}
/**
 * Either `cells` equal cells or the vertices in `points`, and then each cell halved `refine` times.
 */
export interface IntervalMesh {
  cells?: number;
  points?: number[];
  refine?: number;
}
export interface ResidualsScene {
  version: 1;
  lab: "residuals";
  /**
   * Named numbers that formulas may use.
   */
  parameters?: {
    [k: string]: number;
  };
  /**
   * If absent, the span of `mesh.points`, or else (0, 1).
   *
   * @minItems 2
   * @maxItems 2
   */
  interval?: [number, number];
  equation?: IntervalEquation;
  /**
   * The exact solution, if it is known. With it, `"auto"` as f or as boundary data derives them.
   */
  exact?: Formula;
  /**
   * A function from which `"auto"` derives data in place of `exact`. Errors are not measured against it.
   */
  derive_from?: Formula;
  /**
   * The condition at the left end; u = 0 if absent.
   */
  left?: Condition;
  /**
   * The condition at the right end; u = 0 if absent.
   */
  right?: Condition;
  mesh?: IntervalMesh;
  /**
   * Points at which to report u_h.
   */
  probes?: number[];
  study?: PlaneStudy;
  /**
   * How the page shows the scene. It changes no result.
   */
  view?: Record<string, unknown>;
  /**
   * Galerkin's if absent.
   */
  method?: ResidualsMethod;
  /**
   * The basis functions, as formulas.
   */
  basis?: Formula[];
  /**
   * A ready-made basis in place of `basis`; two polynomials if both are absent.
   */
  family?: StandardBasis;
  /**
   * The collocation points; equally spaced if absent.
   */
  points?: number[];
  /**
   * The weight in least squares; 1 if absent.
   */
  weight?: Formula;
}
export interface MixedScene {
  version: 1;
  lab: "mixed";
  /**
   * Named numbers that formulas may use.
   */
  parameters?: {
    [k: string]: number;
  };
  /**
   * If absent, the span of `mesh.points`, or else (0, 1).
   *
   * @minItems 2
   * @maxItems 2
   */
  interval?: [number, number];
  equation?: IntervalEquation;
  /**
   * The exact solution, if it is known. With it, `"auto"` as f or as boundary data derives them.
   */
  exact?: Formula;
  /**
   * A function from which `"auto"` derives data in place of `exact`. Errors are not measured against it.
   */
  derive_from?: Formula;
  /**
   * The condition at the left end; u = 0 if absent.
   */
  left?: Condition;
  /**
   * The condition at the right end; u = 0 if absent.
   */
  right?: Condition;
  mesh?: IntervalMesh;
  /**
   * Points at which to report u_h.
   */
  probes?: number[];
  study?: PlaneStudy;
  /**
   * How the page shows the scene. It changes no result.
   */
  view?: Record<string, unknown>;
  /**
   * P1-P0 if absent.
   */
  pair?: Pair;
}

/**
 * Whether the problem has a unique solution.
 */
export type Status = "solved" | "singular";
/**
 * What the errors are measured against.
 */
export type Against = "exact" | "reference";
export type Norm =
  "l2" | "h1_seminorm" | "energy" | "max_nodal" | "flux_l2" | "consistency_max" | "consistency_2" | "consistency_1";

export interface Report {
  status: Status;
  mesh?: MeshFacts;
  unknowns: number;
  /**
   * Absent when the problem is singular.
   */
  u?: SolutionFacts;
  probes: number[];
  /**
   * ‖A_h⁻¹‖∞
   */
  stability?: number;
  lax?: Lax;
  approximation?: Approximation;
  contrast?: Contrast[];
  minimum?: Minimum;
  quotients?: QuotientFacts;
  linear_system?: DenseSystem;
  coefficients?: number[];
  /**
   * ‖L u_N − f‖ in L².
   */
  residual_l2?: number;
  kernel_dimension?: number;
  /**
   * max |u_h| over max |u|, which is 1/6 in the limit for P2–P0.
   */
  height_ratio?: number;
  /**
   * The load's component along the sawtooth (the spurious mode of P1–P1), as a fraction of the load's norm.
   * There are solutions only if it is zero.
   */
  sawtooth_load?: number;
  inf_sup?: number;
  kernel_coercivity?: number;
  errors?: Errors;
  /**
   * The observed orders since the level before.
   */
  order?: Norms;
  elliptic: boolean;
  ellipticity: number;
  spectrum?: Spectrum;
  prediction?: Prediction;
  cea?: Cea;
  conditioning?: Conditioning;
  poincare?: Poincare;
  modes?: Modes;
  sweep?: SweepStep[];
  characteristics?: [number, number][][];
  solver?: SolverFacts;
  /**
   * Each mesh of an adaptive study, from the first to the one reported on.
   */
  adapt?: AdaptStep[];
  rates?: Rates;
  estimate?: EstimateFacts;
  quality?: MeshQuality;
  flux?: Flux;
  cut?: Cut;
  patch?: PatchTest;
  conflicts?: ConflictFacts[];
  /**
   * The places that `unresolved-data` warnings name.
   */
  unresolved?: [number, number][];
  levels?: Report[];
  warnings: Warning[];
}
export interface MeshFacts {
  triangles?: number;
  cells?: number;
  vertices: number;
  h: number;
  min_angle?: number;
  area?: number;
}
export interface SolutionFacts {
  min: number;
  max: number;
  integral: number;
  l2: number;
  h1_seminorm: number;
}
/**
 * Bounds on the greatest nodal error of finite differences.
 */
export interface Lax {
  /**
   * ‖A_h⁻¹‖∞ ‖ε‖∞
   */
  bound: number;
  /**
   * (L²/8)(h²/12) max|u⁗|, for the model problem on a uniform mesh.
   */
  a_priori?: number;
}
/**
 * The interpolation error with its bound, and the bound of Céa's lemma.
 */
export interface Approximation {
  /**
   * The norms of u − Πu.
   */
  interpolation: Norms;
  /**
   * h^(p+1) and h^p times the L² norm of u's derivative of order p + 1; absent unless u is smooth.
   */
  interpolation_bound?: Norms;
  /**
   * Absent unless the form is seen to be coercive.
   */
  cea?: CeaBound;
}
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
export interface CeaBound {
  /**
   * M/α in the H¹ seminorm.
   */
  constant: number;
  /**
   * M/α in the H¹ norm, with the course's Poincaré inequality ‖v‖ ≤ L‖v′‖.
   */
  constant_h1: number;
  /**
   * `constant` × |u − Πu|₁
   */
  bound: number;
}
/**
 * Errors in the H¹ seminorm when the coefficient k is rescaled to another ratio k_max/k_min.
 */
export interface Contrast {
  ratio: number;
  error: number;
  interpolation: number;
  bound?: number;
}
/**
 * The energy J of u, of u_h and of a perturbed u_h, to show that u_h minimises J over the finite element space.
 */
export interface Minimum {
  /**
   * J(u)
   */
  exact: number;
  galerkin: Candidate;
  /**
   * u_h with the changes to its nodal values that `study.nudges` lists.
   */
  nudged: Candidate;
}
/**
 * A function v of the finite element space: its energy, and how far it is from Galerkin orthogonality.
 */
export interface Candidate {
  /**
   * J(v)
   */
  energy: number;
  /**
   * max |a(u − v, φᵢ)| over the unknowns.
   */
  orthogonality: number;
}
export interface QuotientFacts {
  forward: Quotient;
  backward: Quotient;
  central: Quotient;
  second: Quotient;
}
/**
 * A difference quotient, with the derivative that it approximates.
 */
export interface Quotient {
  value: number;
  /**
   * Absent where the function has none.
   */
  derivative?: number;
  error?: number;
}
/**
 * The matrix, by rows, and the load vector, both restricted to the unknowns.
 */
export interface DenseSystem {
  matrix: number[][];
  load: number[];
}
export interface Errors {
  l2?: number;
  h1_seminorm?: number;
  energy?: number;
  max_nodal?: number;
  flux_l2?: number;
  consistency_max?: number;
  consistency_2?: number;
  consistency_1?: number;
  against: Against;
  /**
   * The norms in which the error is too small to tell from round-off. They have no observed order.
   */
  round_off?: Norm[];
}
/**
 * The extreme eigenvalues of the matrix, and how many of its eigenvalues are negative.
 */
export interface Spectrum {
  min: number;
  max: number;
  negative: number;
  /**
   * Absent when the matrix is singular.
   */
  condition?: number;
}
/**
 * The orders that theory expects under uniform refinement.
 */
export interface Prediction {
  /**
   * A norm is left out where theory gives no order.
   */
  order: Norms;
  /**
   * False if a hypothesis could not be checked.
   */
  certain: boolean;
  /**
   * Why these orders, and then why the observed ones differ, if they do.
   */
  reasons: Warning[];
  /**
   * The places that the reasons name.
   */
  points?: [number, number][];
}
export interface Warning {
  code: string;
  message: string;
}
/**
 * Céa's lemma, in the H¹ seminorm.
 */
export interface Cea {
  /**
   * |u − Πu|₁
   */
  interpolation?: number;
  /**
   * The least |u − v_h|₁.
   */
  best?: number;
  /**
   * M/α
   */
  constant?: number;
  /**
   * `constant` × `best`
   */
  bound?: number;
  /**
   * Why there is no bound.
   */
  withheld?: Warning;
  /**
   * J(u_h), for a symmetric and coercive form.
   */
  energy?: number;
  /**
   * J(u), if u_h lies in the set over which u minimises J.
   */
  least_energy?: number;
}
/**
 * The conditioning of the stiffness and mass matrices on one mesh.
 */
export interface Conditioning {
  stiffness: Ends;
  mass: Ends;
  /**
   * The least C with ‖∇v_h‖ ≤ C ‖v_h‖/h.
   */
  inverse_inequality?: number;
  /**
   * The iterations that conjugate gradients need. Absent unless the matrix is symmetric and definite.
   */
  cg_iterations?: number;
  /**
   * The power of h that each of these has followed since the level before.
   */
  slope?: Conditioning;
}
/**
 * The least and greatest eigenvalue of a matrix, and its condition number.
 */
export interface Ends {
  min?: number;
  max?: number;
  condition?: number;
}
/**
 * The first eigenvalue of −Δ with u = 0 on the whole boundary.
 */
export interface Poincare {
  eigenvalue: number;
  /**
   * 1/√λ₁
   */
  constant: number;
  /**
   * The eigenvalue's limit, as this level and the two before it suggest.
   */
  extrapolated?: number;
  /**
   * The mode, of unit L² norm, at the scene's probes.
   */
  probes?: number[];
}
/**
 * The spectrum near zero: λ with a(w, v) = λ ∫ w v for every v.
 */
export interface Modes {
  /**
   * Nearest to zero first.
   */
  eigenvalues: number[];
  /**
   * How many of all the eigenvalues are negative.
   */
  negative: number;
  /**
   * The mode of the first, of unit L² norm, at the scene's probes.
   */
  probes?: number[];
}
/**
 * The problem at one value of a parameter.
 */
export interface SweepStep {
  value: number;
  modes: Modes;
  /**
   * |u_h|₁; absent if the matrix is singular.
   */
  h1_seminorm?: number;
}
export interface SolverFacts {
  /**
   * The linear solver that was used. Its name for display is the message `solver.<method>`.
   */
  method: string;
  iterations?: number;
  milliseconds: StageTimes;
}
/**
 * The milliseconds spent on each step of a solve. A step whose result was reused counts as 0.
 */
export interface StageTimes {
  mesh: number;
  assembly: number;
  solve: number;
  measures: number;
}
export interface AdaptStep {
  unknowns: number;
  triangles: number;
  /**
   * The residual estimate η of the error in energy.
   */
  estimate: number;
  errors?: Errors;
}
/**
 * The slope of the H¹ error against the unknowns, on logarithmic axes.
 */
export interface Rates {
  adaptive?: number;
  uniform?: number;
}
export interface EstimateFacts {
  /**
   * η
   */
  total: number;
  /**
   * The greatest η_K.
   */
  max: number;
  /**
   * The barycentre of the triangle with the greatest η_K.
   *
   * @minItems 2
   * @maxItems 2
   */
  at: [number, number];
  /**
   * How many triangles the next step would mark.
   */
  marked: number;
}
export interface MeshQuality {
  /**
   * The greatest h_K/ρ_K.
   */
  regularity: number;
  /**
   * The least h_K over the greatest.
   */
  quasi_uniformity: number;
  /**
   * In degrees.
   */
  max_angle: number;
  /**
   * The corners of a triangle that has the greatest h_K/ρ_K.
   *
   * @minItems 3
   * @maxItems 3
   */
  worst: [[number, number], [number, number], [number, number]];
  histogram: Histogram;
}
/**
 * `counts[i]` triangles have h_K/ρ_K between `edges[i]` and `edges[i + 1]`.
 */
export interface Histogram {
  edges: number[];
  counts: number[];
}
export interface Flux {
  /**
   * q at each of the scene's probes.
   */
  probes: [number, number][];
  /**
   * ∫ q·n over each named part of the boundary, and over `all` of it. Inner curves with Dirichlet data count too.
   */
  outflow: {
    [k: string]: number;
  };
  /**
   * What the equation gives for ∫ div q. The whole outflow tends to it as the mesh is refined.
   */
  source: number;
}
/**
 * The graph of u_h along a straight line through the domain.
 */
export interface Cut {
  /**
   * The length of the whole line, including any parts outside the domain.
   */
  length: number;
  /**
   * The greatest jump of u_h at an edge that the line crosses.
   */
  jump: number;
  /**
   * Polylines of [distance from the first end, u_h]. A new one begins after each gap and each jump.
   */
  pieces: [number, number][][];
  /**
   * The same for the exact solution.
   */
  exact?: [number, number][][];
  /**
   * The same for f, without any point sources. Where f jumps, two points have one distance.
   */
  source: [number, number][][];
}
export interface PatchTest {
  passed: boolean;
  /**
   * Whether every linear function passes. By linearity it is enough to try x and y.
   */
  passed_by_all: boolean;
  /**
   * The greatest |u_h − u| over the nodes.
   */
  deviation: number;
  /**
   * The node at which the deviation is greatest.
   *
   * @minItems 2
   * @maxItems 2
   */
  at: [number, number];
  u_h: number;
  u: number;
}
/**
 * A point of the boundary where the Dirichlet data take two values.
 */
export interface ConflictFacts {
  /**
   * @minItems 2
   * @maxItems 2
   */
  at: [number, number];
  /**
   * @minItems 2
   * @maxItems 2
   */
  values: [number, number];
}

export type Point = [number, number];
export type Reason = Warning;
export type Study = PlaneStudy;
export type SceneBase = Pick<PlaneScene, "version" | "parameters" | "exact" | "study" | "view">;
export interface IntervalScene extends Omit<LineScene, "lab" | "method"> {}

/** What `solve` throws for bad input. */
export interface Refusal extends Error {
  field: string;
}
