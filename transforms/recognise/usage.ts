import { freeVariablesOf } from '../../src/semantics/moving.ts';
import type { ts } from '../../src/syntax/compiler.ts';
import { addToGroup } from '../../src/runtime/shared.ts';
import type { Binding, Reference } from '../../src/semantics/binding.ts';
import { walk } from '../../src/syntax/tree.ts';
import type { FileContext } from '../ir/file-context.ts';
import type { Argument } from './chain.ts';
import { type LocalFunction, privateMemberOf } from './functions.ts';
import { partsOf } from './parts.ts';
import type { SiteCollector } from './site-collector.ts';

/** Which code is left once the sites are fused, and which variables that still uses. */
export class Usage {
  /** The functions whose every call is inlined, and that nothing else can reach. */
  readonly needless: LocalFunction[] = [];
  private readonly gone = new Set<ts.Node>();
  private readonly copiedUses = new Map<Binding, Reference[]>();
  private privateUses: Map<ts.Node | undefined, ts.Node[]> | undefined;

  constructor(
    private readonly context: FileContext,
    private readonly collector: SiteCollector,
  ) {
    for (const copy of collector.copies) {
      for (const node of freeVariablesOf(context.scopes, copy)) {
        const binding = context.scopes.resolve(node);
        if (binding) addToGroup(this.copiedUses, binding, { node, writes: false, inType: false });
      }
    }
    // The callbacks of a stored chain live on only as copies.
    const leaveOut = ({ inline, named, members }: Argument): void => {
      if (inline && !named) this.gone.add(inline.node);
      members?.forEach(leaveOut);
    };
    for (const site of collector.sites) {
      if (site.kind === 'assignment') for (const { args } of partsOf(site).built) args.forEach(leaveOut);
    }
    this.findNeedless();
  }

  isLive(node: ts.Node): boolean {
    return this.gone.size === 0 || !this.context.copies.findHolder(node, (holder) => this.gone.has(holder));
  }

  /** The uses of a variable in the code that is left, copies included. */
  usesOf(binding: Binding): Reference[] {
    const uses = [...binding.references, ...(this.copiedUses.get(binding) ?? [])];
    return uses.filter(({ node }) => this.isLive(node));
  }

  private findNeedless(): void {
    const inlined = this.collector.sites.flatMap((site) => partsOf(site).callees);
    const inlinedNames = new Set(inlined.map(({ name }) => name));
    const callees = new Map(inlined.map(({ callee }) => [callee.node, callee]));
    const pending = new Set([...callees.values()].filter((callee) => !this.isSeenOutside(callee)));
    // One may be needed only by another.
    for (let before = Infinity; pending.size < before;) {
      before = pending.size;
      for (const callee of pending) {
        if (!this.namesOf(callee).every((name) => inlinedNames.has(name))) continue;
        pending.delete(callee);
        this.needless.push(callee);
        this.gone.add(callee.node);
      }
    }
  }

  private isSeenOutside({ binding }: LocalFunction): boolean {
    if (!binding) return false;
    const { ts, scopes, file } = this.context;
    if (binding.isExported) return true;
    if (ts.isExternalModule(file)) return false;
    if (binding.scope === file) return !scopes.globals.has('module') && !scopes.globals.has('exports');
    // In sloppy mode, a function in a block is also a `var`.
    return binding.kind === 'function' && !ts.isFunctionLike(binding.scope.parent);
  }

  /** Where the code that is left names the function. */
  private namesOf({ binding, node }: LocalFunction): ts.Node[] {
    if (binding) return this.usesOf(binding).map((use) => use.node);
    this.privateUses ??= this.findPrivateUses();
    return (this.privateUses.get(node) ?? []).filter((name) => this.isLive(name));
  }

  private findPrivateUses(): Map<ts.Node | undefined, ts.Node[]> {
    const { context } = this;
    const uses = new Map<ts.Node | undefined, ts.Node[]>();
    for (const tree of [context.file, ...this.collector.copies]) {
      walk(tree, (node) => {
        if (context.ts.isPrivateIdentifier(node) && context.ts.isPropertyAccessExpression(node.parent))
          addToGroup(uses, privateMemberOf(context, node), node);
      });
    }
    return uses;
  }
}
