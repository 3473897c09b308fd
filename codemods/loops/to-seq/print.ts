// A chain as text. Lines are joined by `\n` and indented from the statement's own indent.
import { applyEdits, indentAt, keptApart } from '../../../src/syntax/edits.ts';
import { nodesIn } from '../../../src/semantics/file-facts.ts';
import { isAssignmentOperator } from '../../../src/syntax/identifiers.ts';
import { FreshNames, namesIn } from '../../../src/syntax/names.ts';
import { isBinary } from '../../../src/syntax/nodes.ts';
import { perObject } from '../../../src/syntax/once.ts';
import { contains } from '../../../src/syntax/tree.ts';
import { ts } from '../../../src/syntax/typescript.js';
import type { RuleContext } from '../../engine/rule.ts';
import { withoutParentheses, withParentheses } from '../match/cursor.ts';
import { type ChainCallback, type SeqChain, chainsIn, expressionsOf, type OperatorCall } from './chain.ts';
import type { Element } from './head.ts';
import { usesElement } from './pipeline.ts';
import { isTakenApartOnce } from './scopes.ts';

const WIDTH = 100;

const OPPOSITES = new Map([
  [ts.SyntaxKind.EqualsEqualsEqualsToken, '!=='],
  [ts.SyntaxKind.ExclamationEqualsEqualsToken, '==='],
  [ts.SyntaxKind.EqualsEqualsToken, '!='],
  [ts.SyntaxKind.ExclamationEqualsToken, '=='],
]);

export class ChainPrinter {
  private readonly takes: readonly (Element & { take: ts.Expression })[];

  constructor(
    private readonly context: RuleContext,
    private readonly whole: SeqChain,
    private readonly seq: string,
    /** The return type that the callback with this body must state. */
    private readonly typed?: { readonly body: ts.Expression; readonly type: string },
  ) {
    this.takes = chainsIn(whole).flatMap(({ head: { element } }) => (element.take ? [element] : []));
  }

  /** `taken` is the number of columns before the chain. */
  print(taken: number, { head, links }: SeqChain = this.whole): string {
    const { indent } = this.context.style;
    const start = `${this.seq}.${head.member}(${this.argument(head.source)}${head.closing}`;
    const calls = links.map((link) => this.link(link, taken));
    const line = start + calls.join('');
    const callbacks = links.flatMap((link) => link.callbacks);
    const isShort = links.length < 2 || (links.length < 3 && callbacks.length < 2);
    // One call whose arguments take a line each stays on the line of its source.
    if (links.length === 1 && callbacks.length > 1 && line.includes('\n')) return line;
    if (links.length === 0 || (isShort && !line.includes('\n') && taken + line.length <= WIDTH)) return line;
    return start + calls.map((call) => indented(`\n${call}`, indent)).join('');
  }

  private link({ member, callbacks, seed }: OperatorCall, taken: number): string {
    const { indent } = this.context.style;
    const texts = [...callbacks.map((callback) => this.callback(callback, taken)), ...(seed ? [seed] : [])];
    const line = `.${member}(${texts.join(', ')})`;
    if (texts.length === 1 && /^.*=>\n/.test(line)) return `.${member}(${texts[0]},\n)`;
    if (texts.length < 2 || (line.length <= WIDTH - 20 && !line.includes('\n'))) return line;
    return `.${member}(${texts.map((text) => indented(`\n${text},`, indent)).join('')}\n)`;
  }

  private callback(callback: ChainCallback, taken: number): string {
    const { element } = callback;
    if ('chain' in callback) {
      const start = `${this.parameter(
        element,
        expressionsOf(callback.chain).map(({ code }) => code),
      )} =>`;
      const body = this.print(taken, callback.chain);
      const fits = !body.includes('\n') && start.length + body.length <= WIDTH - 20;
      return fits ? `${start} ${body}` : start + indented(`\n${body}`, this.context.style.indent);
    }
    if (callback.isAdded) {
      const names = namesIn(ts, callback.body);
      const total = new FreshNames(
        (name) => names.has(name) || !!this.context.scopes.lookup(name, callback.body),
      ).fresh('total');
      const parameters = [total, this.parameter(element, [callback.body], true).slice(1, -1)].filter(Boolean);
      return `(${parameters.join(', ')}) => ${total} + ${this.text(withParentheses(callback.body))}`;
    }
    const body = callback.isNegated ? this.negation(callback.body) : this.argument(callback.body);
    const type = this.typed?.body === callback.body ? this.typed.type : undefined;
    const start = this.parameter(element, [callback.body], !!type) + (type ? `: ${type}` : '');
    const inner = withoutParentheses(callback.body);
    const operator = ts.isBinaryExpression(inner) ? inner.operatorToken.kind : undefined;
    const assigns = operator && isAssignmentOperator(ts, operator) && !callback.isNegated;
    if (assigns || body.startsWith('{')) return `${start} => (${body})`;
    // The lines of a long condition line up only if the first has a line of its own.
    const isTall = operator && body.includes('\n');
    return `${start} =>${isTall ? indented(`\n${body}`, this.context.style.indent) : ` ${body}`}`;
  }

  private parameter(element: Element, users: readonly ts.Node[], needsParentheses = false): string {
    const isUsed = (part: Element): boolean => users.some((code) => usesElement(this.context, code, part));
    const { declared } = element;
    if (declared && !ts.isIdentifier(declared)) {
      if (isTakenApartOnce(this.whole, element)) return `(${this.text(declared)})`;
      return isUsed(element) ? `(${pruned(declared, (name) => isUsed({ declared: name }))})` : '()';
    }
    if (!isUsed(element)) return '()';
    const name = declared ? declared.getText() : element.name;
    return needsParentheses || !omitsParentheses(this.context.file) ? `(${name})` : name;
  }

  private argument(expression: ts.Expression): string {
    const node = hasComment(expression) ? expression : withoutParentheses(expression);
    const isList = isBinary(node, ',');
    return isList ? `(${this.text(node)})` : this.text(node);
  }

  /** Only the truth of the result matters. */
  private negation(test: ts.Expression): string {
    const node = hasComment(test) ? test : withoutParentheses(test);
    if (
      ts.isPrefixUnaryExpression(node) &&
      node.operator === ts.SyntaxKind.ExclamationToken &&
      !hasComment(node)
    ) {
      return this.argument(node.operand);
    }
    const opposite = ts.isBinaryExpression(node) && OPPOSITES.get(node.operatorToken.kind);
    if (opposite) return this.text(node, { node: node.operatorToken, text: opposite });
    return ts.isLeftHandSideExpression(node) ? `!${this.text(node)}` : `!(${this.text(node)})`;
  }

  /** The code, with a name for each `next()`, and its later lines indented from its first. */
  private text(node: ts.Node, ...swaps: { node: ts.Node; text: string }[]): string {
    const start = node.getStart();
    const named = this.takes
      .filter(({ take }) => contains(node, take))
      .map(({ take, name }) => ({ node: take, text: name }));
    const code = node.getText();
    const edits = [...named, ...swaps].map((swap) => {
      const span = { start: swap.node.getStart() - start, end: swap.node.end - start };
      return { ...span, text: keptApart(code, span, swap.text) };
    });
    const indent = indentAt(this.context.file.text, start);
    return applyEdits(code, edits)
      .split(/\r?\n/)
      .map((line) => (line.startsWith(indent) ? line.slice(indent.length) : line))
      .join('\n');
  }
}

export const indented = (text: string, indent: string): string => text.replace(/\n(?!\n)/g, `\n${indent}`);

/** A comment at a parenthesis may be a JSDoc cast, and goes where the parentheses go. */
function hasComment(node: ts.Node): boolean {
  const inner = ts.isPrefixUnaryExpression(node) ? node.operand : withoutParentheses(node as ts.Expression);
  const { text } = node.getSourceFile();
  return (text.slice(node.getStart(), inner.getStart()) + text.slice(inner.end, node.end)).includes('/');
}

function pruned(pattern: ts.BindingPattern, isUsed: (name: ts.BindingName) => boolean): string {
  const parts = pattern.elements.map((part) =>
    ts.isBindingElement(part) && isUsed(part.name) ? part.getText() : '',
  );
  return ts.isObjectBindingPattern(pattern)
    ? `{ ${parts.filter(Boolean).join(', ')} }`
    : `[${parts.slice(0, parts.findLastIndex(Boolean) + 1).join(', ')}]`;
}

/** Whether the file writes `x => …`. */
const omitsParentheses = perObject((file: ts.SourceFile): boolean =>
  nodesIn(file).some(
    (node) => ts.isArrowFunction(node) && node.parameters[0]?.getStart() === node.getStart(),
  ),
);
