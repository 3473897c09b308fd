// What a function does with a value that it is given, worked out once and used at every call.
import { contains, ownerOf, parametersOf } from '../../../src/syntax/tree.ts';
import { ts } from '../../../src/syntax/typescript.js';
import type { TrackedAlias } from './alias.ts';
import { allTraversalsOf } from '../conflicts/closures.ts';
import { bindingOf, type Constant, constantOf } from '../../../src/semantics/expressions.ts';
import { isSwitchedOff } from '../conflicts/exclusion.ts';
import {
  type Call,
  type ClassOrLiteral,
  type FunctionWithBody,
  memberAround,
  returnedBy,
  selvesIn,
} from '../../../src/syntax/nodes.ts';
import type { Traversals, Read } from './reads.ts';
import type { Resolver } from '../resolve/resolver.ts';
import { Trace } from './trace.ts';
import { typeNamesOf } from '../resolve/type-names.ts';

export interface Summary extends Omit<Traversals, 'reached'> {
  /** How the result carries the value, if it does. */
  readonly returns?: TrackedAlias;
  /** The fields of `this` in which the value is kept. */
  readonly stored: readonly string[];
  readonly escapes: boolean;
}

/** A parameter's position, or the object whose method is called. */
export type Slot = number | 'this';

const UNTOUCHED: Summary = {
  opening: [],
  lasting: [],
  conflicts: [],
  replaces: false,
  stored: [],
  escapes: false,
};

export class Summaries {
  /** The summaries being worked out, and whether each has been asked for meanwhile. */
  private readonly open = new Map<Summary, boolean>();

  constructor(private readonly resolver: Resolver) {}

  of(
    fn: FunctionWithBody,
    slot: Slot,
    { afterEarlyExit, type, instance, field, shape }: TrackedAlias,
  ): Summary {
    const alias = { afterEarlyExit, type, instance, field, shape };
    const homes = [shape, instance].map((each) => each && `${each.getSourceFile().fileName}:${each.pos}`);
    const memo = this.resolver.memo<Summary>([slot, afterEarlyExit, type, field, ...homes].join(), fn);
    const known = memo.get(fn);
    if (known && this.open.has(known)) this.open.set(known, true);
    if (known) return known;

    // A recursive call is first taken to do nothing, and then to do what that first pass found.
    const placeholder = { ...UNTOUCHED };
    memo.set(fn, placeholder);
    this.open.set(placeholder, false);
    const work = (): Summary => this.resolver.descend(() => this.work(fn, slot, alias));
    memo.set(fn, work());
    if (this.open.get(placeholder)) memo.set(fn, work());
    this.open.delete(placeholder);
    return memo.get(fn)!;
  }

  /** Starts a trace at a parameter. */
  traceParameter(parameter: ts.ParameterDeclaration, alias: TrackedAlias): Trace {
    const trace = new Trace(this.resolver, this);
    if (!parameter.dotDotDotToken) trace.pattern(parameter.name, alias);
    if (ts.isParameterPropertyDeclaration(parameter, parameter.parent) && !alias.field) {
      trace.escapes.push(parameter);
      trace.field(parameter.parent.parent, parameter.name.text, alias);
    }
    return trace;
  }

  private work(fn: FunctionWithBody, slot: Slot, alias: TrackedAlias): Summary {
    const trace = slot === 'this' ? this.traceSelf(fn, alias) : this.traceSlot(fn, slot, alias);
    if (!trace) return UNTOUCHED;
    const effect = allTraversalsOf(this.resolver, trace, fn, alias.afterEarlyExit);
    const { opening, lasting, conflicts, replaces, passed } = effect;
    const results = trace.returned.filter(({ by }) => by === fn);
    return {
      opening,
      lasting,
      replaces,
      conflicts: [
        ...conflicts,
        ...passed
          .filter(({ argument }) => contains(fn, argument!))
          .map(({ first, second, argument }) => ({
            first: { ...first, at: argument! },
            second: { ...second, at: argument! },
          })),
      ].slice(0, 4),
      // Where only some paths return the value, the others are often there to collect it.
      returns: results.length === returnedBy(fn).length ? results[0]?.alias : undefined,
      stored: trace.stored,
      escapes: trace.escapes.length > 0,
    };
  }

  private traceSlot(fn: FunctionWithBody, index: number, alias: TrackedAlias): Trace | undefined {
    const parameter = parametersOf(fn)[index];
    return parameter && this.traceParameter(parameter, alias);
  }

  private traceSelf(fn: FunctionWithBody, alias: TrackedAlias): Trace | undefined {
    const member = memberAround(fn.body);
    if (!member) return undefined;
    const trace = new Trace(this.resolver, this);
    for (const self of selvesIn(member.parent as ClassOrLiteral))
      if (contains(fn, self)) trace.follow(self, alias);
    return trace;
  }

  /** Leaves out what the constant arguments of one call switch off. */
  forCall(summary: Summary, call: Call, callee: FunctionWithBody): Summary {
    if (summary.opening.length === 0 || call.arguments?.some(ts.isSpreadElement)) return summary;
    const argumentFor = (name: ts.Identifier): Constant | undefined => {
      const binding = bindingOf(name);
      const parameters = parametersOf(callee);
      const index = parameters.findIndex((each) => each.name === binding?.identifier);
      if (index < 0 || binding!.isReassigned) return undefined;
      const value = call.arguments?.[index] ?? parameters[index]!.initializer;
      return value ? constantOf(value) : { value: undefined };
    };
    const happens = ({ at }: Read): boolean => ownerOf(ts, at) !== callee || !isSwitchedOff(at, argumentFor);
    return {
      ...summary,
      opening: summary.opening.filter(happens),
      lasting: summary.lasting.filter(happens),
      conflicts: summary.conflicts.filter(({ first, second }) => happens(first) && happens(second)),
    };
  }

  isSeq(expression: ts.Expression): boolean {
    return this.resolver.library.is(typeNamesOf(this.resolver, expression)?.join() ?? '', 'seq');
  }
}
