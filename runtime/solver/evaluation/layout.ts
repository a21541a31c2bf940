import { type Graph, isIntegral, isNumeric, kindOf, type Node, Op, type Value } from "../../model/index.ts";
import { checkpoint } from "../core/interruption.ts";
import { forEachTerm, offsetOf } from "../core/linear-form.ts";
import type { Problem } from "../core/problem.ts";
import { type Arrangement, Kernels } from "./kernels.ts";
import { Group, ProbedCollection } from "./probes.ts";
import { assignRoles, isChoice, Role } from "./roles.ts";
import { nestingOf, rowsOf } from "./rows.ts";
import { Box, Operands, type RevertibleStore, type Store, TableStore, Vector } from "./stores.ts";

/** How a cell is brought up to date. */
export enum Update {
  Never,
  ExactSum,
  RoundedSum,
  Maximum,
  Minimum,
  Number,
  Store,
  /** Stands for the member of an array that an index chooses. Its inputs are the index and the members' end. */
  Choice,
  /** Wakes the users of the choices that fall on it. */
  Member,
}

const NODES_BETWEEN_CHECKPOINTS = 1 << 13;

/** Gives each needed node a cell, and records what each cell reads. A cell comes after its inputs. */
export class Layout {
  /** 0 for a node without a cell. Cell 0 is where kernels leave their result. */
  readonly cellOf: Int32Array;
  readonly storeOf: Int32Array;
  readonly stores: Store[] = [];
  readonly edited: RevertibleStore[] = [];
  readonly kernels: Kernels;
  readonly slots: number[] = [];

  // By cell.
  readonly initialValues: number[] = [0];
  readonly updates: Update[] = [Update.Never];
  readonly kernelOf: number[] = [0];
  readonly firstSlot: number[] = [0];
  /** A sum's offset, or the value that an extremum cannot pass, with its sign, or a choice's first member. */
  readonly constants: number[] = [0];
  readonly firstInput: number[] = [0, 0];

  // By input.
  readonly inputs: number[] = [];
  readonly weights: number[] = [];

  private readonly graph: Graph;
  private readonly roles: Uint8Array;
  private readonly arrangements = new Map<Node, Arrangement>();
  /** By array: the first of its members' cells, and the cell of each index's choice. */
  private readonly choices = new Map<Node, { firstMember: number; byIndex: Map<Node, number> }>();
  private readonly groups = new Map<string, Group>();

  constructor(
    private readonly problem: Problem,
    roots: readonly Node[],
    given: readonly Node[],
    private readonly read: (node: Node) => Value,
  ) {
    const { graph } = problem;
    this.graph = graph;
    this.roles = assignRoles(problem, roots, given);
    this.cellOf = new Int32Array(graph.size);
    this.storeOf = new Int32Array(graph.size);
    this.kernels = new Kernels(graph, this.roles, (node) => this.arrangements.get(node));
    for (let node = 0; node < graph.size; node++) {
      if ((node + 1) % NODES_BETWEEN_CHECKPOINTS === 0) checkpoint();
      if (this.roles[node] !== Role.Unused && this.roles[node] !== Role.Given && isChoice(graph, node))
        this.placeChoice(node);
      if (this.roles[node] > Role.Inlined) this.cellOf[node] = this.place(node);
    }
  }

  private place(node: Node): number {
    const { graph } = this;
    switch (this.roles[node]) {
      case Role.Given:
        return this.allocate(graph.isConstant(node) ? graph.payload(node) : 0);
      case Role.Probe:
        return this.placeProbe(node);
      case Role.Sum:
        return this.placeSum(node);
      case Role.Extremum:
        return this.placeExtremum(node);
      case Role.Array:
        return this.placeArray(node);
      case Role.Wide:
        return this.placeWide(node);
      case Role.Table:
        this.arrangements.set(node, { shape: graph.tableOf(node).shape });
        this.keep(node, new TableStore(graph.tableOf(node)));
        return 0;
      case Role.External: {
        const call = (args: Value): Value => graph.externalOf(node).call(args as Value[]);
        this.keep(node, { value: () => call });
        return 0;
      }
      case Role.Collection: {
        const cell = this.allocate(0);
        const isSet = graph.op(node) === Op.SetDecision;
        const allocate = this.allocate.bind(this);
        this.keep(node, new ProbedCollection(graph.domainSizeOf(node), isSet, this.edited, cell, allocate));
        return cell;
      }
      default:
        return this.placeKernel(node);
    }
  }

  private placeProbe(node: Node): number {
    const { graph } = this;
    const op = graph.op(node);
    const subject = graph.operand(node, 0);
    if (op === Op.Repeated) return this.groupOf(node).repeated;
    if (op === Op.Missing) return this.groupOf(node).missing;
    if (op === Op.Count) return this.collectionOf(subject).countCell;
    const key = graph.payload(graph.operand(node, 1));
    if (graph.op(subject) === Op.At) return this.groupOf(graph.operand(subject, 0)).positionProbe(key);
    return op === Op.Find
      ? this.groupOf(subject).firstHolder + key
      : this.collectionOf(subject).probe(op, key);
  }

  private groupOf(holder: Node): Group {
    const members = this.graph.operands(holder);
    const key = members.join();
    const group =
      this.groups.get(key) ??
      new Group(
        members.map((member) => this.collectionOf(member)),
        this.allocate.bind(this),
      );
    this.groups.set(key, group);
    return group;
  }

  private collectionOf(decision: Node): ProbedCollection {
    return this.stores[this.storeOf[decision]] as ProbedCollection;
  }

  private placeSum(node: Node): number {
    const { graph } = this;
    const { lower, upper } = this.problem.bounds;
    forEachTerm(graph, node, (term, coefficient) => this.addInput(term, coefficient));
    const isExact = isIntegral(graph.typeOf(node)) && Math.max(-lower[node], upper[node]) < 2 ** 52;
    return this.addCell(isExact ? Update.ExactSum : Update.RoundedSum, offsetOf(graph, node));
  }

  private placeExtremum(node: Node): number {
    const { graph } = this;
    const { lower, upper, partial } = this.problem.bounds;
    const isMaximum = graph.op(node) === Op.Max || graph.op(node) === Op.Or;
    for (const operand of graph.operands(node)) this.addInput(operand, isMaximum ? 1 : -1);
    const limit = partial[node] ? Number.NaN : isMaximum ? upper[node] : -lower[node];
    return this.addCell(isMaximum ? Update.Maximum : Update.Minimum, limit);
  }

  private placeArray(node: Node): number {
    const elements = this.graph.operands(node);
    const shapes = elements.map((element) =>
      isNumeric(this.graph.typeOf(element)) ? "" : this.arrangements.get(element)?.shape?.join(),
    );
    const isRectangular =
      isNumeric(kindOf(this.graph.typeOf(node))) &&
      shapes.every((shape) => shape !== undefined && shape === shapes[0]);
    const cells = Int32Array.from(isRectangular ? elements.flatMap((element) => this.cellsIn(element)) : []);
    const store = new Operands(() => elements.map(this.read), elements.length, cells);
    this.keep(node, store);
    if (isRectangular) {
      const shape = [elements.length, ...(this.arrangements.get(elements[0])?.shape ?? [])];
      this.arrangements.set(node, { shape });
    } else {
      const nesting = nestingOf(this.graph, this.roles, node);
      if (nesting) {
        const storeOf = (element: Node): Store => this.stores[this.storeOf[element]];
        store.rows = rowsOf(this.graph, node, nesting, storeOf, this.allocate.bind(this));
        this.arrangements.set(node, { nesting });
      }
    }
    for (const element of elements) this.addInput(element);
    return this.addCell(Update.Store, 0, this.kernels.empty());
  }

  private placeChoice(read: Node): void {
    const [array, index] = this.graph.operands(read);
    const memberCount = this.graph.arity(array);
    let choices = this.choices.get(array);
    if (choices === undefined) {
      choices = { firstMember: this.updates.length, byIndex: new Map() };
      this.choices.set(array, choices);
      for (const member of this.graph.operands(array)) {
        this.addInput(member);
        this.addCell(Update.Member);
      }
      // The members' end is never updated. It only puts the choices on a level above the members.
      for (let rank = 0; rank < memberCount; rank++) this.addEdge(choices.firstMember + rank);
      this.addCell(Update.Never);
    }
    if (choices.byIndex.has(index)) return;
    this.addInput(index);
    this.addEdge(choices.firstMember + memberCount);
    choices.byIndex.set(index, this.addCell(Update.Choice, choices.firstMember));
  }

  private cellsIn(node: Node): number | number[] {
    if (isNumeric(this.graph.typeOf(node))) return this.cellOf[node];
    const store = this.stores[this.storeOf[node]];
    return store instanceof TableStore
      ? Array.from(store.data, (value) => this.allocate(value))
      : Array.from((store as Operands).cells);
  }

  private placeWide(node: Node): number {
    const operands = this.graph.operands(node);
    const isNumber = isNumeric(this.graph.typeOf(node));
    if (!isNumber) this.keep(node, new Box(this.edited));
    const store = this.stores.push(new Operands(() => operands.map(this.read), operands.length)) - 1;
    const at = this.slots.push(this.storeOf[node], store) - 2;
    for (const operand of operands) this.addInput(operand);
    return this.addCell(isNumber ? Update.Number : Update.Store, 0, this.kernels.wide(node), at);
  }

  private placeKernel(node: Node): number {
    const role = this.roles[node];
    if (role !== Role.Number)
      this.keep(node, role === Role.Box ? new Box(this.edited) : new Vector(this.edited));
    const at = this.slots.push(this.storeOf[node]) - 1;
    const kernel = this.kernels.of(node, this.addSlot, this.addArrayRead);
    return this.addCell(role === Role.Number ? Update.Number : Update.Store, 0, kernel, at);
  }

  private readonly addSlot = (input: Node): void => {
    this.slots.push(isNumeric(this.graph.typeOf(input)) ? this.cellOf[input] : this.storeOf[input]);
    if (!this.graph.isConstant(input) && this.roles[input] !== Role.Array) this.addInput(input);
  };

  private readonly addArrayRead = (step: Node, array: Node): void => {
    const choice =
      isChoice(this.graph, step) && this.choices.get(array)?.byIndex.get(this.graph.operand(step, 1));
    this.addEdge(choice || this.cellOf[array]);
  };

  private keep(node: Node, store: Store): void {
    this.storeOf[node] = this.stores.push(store) - 1;
  }

  /** Adds an input to the next cell. */
  private addInput(node: Node, weight = 0): void {
    if (this.cellOf[node] !== 0) this.addEdge(this.cellOf[node], weight);
  }

  private addEdge(cell: number, weight = 0): void {
    this.inputs.push(cell);
    this.weights.push(weight);
  }

  private allocate(value: number, count = 1): number {
    const first = this.updates.length;
    for (let added = 0; added < count; added++) this.initialValues[this.addCell(Update.Never)] = value;
    return first;
  }

  private addCell(update: Update, constant = 0, kernel = 0, firstSlot = 0): number {
    this.initialValues.push(0);
    this.constants.push(constant);
    this.kernelOf.push(kernel);
    this.firstSlot.push(firstSlot);
    this.firstInput.push(this.inputs.length);
    return this.updates.push(update) - 1;
  }
}
