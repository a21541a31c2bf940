import type { Value as ModelValue } from "../../model/index.ts";
import { expectNumber } from "../core/arguments.ts";
import { ListView } from "../core/list-view.ts";
import { LspMap } from "../core/map.ts";
import { NativeObject, nativeType, type Type } from "../core/native-object.ts";
import { numberOf } from "../core/numbers.ts";
import type { Value } from "../core/value.ts";

/** A result of an external function that the program knows beforehand. */
export class EvaluationPoint extends NativeObject {
  readonly args: Value[] = [];
  readonly argumentView: ListView = new ListView(
    "HxEvaluationPointArguments",
    () => this.args.length,
    (position) => this.args[position],
  );
  returnValue: Value = undefined;

  get type(): Type {
    return pointType;
  }

  isAt(values: readonly ModelValue[]): boolean {
    return values.length === this.args.length && values.every((value, k) => value === numberOf(this.args[k]));
  }
}

function checkedNumber(value: Value, callee: string): Value {
  expectNumber(value, callee);
  return value;
}

function setArgument(point: EvaluationPoint, [position, value]: Value[]): undefined {
  point.args[point.argumentView.position(position)] = checkedNumber(value, "setArgument");
}

function setReturnValue(point: EvaluationPoint, value: Value): undefined {
  for (const each of value instanceof LspMap ? value.values() : [value]) expectNumber(each, "returnValue");
  point.returnValue = value;
}

const pointType: Type = nativeType<EvaluationPoint>("HxEvaluationPoint", {
  fields: {
    returnValue: { get: (self) => self.returnValue, set: setReturnValue },
    arguments: { get: (self) => self.argumentView },
  },
  methods: {
    addArgument: [1, 1, (self, [value]) => void self.args.push(checkedNumber(value, "addArgument"))],
    getArgument: [1, 1, (self, [position]) => self.argumentView.index(position)],
    setArgument: [2, 2, setArgument],
    getReturnValue: [0, 0, (self) => self.returnValue],
    setReturnValue: [1, 1, (self, [value]) => setReturnValue(self, value)],
  },
});
