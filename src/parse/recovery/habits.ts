// What people write because another language has it.
import type { Draft, Repair } from "./draft.ts";

interface Habit {
  /** Matched at the start of a token. `(…)` and `[…]` stand for brackets with their contents. */
  readonly pattern: string;
  /** Text that the grammar accepts in its place. This and the wording may quote groups, as `$1`. */
  readonly standIn: string;
  readonly message: string;
  readonly hint: string;
}

const TYPES = "(?:int|long|float|double|bool|boolean|string|String|auto)";
const NAME = String.raw`[A-Za-z_]\w*`;
const LOOP = "for [i in x]";
/** In a pattern: the token is the first of a statement. */
const FIRST = String.raw`(?<=(?:^|[;{})\]\n]|else)\s*)`;

const habit = (pattern: string, standIn: string, message: string, hint: string): Habit => ({
  pattern,
  standIn,
  message,
  hint,
});

const counting = (comparison: string, range: string): Habit =>
  habit(
    String.raw`for\s*\(\s*(?:\w+\s+)?(\w+)\s*=\s*([^;\n]+?)\s*;\s*\1\s*${comparison}\s*([^;=\n]+?)\s*;\s*(?:\1\+\+|\+\+\1|\1\s*\+=\s*1)\s*\)`,
    LOOP,
    "A 'for' loop runs over a range or a map, in square brackets.",
    `Write 'for [$1 in $2${range}$3]'.`,
  );

const operator = (pattern: string, proper: string): Habit =>
  habit(`(${pattern})`, proper, "'$1' is not an operator.", `Write '${proper}'.`);

// biome-ignore format: one habit to a line or two reads as a table
const habits = (): Habit[] => [
  counting("<", "..."),
  counting("<=", ".."),
  habit(String.raw`for(?:each)?\s*\(\s*(?:\w+\s+)?(\w+)\s*(?:\b(?:in|of)\b|:)\s*([\w.]+)\s*\)`, LOOP,
    "A 'for' loop takes square brackets.", "Write 'for [$1 in $2]'."),
  habit(String.raw`(?:for|foreach|forall)(?:\s*(…))+`, LOOP,
    "A 'for' loop runs over a range or a map, in square brackets.", "Write 'for [i in 0...n]', or use 'while'."),
  habit(String.raw`for\s+(\w+)\s+in\s+([^{:;\]\n]*[^{:;\]\s])\s*(?::|(?=[{\n]))`, LOOP,
    "A 'for' loop takes square brackets.", "Write 'for [$1 in ...]'. The numbers below n are '0...n'."),
  habit(String.raw`(${NAME})\s*(?=\(\s*(\w+)\s+in\b)(…)(?=\s*\()`, "f",
    "An iterator takes square brackets.", "Write '$1[$2 in ...](...)'."),
  habit(String.raw`for\s+(\w+)\s+in\b`, "+",
    "An iterator comes before the arguments.", "Write 'sum[$1 in 0...n](x[$1])'."),
  habit(String.raw`(?<=\[\s*(\w+)\s*)(?:=|<-|of\b)(?=[^\];]*\.\.)`, "in", "An iterator takes 'in'.", "Write '[$1 in 0...n]'."),
  habit(String.raw`(elif|elsif|elseif)\b`, "else if", "There is no '$1'.", "Write 'else if'."),
  habit(String.raw`(if|while)\s+(?!\()([^{;\n]*?)\s*(?:\bthen\b|:(?=\s*\n)|(?=\{))`, "$1 (x)",
    "A condition takes parentheses.", "Write '$1 ($2)'."),
  habit(String.raw`(then|begin|endif|endfor)\b`, "", "There is no '$1'.", "Blocks stand between '{' and '}'."),
  habit(String.raw`switch\s*(…)\s*{…}`, ";", "There is no 'switch'.", "Write 'if (...) ... else if (...) ...'."),
  habit(String.raw`finally\b`, "", "There is no 'finally'.", "To close a file in any case, use 'with (file = ...) ...'."),
  habit(String.raw`catch(?=\s*\{)`, "catch (e)", "'catch' needs a variable.", "Write 'catch (error)'."),

  habit(String.raw`${FIRST}([\w.]+(?:[…])*)\s*([-+])\2(?=\s*;)`, "x", "There is no '$2$2'.", "Write '$1 $2= 1;'."),
  habit(String.raw`([-+])\1`, "", "There is no '$1$1'.", "Write 'i $1= 1;' as a statement of its own."),
  operator(String.raw`(?:and|AND)\b`, "&&"),
  operator(String.raw`(?:or|OR)\b`, "||"),
  operator(String.raw`(?:not|NOT)\b`, "!"),
  operator(String.raw`mod\b`, "%"),
  operator("===", "=="),
  operator(String.raw`!==|<>|xor\b`, "!="),
  operator("=<", "<="),
  operator(":=", "="),
  habit(String.raw`\*\*`, "*", "'**' is not an operator.", "For a power, call 'pow(a, b)'."),
  habit("->", "=>", "'->' is not an operator.", "A lambda is written 'x => ...', and a member 'object.name'."),
  habit(String.raw`(?<=[\w)\]]\s*)=>`, ">=", "'=>' only follows the parameters of a lambda.",
    "To compare, write '>='. For 'a implies b', write '!a || b'."),
  habit(String.raw`(?:not\s+)?in\b`, "==", "'in' only follows the variable of an iterator.",
    "To test membership, write 'contains(items, x)', or 'table[key] != nil' for a map."),
  habit(String.raw`(?<=(?:^|[;{}\n])\s*[\w.]+\s*=\s*[\w.]+\s*)=(?![=>])`, "==",
    "An assignment is a statement, and has no value.", "Assign each variable in a statement of its own."),
  habit("=(?![=>])", "==", "'=' assigns, and cannot stand inside an expression.", "To compare, use '=='."),

  habit(String.raw`${FIRST}(var|let|const|val|global|${TYPES})[ \t]+(?=(${NAME})\s*(?:[=;,[]|<-))`, "local",
    "'$1' does not declare a variable.", "Write 'local $2' for a local variable. A global one needs no declaration."),
  habit(String.raw`(def|fn|fun|func|void|${TYPES})[ \t]+(?=(${NAME})\s*\()`, "function",
    "'$1' does not declare a function.", "Write 'function $2(...) { ... }'."),
  habit(String.raw`${TYPES}[ \t]+(?=(${NAME})\s*[,)])`, "", "A parameter has no type.", "Write only '$1'."),
  habit(String.raw`function\s+(${NAME})\s*(…)`, "if (x)", "Functions cannot be declared inside functions.",
    "Move it out, or write 'local $1 = function(...) { ... };'. Or is a '}' missing above?"),
  habit(String.raw`(import|include|require|using)[ \t]+"?([\w.]+?)(?:\.lsp|\.hxm)?"?[ \t]*(?:;|(?=[\r\n]))`, "use x;",
    "There is no '$1'.", "Write 'use $2;'."),
  habit(String.raw`local\s+\w+(?:\s*=\s*[\w.]+)?(?:\s*,\s*\w+(?:\s*=\s*[\w.]+)?)+`, "local x",
    "'local' declares one variable.", "Give each variable a 'local' statement of its own."),
  habit(String.raw`${FIRST}(print|println)[ \t]+("[^\n]*?)(?=;\s*\n)`, "x",
    "A call takes parentheses.", "Write '$1($2)'."),

  habit(String.raw`(?<=[=(,:{-]\s*|return\s+)[…]`, "x", "Square brackets only index and iterate.",
    "An array is written '{1, 2, 3}'."),
  habit(String.raw`(?<=\[[^[\]()\n]*),(?=\s*\w+\s+in\b)`, "][", "One pair of brackets holds one iterator.",
    "Write '[i in a][j in b]'."),
  habit(String.raw`(?<=\[[^[\]()\n]*),`, "][", "One pair of brackets holds one index.", "Write 'x[i][j]'."),
];

/** Brackets around anything, with more such brackets inside to a depth that suits the head of a statement. */
function enclosed(open: string, close: string): string {
  let pattern = "";
  for (let depth = 0; depth < 4; depth++)
    pattern = `\\${open}(?:[^\\${open}\\${close}]${pattern && `|${pattern}`})*\\${close}`;
  return pattern;
}

let compiled: (Habit & { readonly regex: RegExp })[] | undefined;
/** How much text a pattern sees on each side of a token. */
const SIGHT = { behind: 80, ahead: 1000 };

export function* habitRepairs(draft: Draft, fault: number): Generator<Repair> {
  compiled ??= habits().map((entry) => {
    const source = entry.pattern.replace(
      /([([{])…([)\]}])/g,
      (_, open, close) => `(?:${enclosed(open, close)})`,
    );
    return { ...entry, regex: new RegExp(source, "y") };
  });
  const first = draft.statementStart(fault);
  for (const { regex, standIn, message, hint } of compiled) {
    for (let from = first; from <= fault && from < draft.tokens.length; from++) {
      const { start } = draft.span(from);
      const behind = Math.min(start, SIGHT.behind);
      regex.lastIndex = behind;
      const match = regex.exec(draft.source.text.slice(start - behind, start + SIGHT.ahead));
      if (!match) continue;
      const quoting = (text: string): string => text.replace(/\$(\d)/g, (_, group) => match[group]);
      const span = { start, end: start + match[0].trimEnd().length };
      let to = from + 1;
      while (to < draft.tokens.length && draft.span(to).start < span.end) to++;
      yield { from, to, text: quoting(standIn), span, message: quoting(message), hint: quoting(hint) };
    }
  }
}
