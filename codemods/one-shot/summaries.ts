// What a function does with a value that it is given, worked out once and used at every call.
import { contains, ownerOf } from '../../src/syntax/tree.ts';
import { ts } from '../../src/syntax/typescript.js';
import type { Carrier } from './carrier.ts';
import { outcomeOf } from './closures.ts';
import { type Constant, constantOf } from './expressions.ts';
import { isSwitchedOff } from './guards.ts';
import {
  type Call,
  memberAround,
  parametersOf,
  returnedBy,
  type Routine,
  selvesIn,
  type Shape,
} from './nodes.ts';
import type { Effect, Read } from './reads.ts';
import type { Resolver } from './resolver.ts';
import { Trace } from './trace.ts';
import { typeNamesOf } from './type-names.ts';

export interface Summary extends Omit<Effect, 'reached'> {
  /** How the result carries the value, if it does. */
  readonly returns?: Carrier;
  /** The fields of `this` in which the value is kept. */
  readonly stored: readonly string[];
  readonly escapes: boolean;
}

/** A parameter's position, or the object whose method is called. */
export type Slot = number | 'this';

const NO_EFFECT: Summary = {
  opening: [],
  lasting: [],
  conflicts: [],
  replaces: false,
  stored: [],
  escapes: false,
};
const MAX_DEPTH = 40;

export class Summaries {
  private depth = 0;
  /** The summaries being worked out, and whether each has been asked for meanwhile. */
  private readonly open = new Map<Summary, boolean>();

  constructor(private readonly resolver: Resolver) {}

  of(routine: Routine, slot: Slot, { temper, type, instance, field, shape }: Carrier): Summary {
    const carrier = { temper, type, instance, field, shape };
    const homes = [shape, instance].map((each) => each && `${each.getSourceFile().fileName}:${each.pos}`);
    const memo = this.resolver.memo<Summary>([slot, temper, type, field, ...homes].join(), routine);
    const known = memo.get(routine);
    if (known && this.open.has(known)) this.open.set(known, true);
    if (known || this.depth > MAX_DEPTH) return known ?? NO_EFFECT;

    // A recursive call is first taken to do nothing, and then to do what that first pass found.
    const placeholder = { ...NO_EFFECT };
    memo.set(routine, placeholder);
    this.open.set(placeholder, false);
    this.depth++;
    memo.set(routine, this.work(routine, slot, carrier));
    if (this.open.get(placeholder)) memo.set(routine, this.work(routine, slot, carrier));
    this.depth--;
    this.open.delete(placeholder);
    return memo.get(routine)!;
  }

  /** Starts a trace at a parameter. */
  traceParameter(parameter: ts.ParameterDeclaration, carrier: Carrier): Trace {
    const trace = new Trace(this.resolver, this);
    if (!parameter.dotDotDotToken) trace.pattern(parameter.name, carrier);
    if (ts.isParameterPropertyDeclaration(parameter, parameter.parent) && !carrier.field) {
      trace.escapes.push(parameter);
      trace.field(parameter.parent.parent, parameter.name.text, carrier);
    }
    return trace;
  }

  private work(routine: Routine, slot: Slot, carrier: Carrier): Summary {
    const trace = slot === 'this' ? this.traceSelf(routine, carrier) : this.traceSlot(routine, slot, carrier);
    if (!trace) return NO_EFFECT;
    const { opening, lasting, conflicts, replaces, passed } = outcomeOf(
      this.resolver,
      trace,
      routine,
      carrier.temper,
    );
    const results = trace.returned.filter(({ by }) => by === routine);
    return {
      opening,
      lasting,
      replaces,
      conflicts: [
        ...conflicts,
        ...passed
          .filter(({ argument }) => contains(routine, argument!))
          .map(({ first, second, argument }) => ({
            first: { ...first, at: argument! },
            second: { ...second, at: argument! },
          })),
      ].slice(0, 4),
      // Where only some paths return the value, the others are often there to collect it.
      returns: results.length === returnedBy(routine).length ? results[0]?.carrier : undefined,
      stored: trace.stored,
      escapes: trace.escapes.length > 0,
    };
  }

  private traceSlot(routine: Routine, index: number, carrier: Carrier): Trace | undefined {
    const parameter = parametersOf(routine)[index];
    return parameter && this.traceParameter(parameter, carrier);
  }

  private traceSelf(routine: Routine, carrier: Carrier): Trace | undefined {
    const member = memberAround(routine.body);
    if (!member) return undefined;
    const trace = new Trace(this.resolver, this);
    for (const self of selvesIn(member.parent as Shape))
      if (contains(routine, self)) trace.follow(self, carrier);
    return trace;
  }

  /** Leaves out what the constant arguments of one call switch off. */
  forCall(summary: Summary, call: Call, callee: Routine): Summary {
    if (summary.opening.length === 0 || call.arguments?.some(ts.isSpreadElement)) return summary;
    const argumentFor = (name: ts.Identifier): Constant | undefined => {
      const binding = this.resolver.bindingOf(name);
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
