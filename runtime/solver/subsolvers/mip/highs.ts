/** All that speaks to HiGHS. */
import type { Basis, Highs, HighsCallbackMap, InitOptions, Model, ModelData, OptionValue } from "highs";
import { loadPackage, readAsset } from "../../../host/pieces.ts";
import type { Affine, Program, RowKind } from "../../structure/linear/index.ts";
import { centred } from "./centring.ts";
import { dualBound, refutes } from "./certificates.ts";

/** Node's typings leave this global out. */
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object, imports: object) => object;
};

export interface Request {
  readonly program: Program;
  readonly objective: Affine;
  readonly seconds: number;
  /** A solution this close to the bound counts as optimal. */
  readonly gap: number;
  readonly options?: Readonly<Record<string, OptionValue>>;
  /** Solutions that cost more are of no interest. The result then proves nothing. */
  readonly cutoff?: number;
  /** Drops integrality. */
  readonly isRelaxed?: boolean;
  /** Spends another solve, if need be, on checking that a program without ints is infeasible. */
  readonly needsCertificate?: boolean;
  /** By kind of row: how far inside its upper limit a solution must stay, relative to the row's size. */
  readonly margins?: Readonly<Partial<Record<RowKind, number>>>;
  /** A feasible value for every column. */
  readonly start?: Float64Array;
  /** Where the simplex method starts, from a result for a program of the same size. */
  readonly basis?: Basis;
  /** A better start, if one has turned up since. */
  suggest?(): Float64Array | undefined;
  onSolution?(values: Float64Array): void;
  /** Called often with the bound so far. Returns whether to go on. */
  onProgress(bound: number): boolean;
}

export interface Result {
  readonly status: "optimal" | "infeasible" | "unbounded" | "stopped" | "failed";
  readonly bound: number;
  /** The bound or the infeasibility was checked against the program, which is possible without ints. */
  readonly isCertified?: boolean;
  readonly values?: Float64Array;
  /** Only for a program without ints. */
  readonly reducedCosts?: Float64Array;
  readonly basis?: Basis;
}

const NO_BOUND = Number.NEGATIVE_INFINITY;
/** WebAssembly memory never shrinks and ends at 2 GB. */
const MOST_BYTES = 2 ** 30;
/** HiGHS counts an int's values in 32 bits, and may never return from more. No such tree is believed anyway. */
const LARGEST_INT = 2 ** 30 - 1;
const FAILURE: Result = { status: "failed", bound: NO_BOUND };

let compiled: object | undefined;
const loaded = new Map<Purpose, Promise<Highs>>();

/** An instance is busy while its tree calls back, so short solves have one of their own. */
export type Purpose = "trees" | "short solves";

/** One instance serves a purpose on a thread until it breaks. */
export async function loadHighs(purpose: Purpose): Promise<LinearSolver> {
  const instance =
    loaded.get(purpose) ??
    loadPackage<(options: InitOptions) => Promise<Highs>>("highs")({
      print: () => {},
      printErr: () => {},
      instantiateWasm(imports: object, receive: (instance: object) => void): void {
        compiled ??= new WebAssembly.Module(readAsset("highs/runtime"));
        receive(new WebAssembly.Instance(compiled, imports));
      },
    } as InitOptions);
  loaded.set(purpose, instance);
  return new LinearSolver(await instance);
}

export class LinearSolver {
  /** After a trap or an abort, the instance's memory cannot be relied on. */
  isBroken = false;

  constructor(private readonly highs: Highs) {}

  /** Every further solve would stop at once. */
  get isFull(): boolean {
    return this.highs.memoryBytes > MOST_BYTES;
  }

  /** Throws only what the request's own functions throw. */
  solve(request: Request): Result {
    const moved = request.margins ? undefined : centred(request.program, request.objective);
    if (!moved) return this.solveAsGiven(request);
    const { program, objective, origin } = moved;
    const inward = (values?: Float64Array) => values?.map((value, column) => value - origin[column]);
    const outward = (values: Float64Array) => values.map((value, column) => value + origin[column]);
    const result = this.solveAsGiven({
      ...request,
      program,
      objective,
      start: inward(request.start),
      suggest: () => inward(request.suggest?.()),
      onSolution: (values) => request.onSolution?.(outward(values)),
    });
    return { ...result, values: result.values && outward(result.values) };
  }

  private solveAsGiven(request: Request): Result {
    if (request.program.isInteger.length === 0) return withoutColumns(request);
    if (this.isBroken) return FAILURE;
    const faults: unknown[] = [];
    let result = FAILURE;
    try {
      result = this.highs.withModel((model) => this.run(model, request, faults));
    } catch (error) {
      this.isBroken = !(error instanceof this.highs.errors.HighsError);
      if (this.isBroken) loaded.clear();
    }
    if (faults.length > 0) throw faults[0];
    return result;
  }

  private run(model: Model, request: Request, faults: unknown[]): Result {
    const { modelStatus, solutionStatus } = this.highs.constants;
    const { objective, program, cutoff = Number.POSITIVE_INFINITY } = request;
    const isMixed = !request.isRelaxed && program.isInteger.includes(true);
    const scale = scaleOf(objective);
    model.options.set({
      output_flag: false,
      mip_rel_gap: 0,
      mip_abs_gap: request.gap * scale,
      ...(Number.isFinite(request.seconds) && { time_limit: Math.max(1e-3, request.seconds) }),
      ...(isMixed && Number.isFinite(cutoff) && { objective_bound: (cutoff - objective.offset) * scale }),
      ...request.options,
    });
    model.passModel(modelData(request, scale, isMixed));
    // A partial start would not do: HiGHS completes it by a search whose bounds look like the real ones.
    if (isMixed && request.start) model.setSolution({ colValue: request.start });
    if (request.basis) model.setBasis(request.basis);
    const status = model.run(this.callbacks(request, scale, isMixed, faults)).modelStatus;

    if (status === modelStatus.infeasible) {
      const ray = !isMixed && request.needsCertificate ? model.getDualRay()?.values : undefined;
      return { status: "infeasible", bound: NO_BOUND, isCertified: ray && refutes(program, ray) };
    }
    if (status === modelStatus.unbounded || status === modelStatus.unboundedOrInfeasible)
      return { status: "unbounded", bound: NO_BOUND };
    const isOptimal = status === modelStatus.optimal;
    const stops: number[] = [modelStatus.timeLimit, modelStatus.interrupted, modelStatus.solutionLimit];
    if (!isOptimal && !stops.includes(status)) return FAILURE;
    const hasSolution = model.info.get("primal_solution_status") === solutionStatus.feasible;
    const solution = hasSolution ? model.getSolution() : undefined;
    let bound = isMixed ? Number(model.info.get("mip_dual_bound")) / scale + objective.offset : NO_BOUND;
    if (!isMixed && isOptimal && solution) {
      const multipliers = solution.rowDual.map((dual) => dual / scale);
      bound = dualBound(program, objective, multipliers, solution.colValue);
    }
    return {
      status: isOptimal ? "optimal" : "stopped",
      bound: Number.isFinite(bound) ? bound : NO_BOUND,
      isCertified: !isMixed,
      values: solution?.colValue,
      reducedCosts: isMixed ? undefined : solution?.colDual,
      basis: request.isRelaxed && isOptimal ? model.getBasis() : undefined,
    };
  }

  private callbacks(request: Request, scale: number, isMixed: boolean, faults: unknown[]): HighsCallbackMap {
    const { callbackType } = this.highs.constants;
    // An exception must not unwind through HiGHS.
    const guarded = (work: () => unknown): undefined => {
      try {
        work();
      } catch (error) {
        faults.push(error);
      }
    };
    const watch = (event: { interrupt(): void }, bound = NO_BOUND): undefined => {
      const known = Number.isFinite(bound) ? bound / scale + request.objective.offset : NO_BOUND;
      guarded(() => request.onProgress(known) || event.interrupt());
      if (faults.length > 0 || this.isFull) event.interrupt();
    };
    if (!isMixed) return { [callbackType.simplexInterrupt]: watch, [callbackType.ipmInterrupt]: watch };
    return {
      [callbackType.mipInterrupt]: (event) => watch(event, event.data.mip_dual_bound),
      [callbackType.mipImprovingSolution]: ({ data }) =>
        guarded(() => data.mip_solution && request.onSolution?.(data.mip_solution)),
      [callbackType.mipUserSolution]: (event) =>
        guarded(() => {
          const values = request.suggest?.();
          if (values) event.setSolution(values);
        }),
    };
  }
}

/** HiGHS's tolerances are absolute, so small costs are scaled up. */
function scaleOf({ terms }: Affine): number {
  let largest = 0;
  for (const cost of terms.values()) largest = Math.max(largest, Math.abs(cost));
  return largest > 0 && largest < 1 ? 2 ** Math.ceil(-Math.log2(largest)) : 1;
}

function modelData({ program, objective, margins }: Request, scale: number, isMixed: boolean): ModelData {
  const [numCols, numRows] = [program.isInteger.length, program.rowLower.length];
  const colCost = new Float64Array(numCols);
  for (const [column, cost] of objective.terms) colCost[column] = cost * scale;
  const tightened = (upper: number, row: number): number => {
    const margin = margins?.[program.rowKinds[row]];
    return margin ? upper - margin * Math.max(1, Math.abs(upper)) : upper;
  };
  const isInteger = program.isInteger.map(
    (isInt, column) =>
      isInt &&
      isMixed &&
      program.columnLower[column] < LARGEST_INT &&
      program.columnUpper[column] > -LARGEST_INT,
  );
  const clipped = (bound: number, column: number): number =>
    isInteger[column] ? Math.max(-LARGEST_INT, Math.min(LARGEST_INT, bound)) : bound;
  return {
    numCols,
    numRows,
    colCost,
    colLower: program.columnLower.map(clipped),
    colUpper: program.columnUpper.map(clipped),
    rowLower: program.rowLower,
    rowUpper: program.rowUpper.map(tightened),
    matrix: {
      format: "csr",
      numRows,
      numCols,
      starts: program.rowStarts,
      indices: program.entryColumns,
      values: program.entryValues,
    },
    ...(isMixed && { integrality: Int32Array.from(isInteger, Number) }),
  };
}

/** HiGHS calls such a program empty, whatever its rows say. */
function withoutColumns({ program, objective }: Request): Result {
  const holds = program.rowLower.every((lower, row) => lower <= 1e-6 && program.rowUpper[row] >= -1e-6);
  return holds
    ? { status: "optimal", bound: objective.offset, values: new Float64Array(0) }
    : { status: "infeasible", bound: NO_BOUND };
}
