/** A name that the program writes after a dot. Its number finds a member without hashing the text. */
export interface MemberName {
  readonly text: string;
  readonly id: number;
  /** The property in which an instance keeps this field. */
  readonly field: FieldKey;
  /** The property of a class's prototype that is true if it has this field. */
  readonly hasField: symbol;
  /** The property of a class's prototype that holds this method. */
  readonly method: symbol;
}

/** No property of JavaScript's or of the runtime's starts with a `$`. */
export type FieldKey = `$${string}`;

const names: MemberName[] = [];
const namesByText = new Map<string, MemberName>();

export function memberName(text: string): MemberName {
  let name = namesByText.get(text);
  if (name === undefined) {
    // V8 compares property keys by address, and a key that it hands out is the one it keeps.
    const [field] = Object.keys({ [`$${text}`]: true }) as FieldKey[];
    name = { text, id: names.length, field, hasField: Symbol(text), method: Symbol(text) };
    names.push(name);
    namesByText.set(text, name);
  }
  return name;
}

/** Members by text and by number. They must not change once one was asked for by number. */
export class MemberTable<Member> extends Map<string, Member> {
  private readonly byId: (Member | undefined)[] = [];

  find(name: MemberName): Member | undefined {
    return name.id < this.byId.length ? this.byId[name.id] : this.learn(name);
  }

  private learn(name: MemberName): Member | undefined {
    const { byId } = this;
    while (byId.length <= name.id) byId.push(this.get(names[byId.length].text));
    return byId[name.id];
  }
}
