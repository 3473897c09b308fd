// Code that fusion puts in another place, or in several, is copied first. Each copy is a tree of its own, with
// its own variables and rewrites, so every later pass can treat it as code that the user wrote once.
import type { Nesting } from '../../src/semantics/moving.ts';
import type { Compiler, ts } from '../../src/syntax/compiler.ts';
import type { Scopes } from '../../src/semantics/scopes.ts';
import { walk } from '../../src/syntax/tree.ts';
import type { Rewrites } from './rewrites.ts';

/** The nodes of a copy keep their positions in the file, and its root keeps its parent. */
export class InlinedCopies implements Nesting {
  private readonly originals = new Map<ts.Node, ts.Node>();
  private readonly destinations = new Map<ts.Node, ts.Node>();
  private readonly spellings = new Map<ts.Node, string>();
  private readonly attached = new Map<ts.Node, ts.Node[]>();

  constructor(
    private readonly ts: Compiler,
    private readonly scopes: Scopes,
  ) {}

  /** A copy whose code will stand at `destination`. `respell` gives the new name of a variable or of `this`. */
  copy<Root extends ts.FunctionLikeDeclaration>(
    source: Root,
    destination: ts.Node,
    respell?: (node: ts.Node) => string | undefined,
  ): Root {
    const { ts } = this;
    const twinOf = (node: ts.Node, parent: ts.Node): ts.Node => {
      const twin = Object.assign(Object.create(Object.getPrototypeOf(node)), node, { parent });
      this.originals.set(twin, this.originalOf(node));
      const spelling = respell?.(node) ?? this.spellings.get(node);
      if (spelling) this.spellings.set(twin, spelling);
      if (spelling && ts.isIdentifier(node)) twin.escapedText = ts.escapeLeadingUnderscores(spelling);
      return twin;
    };
    const root = twinOf(source, source.parent) as Root;
    walk(root, (twin) => replaceChildren(twin, (child) => twinOf(child, twin)));
    this.destinations.set(root, destination);
    this.scopes.adopt(root);
    return root;
  }

  /** The node of the file that this one is, or is a copy of. */
  originalOf<Node extends ts.Node>(node: Node): Node {
    return (this.originals.get(node) ?? node) as Node;
  }

  isCopy(node: ts.Node): boolean {
    return this.originals.has(node);
  }

  isRoot(node: ts.Node): boolean {
    return this.destinations.has(node);
  }

  isRespelt(node: ts.Node): boolean {
    return this.spellings.has(node);
  }

  /** The node's parent once the file is fused. */
  holderOf(node: ts.Node): ts.Node | undefined {
    return this.destinations.get(node) ?? node.parent;
  }

  /** The node, or the nearest that will hold it, that passes `test`. */
  findHolder(node: ts.Node, test: (holder: ts.Node) => boolean): ts.Node | undefined {
    for (let outer: ts.Node | undefined = node; outer; outer = this.holderOf(outer)) {
      if (test(outer)) return outer;
    }
    return undefined;
  }

  /** Makes a piece of code part of the fused file, at `destination`. */
  attach(piece: ts.Node, destination: ts.Node, rewrites: Rewrites): void {
    this.attached.set(destination, [...(this.attached.get(destination) ?? []), piece]);
    walk(piece, (node) => {
      const spelling = this.spellings.get(node);
      if (spelling) rewrites.rename(node, spelling, this.keyOf(node));
    });
  }

  /** The node, and all the code that is attached in it. */
  extentOf(node: ts.Node): ts.Node[] {
    const pieces = [node];
    if (this.attached.size === 0) return pieces;
    for (const piece of pieces) walk(piece, (inner) => void pieces.push(...(this.attached.get(inner) ?? [])));
    return pieces;
  }

  /** The property that a shorthand stands for. */
  private keyOf(node: ts.Node): string | undefined {
    const { ts } = this;
    const { parent } = node;
    const isShorthand = ts.isBindingElement(parent)
      ? ts.isObjectBindingPattern(parent.parent) && !parent.propertyName && !parent.dotDotDotToken
      : ts.isShorthandPropertyAssignment(parent);
    const isKey = isShorthand && (parent as ts.NamedDeclaration).name === node;
    return isKey ? this.originalOf(node as ts.Identifier).text : undefined;
  }
}

function replaceChildren(node: ts.Node, replace: (child: ts.Node) => ts.Node): void {
  const replacements = new Map<unknown, unknown>();
  node.forEachChild(
    (child) => void replacements.set(child, replace(child)),
    (list) => {
      const { pos, end, hasTrailingComma, transformFlags } = list as typeof list & { transformFlags: number };
      replacements.set(
        list,
        Object.assign(list.map(replace), { pos, end, hasTrailingComma, transformFlags }),
      );
    },
  );
  if (replacements.size === 0) return;
  const fields = node as unknown as Record<string, unknown>;
  for (const key of Object.keys(fields)) {
    if (replacements.has(fields[key])) fields[key] = replacements.get(fields[key]);
  }
}
