import { type Module, mapOf, mapType, nativeFunction, nativeModule, stringType } from "../values/index.ts";
import { csvModule } from "./csv/index.ts";
import { datetimeModule } from "./datetime/index.ts";
import { jsonModule } from "./json/index.ts";
import { mathModule } from "./math.ts";
import { fail } from "./optimizer/catalogue.ts";
import { optimizerModule } from "./optimizer/index.ts";
import { randomModule } from "./random.ts";
import { charsetModule } from "./streams/charset.ts";
import { ioModule } from "./streams/io.ts";
import { xlsxModule } from "./xlsx/index.ts";

/** It can be called, since importing it hides the function of the same name. */
const mapModule: Module = nativeModule("map", { Map: mapType });
mapModule.callee = () => nativeFunction("map", 0, Infinity, mapOf);

const MODULES: ReadonlyMap<string, Module> = new Map(
  [
    ioModule,
    charsetModule,
    csvModule,
    datetimeModule,
    jsonModule,
    mathModule,
    randomModule,
    xlsxModule,
    mapModule,
    nativeModule("string", { String: stringType }),
    ...["hexaly", "localsolver", "ls"].map(optimizerModule),
  ].map((module) => [module.name, module]),
);

/** The vendor's modules that are left out, with the reason. */
export const refusedModules: ReadonlyMap<string, string> = new Map([
  ["http", "its options are unpublished"],
  ["geodata", "it needs the vendor's online service"],
]);

export const builtinModuleNames: ReadonlySet<string> = new Set([...MODULES.keys(), ...refusedModules.keys()]);

export function builtinModule(name: string): Module {
  return (
    MODULES.get(name) ??
    fail("not-offered", `the module '${name}'`, refusedModules.get(name) ?? "it does not exist")
  );
}
