import type { ts } from '../../src/syntax/compiler.ts';
import { HELPERS } from './generated.ts';
import type * as library from './library.ts';

export type HelperName = keyof typeof library;

/** Records which helpers are used, and in which part of the file each must be declared. */
export class Helpers {
  private readonly names = new Map<HelperName, string>();
  private readonly used = new Map<ts.Node, Set<HelperName>>();

  constructor(
    /** Where the helpers that are asked for next will be declared. */
    public scope: ts.Node,
    private readonly freshName: (hint: string) => string,
    private readonly global: (name: string) => string,
  ) {}

  /** The name by which this file calls the helper. */
  use(helper: HelperName): string {
    this.used.set(this.scope, (this.used.get(this.scope) ?? new Set<HelperName>()).add(helper));
    return this.nameOf(helper);
  }

  scopes(): ts.Node[] {
    return [...this.used.keys()];
  }

  /** Function declarations of the helpers that a scope uses, and of those that they call. */
  declarationsFor(scope: ts.Node): string[] {
    const needed = new Set(this.used.get(scope));
    const texts: string[] = [];
    for (const helper of needed) {
      const text = HELPERS[helper]!.replace(/([$@])(\w+)/g, (_, sigil: string, name: string) => {
        if (sigil === '@') return this.global(name);
        needed.add(name as HelperName);
        return this.nameOf(name as HelperName);
      });
      texts.push(text);
    }
    return texts;
  }

  private nameOf(helper: HelperName): string {
    let name = this.names.get(helper);
    if (!name) this.names.set(helper, (name = this.freshName(helper)));
    return name;
  }
}
