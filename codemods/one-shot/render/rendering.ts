// One-shot values that get to where a UI framework reads them again.
import { nodesIn } from '../../../src/semantics/file-facts.ts';
import { findNode, ownerOf, unwrap } from '../../../src/syntax/tree.ts';
import { ts } from '../../../src/syntax/typescript.js';
import type { RuleContext } from '../../engine/rule.ts';
import { type Analysis, analysisOf } from '../analysis.ts';
import { type TrackedAlias, aliasOf } from '../trace/alias.ts';
import { type Cell, cellMadeBy, contentsOf, laterContentsOf, nameOfCell, readsOf } from './cells.ts';
import { componentStateIn, partsOf } from './component-state.ts';
import { bindingOf, isFallback, mentionsOf } from '../../../src/semantics/expressions.ts';
import { componentOf, makesElements } from './jsx.ts';
import { isView } from '../../../src/semantics/libraries/table.ts';
import {
  fieldUses,
  type FunctionWithBody,
  isAccess,
  isAssignment,
  isFunctionWithBody,
  isThis,
  keyOf,
  methodCall,
  returnedBy,
} from '../../../src/syntax/nodes.ts';
import type { OneShot } from '../sources/one-shot.ts';
import { Trace } from '../trace/trace.ts';

const MAX_HOPS = 12;

export interface Handover {
  readonly to: 'child' | 'prop' | 'cell' | 'state' | 'module';
  readonly value: ts.Expression;
  readonly source: OneShot;
  /** The attribute, or the call that makes the cell. */
  readonly holder?: ts.Node;
  /** The expressions that give the value back. */
  readonly readers?: readonly ts.Expression[];
  /** A traversal that runs again, if one is in sight. */
  readonly traversal?: ts.Node;
}

export class Rendering {
  private readonly analysis: Analysis;

  constructor(private readonly context: RuleContext) {
    this.analysis = analysisOf(context);
  }

  handovers(): Handover[] {
    const { resolver } = this.analysis;
    return nodesIn(this.context.file).flatMap((node): Handover[] => {
      if (ts.isJsxExpression(node)) return this.inJsx(node);
      if (ts.isVariableDeclaration(node)) return this.inModule(node);
      if (ts.isCallExpression(node)) return this.inCall(node);
      return this.inState(componentStateIn(this.context, resolver, node));
    });
  }

  /** The one-shot values that an expression may give. No framework traverses an async one. */
  private oneShotsOf(expression: ts.Expression): Pick<Handover, 'value' | 'source'>[] {
    const value = unwrap(ts, expression);
    if (ts.isConditionalExpression(value))
      return [value.whenTrue, value.whenFalse].flatMap((each) => this.oneShotsOf(each));
    if (ts.isBinaryExpression(value))
      return (isFallback(value) ? [value.left, value.right] : [value.right]).flatMap((each) =>
        this.oneShotsOf(each),
      );
    const source = mayBeMadeHere(this.analysis, value) ? this.analysis.sources.of(value) : undefined;
    const counts = source?.kind === 'iterator' || source?.kind === 'opened' || source?.kind === 'seq';
    return counts && !source.async && !source.endless ? [{ value, source }] : [];
  }

  private asChild(expression: ts.Expression): Handover[] {
    const found = this.oneShotsOf(expression);
    return found.length === 0 || this.compilesPropsToGetters()
      ? []
      : found.map((each) => ({ ...each, to: 'child' }));
  }

  private inJsx({ expression, parent }: ts.JsxExpression): Handover[] {
    if (!expression) return [];
    if (!ts.isJsxAttribute(parent)) return this.asChild(expression);
    const found = this.oneShotsOf(expression).flatMap((each): Handover[] => {
      const handover: Handover = { ...each, to: 'prop', holder: parent };
      const trace = this.traceOfProp(parent, each.source);
      if (!trace) return mayBeStepped(each.source) ? [] : [handover];
      const [traversal] = this.repeatable(trace);
      return traversal ? [{ ...handover, traversal }] : [];
    });
    const all = [...found, ...this.inState(partsOf(expression))];
    return all.length > 0 && this.compilesPropsToGetters() ? [] : all;
  }

  /** What the component does with a prop, if the component is in sight. */
  private traceOfProp(attribute: ts.JsxAttribute, source: OneShot): Trace | undefined {
    const { resolver, summaries } = this.analysis;
    const component = componentOf(resolver, attribute);
    const alias = { ...aliasOf(source), field: keyOf(attribute) };
    if (component && ts.isClassLike(component)) return this.traceOf(fieldUses(component, 'props'), alias);
    return component?.parameters[0] && summaries.traceParameter(component.parameters[0], alias);
  }

  /** Elements that are made without JSX, or that a component returns with nothing around them. */
  private inCall(call: ts.CallExpression): Handover[] {
    const { resolver } = this.analysis;
    const cell = cellMadeBy(resolver, call);
    if (cell) return this.inCell(cell);
    const [first, props, ...children] = call.arguments;
    if (resolver.factsOf(call).role === 'element')
      return [
        ...this.inState(props ? partsOf(props) : []),
        ...children.flatMap((child) => this.asChild(child)),
      ];
    const owner = first && makesElements(first) && ownerOf(ts, call);
    const isResult =
      owner && isFunctionWithBody(owner) && returnedBy(owner).includes(call) && !this.isCalledHere(owner);
    return isResult ? this.asChild(call) : this.inState(componentStateIn(this.context, resolver, call));
  }

  /** A callback, or a helper that this file calls, is judged where its result is used. */
  private isCalledHere(fn: FunctionWithBody): boolean {
    return mentionsOf(fn).some((mention) => ts.isCallExpression(mention.parent));
  }

  /** Solid evaluates the expression of a prop anew at each read. */
  private compilesPropsToGetters(): boolean {
    const { file, environment } = this.context;
    const imports = file.statements.filter(ts.isImportDeclaration);
    const importsSolid = imports.some(({ moduleSpecifier }) =>
      /^.solid-js['"/]/.test(moduleSpecifier.getText()),
    );
    return importsSolid || environment.needs?.()?.dependencies.has('solid-js') === true;
  }

  /** The traversals of a trace, but for those that run once for each value, as in `useMemo(…, [value])`. */
  private repeatable(trace: Trace): ts.Node[] {
    const places = [
      ...trace.reads.filter(({ extent }) => extent !== 'part').map(({ at }) => at),
      ...trace.rendered,
    ];
    return places.filter((place) => !ts.findAncestor(place, (outer) => this.isCachedCallback(outer)));
  }

  private isCachedCallback(node: ts.Node): boolean {
    const call = isFunctionWithBody(node) ? node.parent : undefined;
    if (!call || !ts.isCallExpression(call)) return false;
    const { callback, keeps } = this.analysis.resolver.factsOf(call);
    const inputs = call.arguments[1];
    const hasOneInput = inputs
      ? ts.isArrayLiteralExpression(inputs) && inputs.elements.length < 2
      : keeps === 'pair';
    return callback === 'cached' && hasOneInput;
  }

  private traceOf(readers: readonly ts.Expression[], alias: TrackedAlias): Trace {
    const trace = new Trace(this.analysis.resolver, this.analysis.summaries);
    for (const reader of readers) trace.follow(reader, alias);
    return trace;
  }

  private inCell(cell: Cell): Handover[] {
    const contents = [...contentsOf(cell), ...laterContentsOf(cell)];
    const parts =
      cell.facts.renders === 'expressions' || cell.facts.keeps === 'current' ? [] : contents.flatMap(partsOf);
    const whole = contents.flatMap((each) => this.oneShotsOf(each));
    const readers = whole.length > 0 ? readsOf(cell) : [];
    const kept = whole.flatMap((each): Handover[] => {
      const trace = this.traceOf(readers, aliasOf(each.source));
      const traversals = this.repeatable(trace);
      if (trace.isStepped || !this.isReadAgain(cell, each.source, trace, traversals)) return [];
      return [{ ...each, to: 'cell', holder: cell.call, readers, traversal: traversals[0] }];
    });
    return [...kept, ...this.inState(parts)];
  }

  private isReadAgain(cell: Cell, source: OneShot, trace: Trace, traversals: readonly ts.Node[]): boolean {
    const { renders, keeps } = cell.facts;
    const home = ownerOf(ts, cell.call);
    const name = nameOfCell(cell);
    // A ref is where React code keeps what it means to use up.
    if (keeps === 'current') return traversals.some((each) => ownerOf(ts, each) === home);
    const isShared =
      name !== undefined && (ts.isPropertyDeclaration(name.parent) || this.leaves(name, trace));
    const isSuspect = !mayBeStepped(source) || ts.isFunctionLike(cell.call.arguments[0]);
    if (renders === 'function') return traversals.length > 0 || (isShared && !mayBeStepped(source));
    const inTemplate = name && ownerOf(ts, name) === this.context.file ? this.templateMentions(name.text) : 0;
    const inFunction = (node: ts.Node): boolean => {
      const owner = ownerOf(ts, node);
      return (
        owner !== home &&
        !(ts.isCallExpression(owner.parent) && cellMadeBy(this.analysis.resolver, owner.parent))
      );
    };
    if (traversals.length > 1 || traversals.some(inFunction)) return true;
    // A compiled expression runs again only when the value changes, so that a single reader is served.
    const needed = renders === 'expressions' ? 2 : 1;
    return isSuspect && (isShared || (inTemplate > 0 && inTemplate + traversals.length >= needed));
  }

  /** Whether a hook or a composable returns the cell, or its module exports it. */
  private leaves(name: ts.MemberName, trace: Trace): boolean {
    const isResult = (node: ts.Node): boolean => {
      const { parent } = node;
      const isPart = ts.isShorthandPropertyAssignment(parent) || ts.isPropertyAssignment(parent);
      return isPart
        ? isResult(parent.parent)
        : ts.isReturnStatement(parent) && ownerOf(ts, node) === ownerOf(ts, name);
    };
    const binding = bindingOf(name);
    const isExported = ts.getCombinedModifierFlags(name.parent as ts.Declaration) & ts.ModifierFlags.Export;
    return (
      Boolean(isExported || trace.returned.some(({ by }) => ts.isGetAccessor(by))) ||
      binding?.references.some(({ node }) => isResult(node)) === true
    );
  }

  /** How often the markup names a variable, or 0 if it steps it. No rule parses markup, so this counts words. */
  private templateMentions(name: string): number {
    const words: string[] =
      this.context.environment.component?.template.match(/[\p{ID_Continue}$.-]+/gu) ?? [];
    if (words.includes(`${name}.next`)) return 0;
    return words.filter((word) => word.replace(/^\.{3}/, '').split('.')[0] === name).length;
  }

  /** For values that a component keeps under a key, and whose readers are out of sight. */
  private inState(values: readonly ts.Expression[]): Handover[] {
    return values.flatMap((each) => {
      const key = keyOf(isAssignment(each.parent) ? each.parent.left : each.parent);
      const steps = (node: ts.Node): boolean =>
        isAccess(node) && keyOf(node) === 'next' && keyOf(node.expression) === key;
      return this.oneShotsOf(each)
        .filter(({ source }) => !mayBeStepped(source) && !findNode(this.context.file, steps))
        .map((found): Handover => ({ ...found, to: 'state' }));
    });
  }

  /** A value that is made once, and that a component traverses at each render. */
  private inModule({ name, initializer, parent }: ts.VariableDeclaration): Handover[] {
    const binding = parent.parent.parent === this.context.file && initializer && bindingOf(name);
    const isInComponent = (node: ts.Node): boolean => makesElements(ownerOf(ts, node));
    const readers = binding ? binding.reads.filter(isInComponent) : [];
    return (readers.length > 0 ? this.oneShotsOf(initializer!) : []).flatMap((each): Handover[] => {
      const trace = this.traceOf(readers, aliasOf(each.source));
      // What is put into JSX as it stands is reported there.
      const traversal = this.repeatable(trace).find((place) => !trace.rendered.includes(place));
      return traversal && !trace.isStepped ? [{ ...each, to: 'module', traversal }] : [];
    });
  }
}

/** A generator is often a wizard's steps or a supply of numbers, which its holder takes one by one. */
function mayBeStepped({ kind, type }: OneShot): boolean {
  return kind === 'opened' || type === 'Generator';
}

/** Markup reads too many properties to ask the type checker about each. */
function mayBeMadeHere(analysis: Analysis, expression: ts.Expression, hops = 0): boolean {
  const { resolver } = analysis;
  const node = unwrap(ts, expression);
  if (ts.isCallExpression(node)) {
    const method = methodCall(node);
    const isHelper = method && isView(resolver.library.member('Seq', method.name)?.receiver);
    return isHelper && !resolver.factsOf(node).gives ? mayBeMadeHere(analysis, method.receiver, hops) : true;
  }
  if (isAccess(node)) return isThis(node.expression);
  const binding = bindingOf(node);
  const value = binding?.initializer;
  return value && hops < MAX_HOPS ? mayBeMadeHere(analysis, value, hops + 1) : binding !== undefined;
}
