export interface RichModel {
  readonly group: string;
  readonly name: string;
  /** Within the folder of instances. A model without one generates its data. */
  readonly instance?: string;
  /** The least known value. The comment above each row says where it comes from. */
  readonly best: number;
}

export const RICH_MODELS: readonly RichModel[] = [
  // Solution file in PyVRP/Instances.
  { group: "lists", name: "mdvrptw", instance: "mdvrptw/PR11A.vrp", best: 6655548 },
  // From the literature, unverified.
  { group: "lists", name: "carp", instance: "carp/egl-e4-A.dat", best: 6444 },
  // Vallada and Ruiz (2011), since improved; table in fontanf/parallelschedulingsolver.
  { group: "lists", name: "upmsp", instance: "upmsp/I_100_10_S_1-124_1.txt", best: 221 },
  // Optimum; table in fontanf/parallelschedulingsolver.
  { group: "lists", name: "wtsds", instance: "wtsds/wt_sds_51.instance", best: 49208 },
  // Solution file in PyVRP/Instances.
  { group: "lists", name: "hfvrp", instance: "hfvrp/X115-HVRP.vrp", best: 19412.56 },
  // The planted plan.
  { group: "lists", name: "field", best: 1144.152 },
  // From the literature, unverified.
  { group: "schedules", name: "nowaitjs", instance: "nowaitjs/la21.txt", best: 2030 },
  // Upper bound in ptal/kobe-scheduling.
  { group: "schedules", name: "rcpspmax", instance: "rcpspmax/psp37.sch", best: 426 },
  // The optimum, from a secondary source.
  { group: "schedules", name: "openshop", instance: "openshop/gp10-01.txt", best: 1093 },
  // The planted plan.
  { group: "schedules", name: "factory", best: 893 },
  // Table in fontanf/coloringsolver.
  { group: "numbers", name: "coloring", instance: "coloring/DSJC250.5.col", best: 28 },
  // Table in wssuite/NurseScheduler.
  { group: "numbers", name: "nurse", instance: "nurse/Instance5.txt", best: 1143 },
  // Table in fontanf/setcoveringsolver.
  { group: "numbers", name: "setcover", instance: "setcover/scpnrg1.txt", best: 176 },
  // The best run of CP-SAT seen, on the exported model.
  { group: "numbers", name: "roster", best: 18 },
  // Native HiGHS after 10 s, on the exported model.
  { group: "numbers", name: "lotsize", best: 218561.8 },
];
