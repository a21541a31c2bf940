import { wrongArgumentCount } from "./core/arguments.ts";
import { invoke } from "./core/calls.ts";
import { fail } from "./core/errors.ts";
import { type FieldKey, memberName } from "./core/names.ts";
import { NativeObject, Type } from "./core/native-object.ts";
import { perSite } from "./core/sites.ts";
import { typeName } from "./core/text.ts";
import type { Callable, Value } from "./core/value.ts";

type Initializer = readonly [name: string, initialize?: Callable];

/** A class declaration as the compiler writes it. */
export interface ClassDefinition {
  name: string;
  /** A function, because the parent may be declared further down. */
  parent?: () => Value;
  final?: boolean;
  fields?: readonly Initializer[];
  statics?: readonly Initializer[];
  methods?: readonly (readonly [name: string, method: Callable])[];
  construct?: Callable;
  /** Whether the constructor calls `super(...)` itself. */
  callsSuper?: boolean;
}

/** An object of a class of the program. Its fields are properties, so that V8 treats them as its own. */
export class Instance extends NativeObject {
  [member: symbol | FieldKey]: Value;
  /** On the prototype. */
  declare readonly class: UserClass;

  get type(): Type {
    return this.class;
  }
}

/** Like `class extends Instance {}`, whose chain of empty constructors would use up what V8 inlines. */
function instanceMaker(): new () => Instance {
  function Made(): void {}
  Object.setPrototypeOf(Made.prototype, Instance.prototype);
  return Made as unknown as new () => Instance;
}

export class UserClass extends Type {
  readonly definition: ClassDefinition;
  parent: UserClass | undefined = undefined;
  readonly Instance: new () => Instance = instanceMaker();
  /** The property of each field, inherited ones first. */
  readonly slots = new Map<string, FieldKey>();
  /** Methods by name, inherited ones included. */
  readonly functions = new Map<string, Callable>();
  readonly statics = new Map<string, Value>();
  readonly initializers: { slot: FieldKey; initialize: Callable }[] = [];
  /** Once loaded: a function that does all the work of `new` on a fresh instance, if it has so many arguments. */
  setUp: Callable | undefined = undefined;
  setUpArity = -1;
  private stage: "declared" | "linking" | "loaded" = "declared";

  constructor(definition: ClassDefinition) {
    super(definition.name);
    this.definition = definition;
  }

  override isKindOf(other: Type): boolean {
    return this === other || (this.parent?.isKindOf(other) ?? false);
  }

  /** Links the class to its parent and runs its static initialisers, once. */
  load(): this {
    if (this.stage === "loaded") return this;
    if (this.stage === "linking") fail("invalid-class", `Class '${this.name}' derives from itself.`);
    this.stage = "linking";
    const { parent, fields = [], methods = [], statics = [] } = this.definition;
    if (parent !== undefined) this.inherit(expectClass(parent()));
    for (const [name, initialize] of fields) {
      const slot = memberName(name).field;
      this.slots.set(name, slot);
      if (initialize !== undefined) this.initializers.push({ slot, initialize });
    }
    for (const [name, method] of methods) this.functions.set(name, method);
    this.fillPrototype();
    this.findSetUp();
    this.stage = "loaded";
    for (const [name] of statics) this.statics.set(name, undefined);
    for (const [name, initialize] of statics) this.statics.set(name, initialize?.call(this));
    return this;
  }

  /** The class, this one or an ancestor, that declares a static member. */
  ownerOfStatic(name: string): UserClass | undefined {
    return this.load().statics.has(name) ? this : this.parent?.ownerOfStatic(name);
  }

  initialize(instance: Instance): void {
    for (const { slot, initialize } of this.initializers) instance[slot] = initialize.call(instance);
  }

  runConstructor(instance: Value, args: Value[]): void {
    const { construct, callsSuper } = this.definition;
    if (construct !== undefined) {
      if (!callsSuper) this.parent?.runConstructor(instance, []);
      invoke(construct, instance, args, this.name);
    } else if (this.parent !== undefined) this.parent.runConstructor(instance, args);
    else if (args.length > 0) wrongArgumentCount(this.name, 0, args.length);
  }

  private findSetUp(): void {
    const { construct, callsSuper } = this.definition;
    if (construct === undefined || !(callsSuper || this.parent === undefined)) return;
    const ofClass = this;
    this.setUpArity = construct.length;
    this.setUp =
      this.initializers.length === 0
        ? construct
        : function (...args) {
            ofClass.initialize(this as Instance);
            return construct.apply(this, args);
          };
  }

  private fillPrototype(): void {
    const { prototype } = this.Instance;
    Object.assign(prototype, { class: this });
    for (const name of this.slots.keys()) prototype[memberName(name).hasField] = true;
    for (const [name, method] of this.functions) {
      method.arity = method.length;
      prototype[memberName(name).method] = method;
    }
  }

  private inherit(parent: UserClass): void {
    if (parent.definition.final) {
      fail("invalid-class", `Class '${this.name}' cannot extend '${parent.name}', which is final.`);
    }
    this.parent = parent;
    for (const [name, slot] of parent.slots) this.slots.set(name, slot);
    for (const [name, method] of parent.functions) this.functions.set(name, method);
    this.initializers.push(...parent.initializers);
  }
}

function expectClass(value: Value): UserClass {
  return value instanceof UserClass ? value.load() : fail("not-a-class", typeName(value));
}

function parentOf(ofClass: Value): UserClass {
  const { parent, name } = expectClass(ofClass);
  return parent ?? fail("invalid-class", `Class '${name}' has no parent, so it cannot use 'super'.`);
}

export function defineClass(definition: ClassDefinition): UserClass {
  return new UserClass(definition);
}

export function loadClass(ofClass: Value): void {
  expectClass(ofClass);
}

/** `new Class(...)` */
export const construct = perSite(
  (others) =>
    (ofClass: Value, ...args: Value[]): Instance => {
      if (ofClass === undefined || (ofClass as UserClass).setUpArity !== args.length)
        return others(ofClass, args);
      const instance = new (ofClass as UserClass).Instance();
      ((ofClass as UserClass).setUp as Callable).apply(instance, args);
      return instance;
    },
  (value: Value, args: Value[]): Instance => {
    const ofClass = expectClass(value);
    const instance = new ofClass.Instance();
    ofClass.initialize(instance);
    ofClass.runConstructor(instance, args);
    return instance;
  },
);

/** `super(...)` in the constructor of `ofClass`. */
export function constructSuper(ofClass: Value, instance: Value, ...args: Value[]): undefined {
  parentOf(ofClass).runConstructor(instance, args);
}

/** `super.name(...)` in a method of `ofClass`. */
export function callSuper(ofClass: Value, receiver: Value, name: string, ...args: Value[]): Value {
  const parent = parentOf(ofClass);
  const method =
    parent.functions.get(name) ??
    parent.ownerOfStatic(name)?.statics.get(name) ??
    fail("missing-member", `class '${parent.name}'`, name);
  return invoke(method, receiver, args, name);
}
