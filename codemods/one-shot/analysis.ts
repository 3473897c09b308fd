// The analysis that four rules share: every value of a file that may be one-shot, and what happens to it.
import { mayRepeat } from '../../src/semantics/order.ts';
import { isSeqfuseModule } from '../../src/syntax/adapter-module.ts';
import { nodesIn, scopesOf } from '../../src/semantics/file-facts.ts';
import { importOf } from '../../src/semantics/imports.ts';
import { perObject } from '../../src/syntax/once.ts';
import { ownerOf, walk } from '../../src/syntax/tree.ts';
import { ts } from '../../src/syntax/typescript.js';
import type { RuleContext } from '../engine/rule.ts';
import { addReadsByCallers } from './trace/callers.ts';
import {
  isBodyRead,
  isKeptAndTraversed,
  isOtherMethodCall,
  isPlainTraversal,
  isSharedValue,
  mayBeReread,
  mayTraverse,
} from './trace/candidates.ts';
import { type TrackedAlias, aliasOf } from './trace/alias.ts';
import { allTraversalsOf } from './conflicts/closures.ts';
import { bindingOf, isAlike } from '../../src/semantics/expressions.ts';
import {
  elementKey,
  fieldsIn,
  fieldUses,
  type FunctionWithBody,
  isAsync,
  isFunctionWithBody,
  keyOf,
} from '../../src/syntax/nodes.ts';
import { isResource, type OneShot, oneShotOfType } from './sources/one-shot.ts';
import { acrossPublicMethods } from './conflicts/public-methods.ts';
import type { Event, Read } from './trace/reads.ts';
import { Resolver } from './resolve/resolver.ts';
import { selfOpenerOf } from './sources/self-iterating.ts';
import { shownNames } from './resolve/shown-types.ts';
import { Sources } from './sources/sources.ts';
import { Summaries } from './trace/summaries.ts';
import { Trace } from './trace/trace.ts';
import { type Tracked, withoutRepeats } from './tracked.ts';
import {
  annotationOf,
  checkedNames,
  declaredMembers,
  declaredNames,
  type TypeNames,
} from './resolve/type-names.ts';

export const analysisOf = perObject((context: RuleContext) => new Analysis(context));

export class Analysis {
  readonly resolver: Resolver;
  readonly sources: Sources;
  readonly summaries: Summaries;
  private found: Tracked[] | undefined;

  constructor(private readonly context: RuleContext) {
    this.resolver = new Resolver(context);
    this.summaries = new Summaries(this.resolver);
    this.sources = new Sources(this.resolver, {
      viewReturnedBy: (call, callee) => this.viewReturnedBy(call, callee),
      stopsEarly: (callee, index) => {
        const { opening } = this.summaries.of(callee, index, {
          afterEarlyExit: 'closing',
          type: 'Generator',
        });
        const stops = (read: Read): boolean => read.closes && (read.extent !== 'all' || !!read.returnsEarly);
        return opening.length > 0 && opening.every(stops);
      },
    });
  }

  get tracked(): readonly Tracked[] {
    if (!this.found) {
      const found: Tracked[] = [];
      walk(this.context.file, (node) => {
        if (ts.isTypeNode(node)) return false;
        found.push(
          ...this.startingAt(node).filter((each) => each.reread ?? each.passed[0] ?? each.escapes[0]),
        );
        return true;
      });
      this.found = withoutRepeats(found);
    }
    return this.found;
  }

  private startingAt(node: ts.Node): Tracked[] {
    if (ts.isParameter(node))
      return isFunctionWithBody(node.parent) && !node.dotDotDotToken ? this.fromParameter(node) : [];
    if (ts.isImportSpecifier(node) || ts.isImportClause(node)) return this.fromImport(node);
    if (ts.isObjectLiteralExpression(node)) {
      return node.properties.some(({ name }) => name && ts.isComputedPropertyName(name))
        ? this.fromExpression(node)
        : [];
    }
    if (ts.isPropertyAccessExpression(node)) {
      if (isSharedValue(this.resolver, node)) return this.fromSharedValue(node);
      return isKeptAndTraversed(this.resolver, node) ? this.fromExpression(node) : [];
    }
    if (!ts.isCallOrNewExpression(node) && !ts.isAwaitExpression(node)) return [];
    if (!mayBeReread(this.resolver, node)) return [];
    return [...this.fromExpression(node), ...(ts.isNewExpression(node) ? this.fromFields(node) : [])];
  }

  private fromExpression(node: ts.Expression): Tracked[] {
    const source = this.sources.of(node);
    if (!source) return [];
    const isWrapper = source.kind === 'wrapper' && ts.isObjectLiteralExpression(node);
    const tracked = this.trackFrom(node, source, aliasOf(source));
    return [isWrapper ? tracked : { ...tracked, escapes: [] }];
  }

  /** An object whose class fills a field with a one-shot value. */
  private fromFields(node: ts.NewExpression): Tracked[] {
    const shape = this.resolver.classAt(node.expression);
    if (!shape) return [];
    const fields = this.resolver.remember('fields', shape, () => {
      const traversed = fieldsIn(shape).filter((field) => mayTraverse(this.resolver, field));
      const names = new Set(traversed.flatMap((field) => keyOf(field) || []));
      return [...names].flatMap((field) => {
        const values = this.resolver.valuesOfField(shape, field) ?? [];
        const isMadeHere =
          values.length === 1 && !ts.isIdentifier(values[0]!) && !isFunctionWithBody(values[0]!);
        const source = isMadeHere ? this.sources.of(fieldUses(shape, field)[0]!) : undefined;
        return source ? [{ field, source }] : [];
      });
    });
    return (fields ?? []).map(({ field, source }) => ({
      ...this.trackFrom(node, source, { ...aliasOf(source), field, shape }),
      field,
      passed: [],
      escapes: [],
    }));
  }

  private trackFrom(node: ts.Expression, source: OneShot, alias: TrackedAlias): Tracked {
    const trace = new Trace(this.resolver, this.summaries);
    trace.add(node, { kind: 'create' });
    trace.follow(node, alias, true);
    const tracked = { ...this.judge(node, trace, source), escapes: trace.escapes };
    return this.mayBeRefilled(node, source, trace) ? { ...tracked, reread: undefined } : tracked;
  }

  /** A queue that other functions can reach may have new elements at any time. */
  private mayBeRefilled(origin: ts.Node, { shape }: OneShot, { escapes, events }: Trace): boolean {
    if (!shape || selfOpenerOf(this.resolver, shape)) return false;
    const isElsewhere = ([node, happenings]: [ts.Node, Event[]]): boolean =>
      happenings.some(({ kind }) => kind === 'replace') && ownerOf(ts, node) !== ownerOf(ts, origin);
    return escapes.length > 0 || [...events].some(isElsewhere);
  }

  /** `process.stdin` is the same stream wherever it is named. It is tracked from its first mention. */
  private fromSharedValue(node: ts.PropertyAccessExpression): Tracked[] {
    const { file } = this.context;
    const mentions = nodesIn(file)
      .filter(ts.isPropertyAccessExpression)
      .filter((each) => isAlike(each, node));
    const source = this.sources.of(node);
    if (mentions[0] !== node || !source) return [];
    const trace = new Trace(this.resolver, this.summaries);
    for (const mention of mentions) trace.follow(mention, aliasOf(source));
    return [this.judge(node, trace, source, file)];
  }

  private fromImport(node: ts.ImportSpecifier | ts.ImportClause): Tracked[] {
    const binding = node.name && bindingOf(node.name);
    const use = binding?.reads.find(
      (each) => mayTraverse(this.resolver, each) && !isOtherMethodCall(this.resolver, each),
    );
    const source = use && importOf(ts, this.context.scopes, binding!) && this.sources.of(use);
    if (!source) return [];
    const trace = new Trace(this.resolver, this.summaries);
    trace.variable(binding!, aliasOf(source));
    return [this.judge(node, trace, source)];
  }

  private fromParameter(parameter: ts.ParameterDeclaration): Tracked[] {
    const { resolver } = this;
    const { name } = parameter;
    const track = (origin: ts.Node, names: TypeNames | undefined, field?: string): Tracked[] => {
      const source = oneShotOfType(resolver.library, names);
      if (!source && !names?.some((each) => this.resolver.library.is(each, 'iterable'))) return [];
      const alias: TrackedAlias = source ? aliasOf(source) : { afterEarlyExit: 'unknown' };
      const trace = this.summaries.traceParameter(parameter, { ...alias, field });
      const tracked = this.judge(origin, trace, source && { ...source, remakeable: false }, parameter.parent);
      const async = names!.some((each) => resolver.library.type(each).async);
      return [{ ...tracked, async, ...(origin === parameter && { field }) }];
    };
    if (ts.isObjectBindingPattern(name)) {
      return name.elements.flatMap((element) =>
        ts.isIdentifier(element.name) && !element.dotDotDotToken
          ? track(element, this.namesOf(element, element.name), elementKey(element))
          : [],
      );
    }
    if (!ts.isIdentifier(name)) return [];
    return [
      ...track(parameter, this.namesOf(parameter, name)),
      ...declaredMembers(parameter)
        .filter(ts.isPropertySignature)
        .flatMap((member) => track(parameter, declaredNames(resolver, member), keyOf(member))),
    ];
  }

  /** The checker is asked only about a parameter that is plainly traversed, and in a way that may repeat. */
  private namesOf(declaration: ts.Node, name: ts.Identifier): TypeNames | undefined {
    const declared = declaredNames(this.resolver, declaration) ?? shownNames(this.resolver, name);
    if (declared && !declared.includes('')) return declared;
    if (declared?.some((each) => this.resolver.library.is(each, 'iterable'))) return declared;
    const parameter = ts.findAncestor(declaration, ts.isParameter)!;
    const isTyped = annotationOf(parameter) ?? !(parameter.flags & ts.NodeFlags.JavaScriptFile);
    const binding = bindingOf(name);
    const uses = isTyped && binding ? binding.reads.filter((use) => mayTraverse(this.resolver, use)) : [];
    const mayBeReadTwice =
      uses.length > 1 || uses.some((use) => mayRepeat(ts, use, (parameter.parent as FunctionWithBody).body));
    const isRead = (use: ts.Expression): boolean =>
      isPlainTraversal(this.resolver, use) || isBodyRead(this.resolver, use);
    return mayBeReadTwice && uses.some(isRead) ? checkedNames(this.resolver, name) : undefined;
  }

  private judge(
    origin: ts.Node,
    trace: Trace,
    source: OneShot | undefined,
    owner: ts.Node = ownerOf(ts, origin),
  ): Tracked {
    addReadsByCallers(trace);
    const afterEarlyExit = source?.afterEarlyExit ?? 'unknown';
    const { conflicts, elsewhere, passed, steady } = allTraversalsOf(
      this.resolver,
      trace,
      owner,
      afterEarlyExit,
    );
    const [reread] = [...conflicts, ...elsewhere].sort((a, b) => a.second.at.pos - b.second.at.pos);
    const isKept = !reread && trace.stored.length > 0 && source && !isResource(source) && !trace.isStepped;
    const acrossMethods = isKept ? acrossPublicMethods(origin, steady) : undefined;
    const async = source?.async ?? false;
    return { origin, source, async, reread: reread ?? acrossMethods, isLatent: !reread, passed, escapes: [] };
  }

  /** `function keep(items) { return Seq.from(items).filter(…); }` is as one-shot as its argument. */
  private viewReturnedBy(call: ts.CallExpression, callee: FunctionWithBody): OneShot | undefined {
    if (isAsync(callee) || !importsSeqfuse(callee.getSourceFile())) return undefined;
    for (const [index, argument] of call.arguments.entries()) {
      const source = this.sources.of(argument);
      const view = source && this.summaries.of(callee, index, aliasOf(source)).returns;
      if (!source || !view?.isView || view.field || !this.summaries.isSeq(call)) continue;
      const noun = source.kind === 'seq' ? source.noun : `a Seq over ${source.noun}`;
      const endless = source.endless && !view.shortened;
      return { ...source, kind: 'seq', type: view.type, noun, afterEarlyExit: 'guarded', endless };
    }
    return undefined;
  }
}

const importsSeqfuse = perObject((file: ts.SourceFile) => {
  const scopes = scopesOf(file);
  return scopes
    .declaredIn(file)
    .some((binding) => isSeqfuseModule(importOf(ts, scopes, binding)?.module ?? ''));
});
