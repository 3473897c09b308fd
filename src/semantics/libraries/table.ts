import { perObject } from '../../syntax/once.ts';
import { CONVENTIONS } from './conventions.ts';
import { LANGUAGE } from './language.ts';
import { PACKAGES } from './packages.ts';
import type { Facts, Nature, Row, Use } from './row.ts';
import { UTILITIES } from './utilities.ts';

const NO_FACTS: Facts = {};
/** Rows of the settings may extend each other in a ring. */
const MAX_ANCESTORS = 8;

/** `stream:Readable` for an export of a module, and the name alone for a global. */
export function qualified(module: string | undefined, name: string): string {
  return module ? `${module.replace(/^node:/, '')}:${name}` : name;
}

/** What libraries do. All names are `qualified`. Of two rows about one thing, the later adds to the earlier. */
export class Library {
  private readonly calls = new Map<string, Facts>();
  private readonly types = new Map<string, Facts>();
  /** By the member's name, then by type. */
  private readonly members = new Map<string, Map<string, Facts>>();

  constructor(rows: readonly Row[]) {
    const words = (list: string | undefined): string[] => list?.trim().split(/\s+/) ?? [''];
    for (const { module, type, name, ...facts } of rows)
      for (const home of words(module))
        for (const owner of words(type)) for (const each of words(name)) this.add(home, owner, each, facts);
  }

  private add(module: string, type: string, name: string, facts: Facts): void {
    const merge = (table: Map<string, Facts>, key: string, more: Facts): void =>
      void table.set(key, { ...table.get(key), ...more });
    if (!type) return merge(this.calls, qualified(module, name), facts);
    const owner = type === '*' ? type : qualified(module, type);
    merge(this.types, owner, name ? NO_FACTS : facts);
    if (!name) return;
    if (!this.members.has(name)) this.members.set(name, new Map());
    merge(this.members.get(name)!, owner, facts);
  }

  /** Of a function or constructor. */
  call(name: string | undefined): Facts {
    return this.calls.get(name ?? '') ?? NO_FACTS;
  }

  hasType(name: string): boolean {
    return this.types.has(name);
  }

  /** With what it inherits. */
  type(name: string): Facts {
    if (!this.types.has(name)) return NO_FACTS;
    return this.lineage(name).reduce((facts, each) => ({ ...this.types.get(each), ...facts }), NO_FACTS);
  }

  /** `undefined` if the table does not list the member. */
  member(type: string, name: string): Facts | undefined {
    const owners = this.members.get(name);
    return (
      owners &&
      this.lineage(type)
        .map((each) => owners.get(each))
        .find(Boolean)
    );
  }

  /** The type of a member, or of its result. */
  givenBy(type: string, name: string): string | undefined {
    const gives = this.member(type, name)?.gives;
    return gives === 'this' ? type : gives;
  }

  /** Of a method on any receiver. */
  method(name: string | undefined): Facts {
    return this.members.get(name ?? '')?.get('*') ?? NO_FACTS;
  }

  /** Whether some type has a member of this name, with facts that pass the test. It spares the type checker. */
  someMember(name: string, test: (facts: Facts) => unknown): boolean {
    return [...(this.members.get(name) ?? [])].some(([type, facts]) => type !== '*' && test(facts));
  }

  /** The name of the first member of a type that does this with its receiver. */
  memberThat(use: Use, type: string): string | undefined {
    return [...this.members.keys()].find((name) => this.member(type, name)?.receiver === use);
  }

  is(type: string, ...natures: Nature[]): boolean {
    return natures.includes(this.type(type).is!);
  }

  isCollection(type: string): boolean {
    return this.is(type, 'array', 'set', 'map');
  }

  private lineage(type: string): string[] {
    const names: string[] = [];
    for (let name: string | undefined = type; name && names.length < MAX_ANCESTORS;) {
      names.push(name);
      name = this.types.get(name)?.extends;
    }
    return names;
  }
}

const ROWS = [...LANGUAGE, ...PACKAGES, ...UTILITIES, ...CONVENTIONS];
export const BUILT_IN = new Library(ROWS);

/** The table, with the rows of the settings. */
export const libraryWith = perObject((rows: readonly Row[]) =>
  rows.length > 0 ? new Library([...ROWS, ...rows]) : BUILT_IN,
);

/** What a call does with the argument at `index`. */
export function useOf({ argument, position = 0 }: Facts, index: number): Use | undefined {
  return position === 'any' || position === index ? argument : undefined;
}

export function isView(use: Use | undefined): boolean {
  return use === 'views' || use === 'shortens' || use === 'borrows';
}

export function isTraversal(use: Use | undefined): boolean {
  return use === 'drains' || use === 'searches' || use === 'probes' || use === 'listens';
}
