import { type Catalogue, catalogue } from "./catalogue.ts";

/** A fault in the program or its data. Its JavaScript stack locates it in the user's source. */
export class LspError extends Error {
  readonly code: string;
  readonly hint: string | undefined;

  constructor(code: string, message: string, hint?: string) {
    super(message);
    this.code = code;
    this.hint = hint;
  }
}

export type Fail<Entries extends Catalogue> = <Code extends keyof Entries & string>(
  code: Code,
  ...details: Parameters<Entries[Code]>
) => never;

/** Makes the function that throws the errors of one catalogue. */
export function failing<Entries extends Catalogue>(entries: Entries): Fail<Entries> {
  return (code, ...details) => {
    const { message, hint } = entries[code](...details);
    throw new LspError(code, message, hint);
  };
}

export const fail: Fail<typeof catalogue> = failing(catalogue);
