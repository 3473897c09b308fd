import type { Compiler, ts } from '../../src/syntax/compiler.ts';
import { isDirective } from '../../src/syntax/tree.ts';
import { block, type Code, js, lines } from './code.ts';

/** What a host puts in the place of a node: an expression, or any number of statements. */
export interface Rewrite {
  readonly code: Code;
  readonly isStatement: boolean;
  /** For a variable that is renamed in a shorthand, `{ key }`: the property's name, which must stay. */
  readonly key?: string;
}

/** Collects the changes to one file. They nest: the holes of one are rewritten by the others. */
export class Rewrites {
  private readonly replaced = new Map<ts.Node, Rewrite>();
  private readonly hoisted = new Map<ts.Node, Code>();

  constructor(private readonly ts: Compiler) {}

  replaceExpression(node: ts.Node, code: Code): void {
    this.replaced.set(node, { code, isStatement: false });
  }

  /** Gives a variable, or `this`, another name. */
  rename(node: ts.Node, name: string, key: string | undefined): void {
    this.replaced.set(node, { code: [name], isStatement: false, key });
  }

  /** Puts code around an expression, or around what has replaced it. */
  wrapExpression(node: ts.Node, wrap: (inner: Code) => Code): void {
    this.replaceExpression(node, wrap(this.codeOf(node, false)));
  }

  /** Likewise for a statement. */
  wrapStatement(node: ts.Statement, wrap: (inner: Code) => Code): void {
    this.replaceStatement(node, wrap(this.codeOf(node, true)));
  }

  replaceStatement(node: ts.Statement, code: Code): void {
    this.replaced.set(node, { code, isStatement: true });
  }

  /** Runs `code` just before a statement, or before the expression that is an arrow's body. */
  hoist(before: ts.Node, code: Code): void {
    this.hoisted.set(before, lines(this.hoisted.get(before), code));
  }

  /** Likewise, but also before all that has been hoisted there. */
  hoistFirst(before: ts.Node, code: Code): void {
    this.hoisted.set(before, lines(code, this.hoisted.get(before)));
  }

  /** Whether the node is replaced, or has code hoisted before it. */
  has(node: ts.Node): boolean {
    return this.replaced.has(node) || this.hoisted.has(node);
  }

  /** For an arrow that is being inlined: the statements that its body was to be given. */
  takeHoisted(body: ts.Node): Code {
    const code = this.hoisted.get(body) ?? [];
    this.hoisted.delete(body);
    return code;
  }

  finish(): Map<ts.Node, Rewrite> {
    const finished = new Map<ts.Node, Rewrite>();
    for (const node of new Set([...this.replaced.keys(), ...this.hoisted.keys()])) {
      finished.set(node, this.combine(node));
    }
    return finished;
  }

  private codeOf(node: ts.Node, isStatement: boolean): Code {
    return this.replaced.get(node)?.code ?? [{ kind: 'hole', node, isStatement, asWritten: true }];
  }

  private combine(node: ts.Node): Rewrite {
    const { ts } = this;
    const before = this.hoisted.get(node);
    const isStatement = ts.isStatement(node);
    const own = this.codeOf(node, isStatement);
    // What replaces a spread stands for its operand.
    if (ts.isSpreadElement(node)) return { code: js`...${own}`, isStatement };
    if (!isStatement) {
      // A comment comes along with the node, and a line break after `return` would end the statement.
      const hasComment = node.getFullText().slice(0, node.getLeadingTriviaWidth()).includes('/');
      const returned = hasComment ? js`(${own})` : own;
      return before
        ? { code: block(before, js`return ${returned};`), isStatement: true }
        : { code: own, isStatement, key: this.replaced.get(node)?.key };
    }
    const { parent } = node;
    const isInList =
      ts.isBlock(parent) ||
      ts.isSourceFile(parent) ||
      ts.isModuleBlock(parent) ||
      ts.isCaseOrDefaultClause(parent);
    if (!isInList) return { code: block(before, own), isStatement };
    const code = lines(before, own);
    // With nothing before it, a string could become a directive.
    const mustStay =
      code.length === 0 && parent.statements.some((next) => next.pos === node.end && isDirective(ts, next));
    return { code: mustStay ? [';'] : code, isStatement };
  }
}
