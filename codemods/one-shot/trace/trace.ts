// Follows one value forward through a function: into variables, fields, views and calls.
import { addToGroup } from '../../../src/runtime/shared.ts';
import { alwaysLeaves } from '../../../src/semantics/paths.ts';
import { isWritten } from '../../../src/syntax/identifiers.ts';
import type { Binding } from '../../../src/semantics/binding.ts';
import { exitsOf } from '../../../src/syntax/jumps.ts';
import {
  contains,
  findSuspension,
  hasModifier,
  isWrapper,
  ownerOf,
  unwrap,
  wrapped,
} from '../../../src/syntax/tree.ts';
import { ts } from '../../../src/syntax/typescript.js';
import { followArgument, followMember } from './calls.ts';
import { type TrackedAlias, outOfField, through, viewOf, viewThrough } from './alias.ts';
import { bindingOf, isFallback, mentions, mentionsOf } from '../../../src/semantics/expressions.ts';
import { runsOnlyOnce } from '../conflicts/exclusion.ts';
import { type Narrowing, narrowingByOperator, narrowingByTypeOf } from './narrowing.ts';
import {
  callOf,
  type ClassOrLiteral,
  elementKey,
  fieldUses,
  isAccess,
  isFunctionWithBody,
  isThis,
  keyOf,
  loopVariableOf,
  methodCall,
  soleResult,
} from '../../../src/syntax/nodes.ts';
import { ALL, type Conflict, type Event, PART, type Read } from './reads.ts';
import type { Resolver } from '../resolve/resolver.ts';
import { openerOf } from '../sources/self-iterating.ts';
import type { Summaries } from './summaries.ts';

export class Trace {
  readonly events = new Map<ts.Node, Event[]>();
  /** Conflicts that lie wholly within a function that the value is passed to. */
  readonly passed: Conflict[] = [];
  readonly returned: { readonly by: ts.Node; readonly node: ts.Expression; readonly alias: TrackedAlias }[] =
    [];
  /** The fields of `this` in which it is stored. */
  readonly stored: string[] = [];
  /** The expressions that store it there. */
  readonly stores: ts.Node[] = [];
  /** The places where the value itself gets out of the function's sight. */
  readonly escapes: ts.Node[] = [];
  /** The places where it is put into JSX. */
  readonly rendered: ts.Node[] = [];
  /** Whether some code takes single elements from it, with `next`. */
  isStepped = false;
  private readonly followed = new Set<Binding | ts.Node | string>();
  /** Assignments such as `items = view(items)`, after which the variable still carries the value. */
  private readonly kept = new Set<ts.Node>();

  constructor(
    readonly resolver: Resolver,
    readonly summaries: Summaries,
  ) {}

  /** Every traversal that has been found. */
  get reads(): Read[] {
    return [...this.events.values()].flat().flatMap((event) => (event.kind === 'read' ? event.opening : []));
  }

  add(node: ts.Node, event: Event): void {
    addToGroup(this.events, node, event);
  }

  /** Records a test of what the value is, and the uses of a constant that keeps its result. */
  test(node: ts.Expression, oneShotIf: Narrowing | undefined): void {
    if (oneShotIf === undefined) return;
    const { parent } = wrapped(ts, node);
    // `assert(Array.isArray(items))`, or a function that asserts as much itself.
    const assertion = ts.isCallExpression(parent) ? parent : node;
    if (ts.isCallExpression(node) && ts.isExpressionStatement(assertion.parent) && oneShotIf !== true)
      return this.add(assertion, { kind: 'replace' });
    const binding = ts.isVariableDeclaration(parent) ? bindingOf(parent.name) : undefined;
    const uses = binding?.kind === 'const' ? binding.reads : [];
    for (const each of [node, ...uses]) this.add(each, { kind: 'test', oneShotIf });
  }

  /** Follows every use of a variable that holds the value. */
  variable(binding: Binding, alias: TrackedAlias): void {
    if (this.followed.has(binding)) return;
    this.followed.add(binding);
    const home = binding.owner;
    // There is no telling when another function's assignment happens.
    if ([...binding.writers].some((writer) => writer !== home)) return;
    for (const use of binding.reads) {
      this.follow(use, alias);
      if (ownerOf(ts, use) !== home) this.enclosingView(use, alias);
    }
    for (const { node } of binding.writes) this.replaceAt(node);
    for (const { parent } of binding.declarations.length > 1 ? binding.declarations : []) {
      if (ts.isVariableDeclaration(parent) && parent.initializer && !this.kept.has(parent))
        this.add(parent, { kind: 'replace' });
    }
  }

  /** Follows every `this.field` of a class. */
  field(shape: ClassOrLiteral, field: string, alias: TrackedAlias): void {
    if (this.followed.has(field)) return;
    this.followed.add(field);
    this.stored.push(field);
    const uses = fieldUses(shape, field);
    for (const use of uses) if (!isWritten(ts, use)) this.follow(use, alias);
    for (const use of uses) if (isWritten(ts, use)) this.replaceAt(use);
  }

  replaceAt(target: ts.Expression): void {
    const { parent } = wrapped(ts, target);
    if (this.kept.has(parent)) return;
    this.add(ts.isBinaryExpression(parent) ? parent : target, { kind: 'replace' });
    // Whoever writes `if (…) items = [...items]` knows when that is needed.
    const choice = ts.findAncestor(parent, (outer) =>
      isFunctionWithBody(outer) ? 'quit' : ts.isIfStatement(outer),
    );
    const isCopy = ts.isBinaryExpression(parent) && mentions(parent.right, target);
    if (choice && isCopy) this.add(choice, { kind: 'replace' });
  }

  /** Looks at what the code around `node` does with it. `direct` means that no variable has held it yet. */
  follow(node: ts.Expression, alias: TrackedAlias, direct = false): void {
    const { parent } = node;
    if (isWrapper(ts, parent) || ts.isAwaitExpression(parent)) this.follow(parent, alias, direct);
    else if (ts.isConditionalExpression(parent)) {
      if (node !== parent.condition) this.choice(node, parent, alias, direct);
    } else if (ts.isBinaryExpression(parent)) this.operand(node, parent, alias, direct);
    else if (ts.isTypeOfExpression(parent))
      this.test(parent.parent as ts.Expression, narrowingByTypeOf(parent));
    else if (ts.isVariableDeclaration(parent)) this.declared(node, parent, alias);
    else if (ts.isPropertyDeclaration(parent)) this.inField(parent.parent, keyOf(parent), node, alias);
    else if (ts.isPropertyAssignment(parent) || ts.isShorthandPropertyAssignment(parent)) {
      const field = keyOf(parent);
      if (field && !alias.field) this.follow(parent.parent, { ...alias, field, shape: parent.parent });
    } else if (ts.isSpreadAssignment(parent)) {
      const isOverridden = parent.parent.properties.some(
        (each) => each.pos > parent.pos && keyOf(each) === alias.field,
      );
      if (alias.field && !isOverridden) this.follow(parent.parent, { ...alias, shape: undefined });
    } else if (ts.isForOfStatement(parent)) this.looped(node, parent, alias);
    else if (ts.isJsxExpression(parent) && !alias.field) this.rendered.push(node);
    else if (ts.isSpreadElement(parent)) this.read(node, alias, ALL);
    else if (ts.isYieldExpression(parent) && parent.asteriskToken) this.read(node, alias, ALL);
    else if (isAccess(parent) && parent.expression === node) followMember(this, node, parent, alias);
    else if (ts.isCallOrNewExpression(parent)) {
      if (parent.expression !== node) followArgument(this, node, parent, alias, direct);
    } else if (ts.isReturnStatement(parent) || ts.isArrowFunction(parent)) this.returnedAt(node, alias);
    else if (ts.isYieldExpression(parent) || ts.isExportAssignment(parent) || ts.isExportSpecifier(parent))
      this.escape(node, alias);
  }

  escape(node: ts.Node, { isView }: TrackedAlias): void {
    if (!isView) this.escapes.push(node);
  }

  /** In `isArray(items) ? items : [...items]`, what comes out is never the one-shot value. */
  private choice(
    node: ts.Expression,
    whole: ts.ConditionalExpression,
    alias: TrackedAlias,
    direct: boolean,
  ): void {
    if (direct || ![...this.events.keys()].some((each) => contains(whole.condition, each))) {
      const other = node === whole.whenTrue ? whole.whenFalse : whole.whenTrue;
      if (!mentions(other, node)) this.follow(whole, alias, direct);
    }
  }

  private operand(
    node: ts.Expression,
    whole: ts.BinaryExpression,
    alias: TrackedAlias,
    direct: boolean,
  ): void {
    if (isFallback(whole)) this.follow(whole, alias, direct);
    else if (whole.operatorToken.kind === ts.SyntaxKind.EqualsToken) {
      if (node === whole.right) this.assigned(node, whole, alias, direct);
    } else if (!alias.field) this.test(whole, narrowingByOperator(this.resolver, whole));
  }

  private declared(node: ts.Expression, declaration: ts.VariableDeclaration, alias: TrackedAlias): void {
    const { name } = declaration;
    if (ts.isArrayBindingPattern(name)) {
      const takesRest = name.elements.some((each) => ts.isBindingElement(each) && each.dotDotDotToken);
      return this.read(node, alias, takesRest ? ALL : PART);
    }
    if (hasModifier(ts, declaration.parent.parent, ts.SyntaxKind.ExportKeyword)) this.escape(name, alias);
    this.kept.add(declaration);
    this.pattern(name, alias);
  }

  /** Follows the value into a declared name, or out of an object that a pattern takes apart. */
  pattern(name: ts.BindingName, alias: TrackedAlias): void {
    if (ts.isObjectBindingPattern(name)) {
      const element = name.elements.find((each) => elementKey(each) === alias.field);
      if (element && !element.dotDotDotToken) this.pattern(element.name, outOfField(alias));
    } else if (ts.isArrayBindingPattern(name)) this.read(name, alias, PART);
    else {
      const binding = bindingOf(name);
      if (binding) this.variable(binding, alias);
    }
  }

  private assigned(
    node: ts.Expression,
    whole: ts.BinaryExpression,
    alias: TrackedAlias,
    direct: boolean,
  ): void {
    const target = unwrap(ts, whole.left);
    if (ts.isArrayLiteralExpression(target)) {
      return this.read(node, alias, target.elements.some(ts.isSpreadElement) ? ALL : PART);
    }
    if (isAccess(target)) {
      const shape = isThis(target.expression) ? this.resolver.shapeOf(target.expression) : undefined;
      this.kept.add(whole);
      return this.inField(shape, keyOf(target), node, alias);
    }
    const binding = bindingOf(target);
    if (!binding || !(direct || this.followed.has(binding))) return;
    this.kept.add(whole);
    this.variable(binding, alias);
  }

  private inField(
    shape: ClassOrLiteral | undefined,
    field: string | undefined,
    node: ts.Node,
    alias: TrackedAlias,
  ): void {
    this.escape(node, alias);
    if (!shape || !field || alias.field) return;
    this.stores.push(node);
    this.field(shape, field, alias);
  }

  private looped(node: ts.Expression, loop: ts.ForOfStatement, alias: TrackedAlias): void {
    // What a plain `for…of` reads is no stream or cursor, whatever the table took it for.
    if (!loop.awaitModifier && this.resolver.library.is(alias.type ?? '', 'stream', 'cursor')) return;
    const exits = exitsOf(ts, loop);
    const { statement } = loop;
    const element = loopVariableOf(loop);
    const ignoresElement = element !== undefined && bindingOf(element)?.references.length === 0;
    const isProbe = ignoresElement && exits.length > 0 && alwaysLeaves(ts, statement);
    this.read(node, alias, {
      extent: isProbe ? 'probe' : exits.every(ts.isReturnStatement) ? 'all' : 'part',
      closes: true,
      returnsEarly: exits.length > 0,
      pauses: loop.awaitModifier !== undefined || findSuspension(ts, statement) !== undefined,
      drains: ts.isEmptyStatement(statement) || (ts.isBlock(statement) && statement.statements.length === 0),
    });
  }

  /** Records a traversal of `node`, which takes place once `when` has been evaluated. */
  read(node: ts.Node, alias: TrackedAlias, how: Omit<Read, 'at' | 'site'>, when = node): void {
    const view = this.asView(alias);
    const reads = view && [through(view, { ...how, at: node, site: how.presumed ? when : node })];
    if (reads) this.add(when, { kind: 'read', opening: reads, lasting: reads });
  }

  /** A view is returned to be traversed, so it is too late to make one of a spent value. */
  private returnedAt(node: ts.Expression, alias: TrackedAlias): void {
    const by = ownerOf(ts, node);
    const method = by.parent && methodCall(by.parent);
    if (method?.name === 'flatMap' && this.summaries.isSeq(method.receiver))
      return this.read(node, alias, ALL);
    this.returned.push({ by, node, alias });
    this.escape(node, alias);
    const view = this.asView(alias);
    const read = { ...ALL, at: node, site: node };
    if (view?.isView) this.add(node, { kind: 'read', opening: [through(view, read)], lasting: [] });
  }

  /** An object that has the value in a field is a view of it, if its own iterator reads that field. */
  private asView(alias: TrackedAlias): TrackedAlias | undefined {
    if (!alias.field) return alias;
    const opener = alias.shape && openerOf(this.resolver, alias.shape);
    const summary = opener && this.summaries.of(opener.method, 'this', alias);
    if (!summary || summary.replaces) return undefined;
    if (summary.returns && !summary.returns.field && soleResult(opener.method))
      return viewOf(outOfField(alias), false, 'Generator');
    if (summary.opening.every(({ site }) => runsOnlyOnce(site))) return undefined;
    return viewThrough(alias, summary.opening);
  }

  /** A call of `function* all() { yield* items; }` is a view of `items`, and so is a literal that it opens. */
  private enclosingView(use: ts.Identifier, alias: TrackedAlias): void {
    const fn = ownerOf(ts, use);
    const reads = (this.events.get(use) ?? []).flatMap((event) =>
      event.kind === 'read' ? event.opening : [],
    );
    if (!isFunctionWithBody(fn) || reads.length === 0 || alias.field || runsOnlyOnce(use)) return;
    if (this.followed.has(fn)) return;
    this.followed.add(fn);
    const view = viewThrough(alias, reads);
    const literal = ts.isMethodDeclaration(fn) ? fn.parent : fn.parent.parent;
    if (literal && ts.isObjectLiteralExpression(literal) && openerOf(this.resolver, literal)?.method === fn)
      return this.follow(literal, { ...view, type: undefined });
    for (const mention of fn.asteriskToken ? mentionsOf(fn) : []) {
      const call = callOf(mention);
      if (call && !contains(fn, call)) this.follow(call, view, true);
    }
  }
}
