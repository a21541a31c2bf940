import { createRequire } from "node:module";

export const { compile, run } = createRequire(import.meta.url)("../../dist/index.cjs");

export const main = (body) => ({ source: `use io;\nfunction main() { ${body} }` });

export const rejection = (promise) =>
  promise.then(
    () => Promise.reject(new Error("The call was meant to fail.")),
    (error) => error,
  );

/** Its search never ends by itself. */
export const ENDLESS_SEARCH = `function model() {
    x <- float(0, 4);
    f <- doubleExternalFunction(v => sin(v));
    maximize f(x);
}
`;
