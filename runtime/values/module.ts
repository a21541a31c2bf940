import { fail } from "./core/errors.ts";
import { NativeObject, nativeType, type Type } from "./core/native-object.ts";
import type { Value } from "./core/value.ts";

/** What the compiler found out about a module's file. */
export interface ModuleTraits {
  file: string;
  mode: "classic" | "main";
  /** The words after each pragma's name. */
  pragmas: Record<string, string>;
}

interface Binding {
  get: () => Value;
  set: ((value: Value) => void) | undefined;
}

/** The globals of one file, or the members of a built-in module. */
export class Module extends NativeObject {
  readonly name: string;
  readonly traits: ModuleTraits;
  private readonly bindings = new Map<string, Binding>();

  constructor(name: string, traits: ModuleTraits = { file: name, mode: "classic", pragmas: {} }) {
    super();
    this.name = name;
    this.traits = traits;
  }

  get type(): Type {
    return moduleType;
  }

  /** Makes a variable of the generated code visible from outside; without a setter it is read-only. */
  expose(name: string, get: () => Value, set?: (value: Value) => void): void {
    this.bindings.set(name, { get, set });
  }

  declares(name: string): boolean {
    return this.bindings.has(name);
  }

  names(): string[] {
    return [...this.bindings.keys()];
  }

  get(name: string): Value {
    return this.bindings.get(name)?.get();
  }

  /** Assigns a global, which comes into being if the file never mentions it. */
  set(name: string, value: Value): void {
    const binding = this.bindings.get(name) ?? this.declare(name);
    if (binding.set === undefined) fail("read-only", `'${name}' of module '${this.name}'`);
    binding.set(value);
  }

  override text(): string {
    return `module ${this.name}`;
  }

  private declare(name: string): Binding {
    let held: Value;
    const binding: Binding = {
      get: () => held,
      set: (value) => {
        held = value;
      },
    };
    this.bindings.set(name, binding);
    return binding;
  }
}

const moduleType: Type = nativeType<Module>("module");

/** The types of some classes by name, as members of a module, so that `is` can test for them. */
export function classMembers(...classes: { readonly prototype: NativeObject }[]): Record<string, Type> {
  return Object.fromEntries(classes.map(({ prototype: { type } }) => [type.name, type]));
}

/** A built-in module, whose members are read-only. A member may be a getter, to be computed on use. */
export function nativeModule(name: string, members: Record<string, Value>): Module {
  const module = new Module(name);
  for (const member of Object.keys(members)) module.expose(member, () => members[member]);
  return module;
}
