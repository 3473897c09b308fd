// Source maps cannot serve here: most builds make none, and a step without one leaves the others wrong.
// But compilers keep the names of methods, and most of the words around them.
import { addToGroup } from '../../../src/runtime/shared.ts';
import { unwrap, walk } from '../../../src/syntax/tree.ts';
import { ts } from '../../../src/syntax/typescript.js';
import { groupBy } from '../../../src/workspace/groups.ts';

/** Pairs the calls, `new`s, spreads and `for…of`s of a compiled module with those that the user wrote. */
export class Counterparts {
  private readonly compiled: Landmarks;
  private readonly written: Landmarks;
  private readonly pairedNames = new Set<string>();
  /** By place, since the fuser works on copies of the functions that it inlines. */
  private readonly forwards = new Map<string, ts.Node>();
  private readonly backwards = new Map<ts.Node, ts.Node>();

  constructor(compiled: ts.SourceFile, written: ts.SourceFile) {
    this.compiled = new Landmarks(compiled);
    this.written = new Landmarks(written);
  }

  /** `undefined` for a node that a compiler made up. */
  of(node: ts.Node): ts.Node | undefined {
    this.pair(this.compiled.nameOf(node));
    return this.forwards.get(idOf(node));
  }

  compiledFrom(written: ts.Node): ts.Node | undefined {
    this.pair(this.written.nameOf(written));
    return this.backwards.get(written);
  }

  /** Where a chain starts in the source. Its last call goes first: a compiler may have wrapped its first word in one. */
  startOf(compiledStart: number): number | undefined {
    for (const node of this.compiled.byStart.get(compiledStart) ?? []) {
      const written = this.of(node);
      if (written) return written.getStart();
    }
    return undefined;
  }

  private pair(name: string | undefined): void {
    if (name === undefined || this.pairedNames.has(name)) return;
    this.pairedNames.add(name);
    const isShared = (word: string): boolean => this.compiled.words.has(word) && this.written.words.has(word);
    const described = (side: Landmarks): Described[] =>
      (side.byName.get(name) ?? []).map((node) => ({ node, words: wordsAround(node).filter(isShared) }));

    const free = new Set(described(this.written));
    const take = ({ node }: Described, match: Described | undefined): boolean => {
      if (!match) return false;
      this.forwards.set(idOf(node), match.node);
      this.backwards.set(match.node, node);
      return free.delete(match);
    };

    // Those that read the same pair off in their order. Of the rest, the surest choose first.
    const alike = groupBy(free, ({ words }) => words.join(' '));
    const changed = described(this.compiled)
      .filter((one) => !take(one, alike.get(one.words.join(' '))?.shift()))
      .map((one) => ({ one, share: closest(one, free).share }))
      .sort((a, b) => b.share - a.share);
    for (const { one } of changed) take(one, closest(one, free).best);
  }
}

interface Described {
  readonly node: ts.Node;
  readonly words: readonly string[];
}

class Landmarks {
  readonly byName = new Map<string, ts.Node[]>();
  /** The outermost first. */
  readonly byStart = new Map<number, ts.Node[]>();
  readonly words = new Set<string>();
  /** CommonJS output calls a renamed import by its exported name. */
  private readonly exportedNames = new Map<string, string>();

  constructor(file: ts.SourceFile) {
    walk(file, (node) => {
      if (ts.isImportSpecifier(node) && node.propertyName)
        this.exportedNames.set(node.name.text, node.propertyName.text);
      if (isWord(node)) this.words.add(node.text);
      const name = this.nameOf(node);
      if (name === undefined) return;
      addToGroup(this.byName, name, node);
      addToGroup(this.byStart, node.getStart(file), node);
    });
  }

  nameOf(node: ts.Node): string | undefined {
    if (ts.isForOfStatement(node)) return 'for…of';
    if (ts.isSpreadElement(node)) return '...';
    if (ts.isArrayLiteralExpression(node) && node.elements.some(ts.isSpreadElement)) return '[...]';
    if (!ts.isCallOrNewExpression(node)) return undefined;
    let callee = unwrap(ts, node.expression);
    if (ts.isBinaryExpression(callee)) callee = callee.right;
    if (ts.isPropertyAccessExpression(callee)) return callee.name.text;
    return ts.isIdentifier(callee) ? (this.exportedNames.get(callee.text) ?? callee.text) : undefined;
  }
}

/** The words of the whole chain that the node is part of, then the names of what holds it. */
function wordsAround(node: ts.Node): string[] {
  let chain = ts.isForOfStatement(node) ? node.expression : node;
  while (
    (ts.isPropertyAccessExpression(chain.parent) || ts.isCallExpression(chain.parent)) &&
    chain.parent.expression === chain
  ) {
    chain = chain.parent;
  }
  const words: string[] = [];
  walk(chain, (inner) => {
    if (isWord(inner)) words.push(inner.text);
    return !ts.isTypeNode(inner);
  });
  for (let outer = chain.parent; outer; outer = outer.parent) {
    const { name } = outer as ts.NamedDeclaration;
    if (name && ts.isIdentifier(name) && !ts.isPropertyAccessExpression(outer)) words.push(name.text);
  }
  return words;
}

/** The first of those that have the largest share of words in common with `one`. */
function closest(one: Described, candidates: Iterable<Described>): { best?: Described; share: number } {
  const own = new Set(one.words);
  let best: Described | undefined;
  let bestShare = 0;
  for (const candidate of candidates) {
    const theirs = [...new Set(candidate.words)];
    const common = theirs.filter((word) => own.has(word)).length;
    const share = common / (own.size + theirs.length - common);
    if (share > bestShare) [best, bestShare] = [candidate, share];
  }
  return { best, share: bestShare };
}

function isWord(node: ts.Node): node is ts.Identifier | ts.LiteralLikeNode {
  return ts.isIdentifier(node) || ts.isNumericLiteral(node) || ts.isStringLiteralLike(node);
}

function idOf({ kind, pos, end }: ts.Node): string {
  return `${kind} ${pos}-${end}`;
}
