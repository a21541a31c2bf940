// The rules that check-imports.js holds the sources to. docs/architecture.md explains them.

const anyOf = (names) => `(${names.join("|")})`;

/** Each row of folders may import the rows before it, but not its own neighbours or the rows after it. */
function layers(root, rows) {
  return rows.flatMap((row, position) =>
    row.map((folder) => ({
      name: `layers of ${root}`,
      from: { path: `^${root}/${folder}/` },
      to: { path: `^${root}/`, pathNot: `^${root}/${anyOf([folder, ...rows.slice(0, position).flat()])}/` },
    })),
  );
}

/** The files of each describe one recursive thing, and so may import each other in a circle. */
const RECURSIVE_FOLDERS = [
  // Statements hold expressions, and function expressions hold statements.
  "src/(ast|analyze|lower)",
  // A value may be a map of values.
  "runtime/values/core",
  // An expression's operators make expressions.
  "runtime/values/modeling",
  // An optimizer and its parts are each other's members in the language.
  "runtime/stdlib/optimizer",
  // A rule builds nodes, which the builder simplifies by the rules.
  "runtime/solver/presolve/rules",
];

const RUNTIME_LAYERS = [
  ["host", "model"],
  ["solver", "values"],
  ["stdlib"],
  ["results"],
  ["report"],
  ["program"],
  ["embed"],
  ["public", "threads"],
];

const SOLVER_LAYERS = [
  ["core"],
  ["presolve"],
  ["evaluation"],
  ["structure"],
  ["search"],
  ["subsolvers"],
  ["portfolio"],
  ["explain", "export"],
];

const rules = [
  ...layers("runtime", RUNTIME_LAYERS),
  ...layers("runtime/solver", SOLVER_LAYERS),
  {
    name: "every file of the runtime is in a layer",
    from: {},
    to: { path: "^runtime/", pathNot: `^runtime/${anyOf(RUNTIME_LAYERS.flat())}/` },
  },
  {
    name: "every folder of the solver is a layer",
    from: {},
    to: { path: "^runtime/solver/[^/]+/", pathNot: `^runtime/solver/${anyOf(SOLVER_LAYERS.flat())}/` },
  },
  {
    name: "no subsolver imports another",
    from: { path: "^runtime/solver/subsolvers/([^/]+)/" },
    to: { path: "^runtime/solver/subsolvers/", pathNot: "^runtime/solver/subsolvers/$1/" },
  },
  {
    name: "values do not import the host",
    from: { path: "^runtime/values/" },
    to: { path: "^runtime/host/" },
  },
  {
    name: "the runtime does not import the compiler",
    from: { path: "^runtime/" },
    to: { path: "^(src|grammar)/" },
  },
  { name: "the grammar stands alone", from: { path: "^grammar/" }, to: { path: "^(src|runtime)/" } },
  {
    name: "the compiler uses the runtime's public entries",
    from: { path: "^src/", pathNot: "^src/(api|cli)/" },
    to: { path: "^runtime/", pathNot: "^runtime/public/" },
  },
  {
    name: "the command and the API use the runtime's public entries",
    from: { path: "^src/(api|cli)/" },
    to: { path: "^runtime/", pathNot: "^runtime/(public/|embed/|threads/launch\\.ts$)" },
  },
  {
    name: "no circle of files",
    from: { pathNot: `^${anyOf(RECURSIVE_FOLDERS)}/[^/]+$` },
    to: { circular: true },
  },
  // No rule could judge such an import.
  { name: "every import resolves", from: {}, to: { couldNotResolve: true, path: "^\\." } },
];

export default {
  forbidden: rules.map((rule) => ({ ...rule, severity: "error" })),
  options: {
    // dependency-cruiser cannot load TypeScript 7. swc also sees imports of types.
    parser: "swc",
    doNotFollow: { path: "node_modules" },
  },
};
