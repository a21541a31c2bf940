// Random programs that end, and whose variables mostly keep one type, so that inference has something to find.
import { Random } from "../../runtime/solver/core/random.ts";

const LITERALS = {
  int: `0 1 2 3 7 -1 -5 100 46341 2147483647 -2147483648 94906267 4503599627370496 9007199254740990
    9007199254740991 -9007199254740991 9007199254740992 9007199254740993 4611686018427387904
    9223372036854775807 -9223372036854775807`,
  small: "0 0 1 2 3 -1 -2 5",
  float:
    "0.0 -0.0 1.0 2.0 -3.0 0.5 -0.5 2.5 0.1 1e-20 9007199254740991.0 9007199254740992.0 1e19 1e308 nan inf -inf",
  bool: "true false",
  string: '"" "a" "1" "10" "b"',
  any: "nil {} {1,2.0,3} {x:1,y:2.0} (0..2) g0 g1 g2 g0 g1 g2 lib.shared",
};
const TYPES = ["int", "small", "small", "float", "float", "bool", "string", "any"];
const ARGUMENTS = ["3", "0", "2.0", "-0.5", "text", "true", "1,2", "9007199254740993"];
const COMPARISONS = ["<", "<=", ">", ">=", "==", "!="];

class Writer {
  variables = [];
  functions = [];
  names = 0;

  constructor(seed) {
    this.random = new Random(seed);
  }

  below(count) {
    return this.random.below(count);
  }

  pick(options) {
    return options[this.below(options.length)];
  }

  /** Builds one of the forms. */
  one(...forms) {
    return this.pick(forms)();
  }

  scoped(variables, build) {
    const outer = this.variables;
    this.variables = [...outer, ...variables];
    const text = build();
    this.variables = outer;
    return text;
  }

  fresh(type) {
    return { name: `v${this.names++}`, type };
  }

  leaf(type) {
    const known = this.variables.filter((variable) => variable.type === type || type === "any");
    return known.length > 0 && this.below(3) > 0
      ? this.pick(known).name
      : `(${this.pick(LITERALS[type].split(/\s+/))})`;
  }

  /** Now and then it is not of the type that was asked for. */
  expression(wanted, depth = 3) {
    const type = this.below(25) === 0 ? this.pick(TYPES) : wanted;
    if (depth <= 0 || this.below(5) === 0) return this.leaf(type);
    const of = (...types) => this.expression(this.pick(types), depth - 1);
    const number = () => of("int", "small", "float", "bool");
    const fold = (names, term) =>
      this.iterating(
        (brackets) => `${this.pick(names)}${brackets}(${term()}${this.below(5) ? "" : `, ${term()}`})`,
      );
    if (this.below(4) === 0) {
      const callee = this.pick(this.functions.filter((candidate) => candidate.type === type));
      if (callee && this.below(3) > 0) return this.call(callee, depth - 1);
      return this.one(
        () => `(${of("bool")} ? ${of(type)} : ${of(type)})`,
        () => `({${of(type)}})[0]`,
        () => `({x: ${of(type)}}).x`,
        () => `(() => ${of(type)})()`,
        () => `lib.same(${of(type)})`,
      );
    }
    switch (type) {
      case "int":
      case "small":
        return this.one(
          () => `(${of(type)} ${this.pick(["+", "-", "*", "%"])} ${of(type, "small", "bool")})`,
          () => `(${of(type)} ${this.pick(["+", "-", "*"])} ${of(type)})`,
          () => `(${of(type)} ${this.pick(["&", "|", "^", "%/", "<=>"])} ${of(type, "small", "bool")})`,
          () =>
            `(${of(type)} ${this.pick(["<<", ">>"])} (${of("small")} & ${this.pick(["7", "31", "127"])}))`,
          () => `(${number()} as ${this.pick(["int", "i8", "u8", "i16", "i32", "u32", "u64"])})`,
          () => `(${of("int")} % ${this.pick(["3", "-7", "2147483647"])})`,
          () => `${this.pick(["-", "+", "abs"])}(${of(type, type, "bool")})`,
          () => `${this.pick(["round", "floor", "ceil"])}(${number()})`,
          () => `${this.pick(["min", "max", "sum", "prod"])}(${of(type)}, ${of(type, "bool")})`,
          () => fold(["sum", "prod", "min", "max"], () => of(type, type, "bool")),
        );
      case "float":
        return this.one(
          () => `(${of("float")} ${this.pick(["+", "-", "*", "/"])} ${number()})`,
          () => `(${number()} ${this.pick(["+", "-", "*"])} ${of("float")})`,
          () => `(${number()} / ${number()})`,
          () =>
            this.one(
              () => `(${number()} as ${this.pick(["float", "f32"])})`,
              () => `(${of("float")} %/ ${number()})`,
            ),
          () => `${this.pick(["-", "+", "abs"])}(${of("float")})`,
          () =>
            `${this.pick(["sqrt", "exp", "log", "sin", "cos", "tan", "math.sqrt", "lib.half"])}(${number()})`,
          () => `${this.pick(["min", "max", "pow", "sum"])}(${number()}, ${of("float", "float", "small")})`,
          () => fold(["sum", "prod", "min", "max"], number),
        );
      case "bool":
        return this.one(
          () => `(${number()} ${this.pick(COMPARISONS)} ${number()})`,
          () => `(${of("string", "any")} ${this.pick(COMPARISONS)} ${of("string", "small")})`,
          () => `(${of("bool")} ${this.pick(["&&", "||", "==", "<", "&", "|", "^"])} ${of("bool")})`,
          () =>
            this.one(
              () => `(!${of("bool")})`,
              () => `(${number()} as bool)`,
            ),
          () => `(${of(...TYPES)} ${this.pick(["== nil", "!= nil", "is int", "is double", "is bool"])})`,
          () => fold(["and", "or"], () => of("bool")),
        );
      case "string":
        return this.one(
          () => `(${of("string")} + ${of(...TYPES)})`,
          () => `(${of(...TYPES)} + ${of("string")})`,
        );
      default:
        return this.one(
          () => of(...TYPES),
          () => `(${of("any")} ${this.pick(["+", "-", "*", "/", "%", "<", "&&"])} ${number()})`,
          () => `${this.leaf("any")}[${of("small")}]`,
          () => fold(["sum", "max", "or", "map"], () => of("any")),
        );
    }
  }

  /** Arithmetic on the given terms. */
  formula(terms, depth) {
    if (depth === 0) return this.pick(terms);
    const part = () => this.formula(terms, depth - 1);
    return this.one(
      () => `(${part()} ${this.pick(["+", "-", "*", "/"])} ${part()})`,
      () => `(${part()} ${this.pick(["+", "-", "*"])} ${part()})`,
      () => `${this.pick(["-", "abs", "sqrt", "math.sin"])}(${part()})`,
      () => `${this.pick(["min", "max"])}(${part()}, ${part()})`,
      () => `pow(${part()}, ${this.pick(["2", "0", "-1", "0.5"])})`,
    );
  }

  /** A loop that ends in a formula on the entries of maps, directly or through locals. */
  formulaLoop() {
    const entries = () => [0, 1, 2].map(() => this.leaf(this.pick(["small", "small", "float", "int"])));
    const terms = [
      "row[k]",
      "row[k]",
      "row[k + 1]",
      "row[0]",
      "grid[0][k]",
      "point.x",
      "g0",
      "k",
      "2",
      "0.5",
    ];
    const outer = this.pick(["sqrt", "round", "floor", "ceil", "1 / ", "0.5 * ", "-1.0 * "]);
    const value = `${outer}((p ${this.pick(["+", "*", "/"])} q) ${this.pick(["-", "*"])} ${this.formula(["p", "q", ...terms], 1)})`;
    const [row, grid] = [[...entries(), "1"], entries()];
    return `{ local row = {${row}}; local grid = {{${grid}}}; local point = {x: ${entries()[0]}}; local out = {1, 1, 1};
      ${this.below(2) ? "for [k in 4..40] row[k] = k / 2;" : ""}
      for [k in 0..2] try { local p = ${this.formula(terms, 1)}; local q = ${this.formula([...terms, "p"], 2)};
        ${this.pick(["out[k] =", "out[k] *=", "row[0] =", "g2 ="])} ${value}; } catch (error) println(error);
      println(out, row[0], g2, 1 / out[0], typeof out[1]);
      for [k in 0..2] println(1 / ${outer}(${this.formula(terms, 3)})); }`;
  }

  call({ name, parameters }, depth) {
    const args = parameters.map(({ type }) => this.expression(type, depth)).join(", ");
    if (this.below(12) > 0 || args === "") return `${name}(${args})`;
    return this.pick([`${name}[0...1](${args})`, `lib.same(${name})(${args})`, `${name}(${args}, 1)`]);
  }

  iterating(build) {
    const [value, key] = [this.fresh("small"), this.fresh("small")];
    const bound = () =>
      this.one(
        () => this.pick(["0", "1", "3", "-2", "2.0"]),
        () => `${this.leaf("small")} % 4`,
      );
    const domain = this.one(
      () => `${this.pick(["0", "-1", "1"])}${this.pick(["..", "..."])}${bound()}`,
      () => `${bound()}..3`,
      () => this.pick(["9007199254740989..9007199254740991", "-9007199254740991...-9007199254740989"]),
      () => `{${this.leaf("small")}, ${this.leaf("small")}, 5: ${this.leaf("float")}}`,
    );
    const variables = this.below(5) === 0 ? [key, value] : [value];
    return this.scoped(variables, () => {
      const filter = this.below(5) === 0 ? ` : ${this.expression("bool", 1)}` : "";
      return build(`[${variables.map(({ name }) => name).join(", ")} in ${domain}${filter}]`);
    });
  }

  block(depth, result) {
    return this.scoped([], () => {
      const statements = Array.from({ length: 2 + this.below(3) }, () => this.statement(depth, result));
      return `{\n${statements.join("\n")}\n}`;
    });
  }

  statement(depth, result) {
    if (this.below(3) === 0) {
      const variable = this.fresh(this.pick(TYPES));
      const start = this.below(12) === 0 ? "" : ` = ${this.expression(variable.type, 1)}`;
      this.variables.push(variable);
      return `local ${variable.name}${start};`;
    }
    const guarded = this.below(12) > 0;
    const action = this.action(depth, result);
    return guarded ? `try { ${action} } catch (error) println(error);` : action;
  }

  action(depth, result) {
    const { name, type } = this.pick([...this.variables, { name: `g${this.below(3)}`, type: "any" }]);
    const show = () => `local shown = ${this.expression(this.pick(TYPES))};`;
    const simple = [
      () => this.formulaLoop(),
      () => `{ ${show()} println(shown, " ", typeof shown, " ", shown is double ? 1 / shown : ""); }`,
      () => `println(1 / ${this.expression(this.pick(["int", "small", "float"]))});`,
      () => `println(${name}, " ", typeof ${name});`,
      () => `${name} = ${this.expression(type === "string" ? "small" : type)};`,
      () =>
        `${name} ${this.pick(["+=", "-=", "*=", "+=", "/=", "%="])} ${this.expression(type === "string" || type === "any" ? "small" : type, 1)};`,
      () =>
        this.one(
          () =>
            `${name}[${this.leaf("small")}] ${this.pick(["=", "=", "+="])} ${this.expression("float", 1)};`,
          () => `(function() { ${name} = ${this.expression(this.pick(TYPES), 1)}; })();`,
          () => `lib.shared = ${this.expression("float", 1)};`,
          () => `if (${this.expression("bool", 1)}) throw ${this.expression("float", 1)};`,
          () =>
            `if (${this.expression("bool", 1)}) return${this.below(5) ? ` ${this.expression(result, 1)}` : ""};`,
        ),
    ];
    if (depth === 0 || this.below(3) > 0) return this.one(...simple);
    return this.one(
      () =>
        `if (${this.expression("bool", 2)}) ${this.block(depth - 1, result)} else ${this.block(0, result)}`,
      () => this.iterating((brackets) => `for ${brackets} ${this.block(depth - 1, result)}`),
    );
  }

  declaration(name) {
    const type = this.pick(TYPES);
    const parameters = Array.from({ length: this.below(3) }, () => this.fresh(this.pick(TYPES)));
    const body = this.scoped(parameters, () => {
      const last = this.below(10) > 0 ? `return ${this.expression(type, 2)};` : "";
      return `${this.block(0, type)}\n${last}`;
    });
    this.functions.push({ name, type, parameters });
    return `function ${name}(${parameters.map((parameter) => parameter.name).join(", ")}) {\n${body}\n}`;
  }
}

export const LIBRARY = `function same(x) { shared = shared; return x; }
function half(x) { return x / 2; }`;

export function randomProgram(seed) {
  const writer = new Writer(seed);
  const functions = ["f0", "f1", "f2"].map((name) => writer.declaration(name));
  const statements = Array.from({ length: 14 }, () => writer.statement(2, "any"));
  const args = ["g0", "g1"]
    .filter(() => writer.below(3) > 0)
    .map((name) => `${name}=${writer.pick(ARGUMENTS)}`);
  const text = `use math;\nuse lib;\n${functions.join("\n")}\nfunction main() {\n${statements.join("\n")}\n}`;
  return { text, args };
}
