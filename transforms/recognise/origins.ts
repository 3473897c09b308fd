// Whether an expression gives a chain, before anything is known about whether that can be fused.
import type { ts } from '../../src/syntax/compiler.ts';
import type { Binding } from '../../src/semantics/binding.ts';
import { returnsIn } from '../../src/syntax/jumps.ts';
import { isAsyncFunction, unwrap } from '../../src/syntax/tree.ts';
import type { FileContext } from '../ir/file-context.ts';
import { TERMINALS } from '../operators/index.ts';
import { calleeOf, invocationOf, type LocalFunction } from './functions.ts';
import { type Root, rootOf } from './roots.ts';
import { memberCallOf } from './spine.ts';
import { valuesOf } from './variables.ts';

export interface Origin {
  readonly root: Root;
  /** The call at which a reader of this code sees the chain begin: the root, or that of a function. */
  readonly start: ts.CallExpression;
}

/** A parameter stands for whatever a call passes. */
type Traced = Origin | Binding | undefined;

const isOrigin = (trace: Traced): trace is Origin => trace !== undefined && 'root' in trace;

function asAsync(trace: Traced): Traced {
  return isOrigin(trace)
    ? { ...trace, root: { ...trace.root, className: 'AsyncSeq', isAsync: true } }
    : trace;
}

/** Follows expressions back through member calls, variables and functions. One path to a root is enough. */
export class Origins {
  private readonly traces = new Map<Binding | ts.Node, Traced>();

  constructor(private readonly context: FileContext) {}

  of(expression: ts.Expression): Origin | undefined {
    const trace = this.trace(expression);
    return isOrigin(trace) ? trace : undefined;
  }

  holdsChain(variable: Binding): boolean {
    return isOrigin(this.traceVariable(variable));
  }

  returnsChain(fn: LocalFunction): boolean {
    return isOrigin(this.traceResult(fn));
  }

  /** Records what the parameter of an inlined function is given. */
  pass(parameter: Binding, origin: Origin): void {
    this.traces.set(parameter, origin);
  }

  private trace(expression: ts.Expression): Traced {
    const { context } = this;
    const { ts, scopes } = context;
    for (let node = unwrap(ts, expression); ;) {
      if (ts.isIdentifier(node)) {
        const variable = scopes.resolve(node);
        return variable && this.traceVariable(variable);
      }
      if (ts.isConditionalExpression(node)) return this.traceAny([node.whenTrue, node.whenFalse]);
      if (!ts.isCallExpression(node)) return undefined;
      const root = rootOf(context, node);
      if (root) return { root, start: node };
      const callee = calleeOf(context, node);
      if (callee) return this.traceCall(node, callee);
      const member = memberCallOf(context, node);
      if (!member || TERMINALS.has(member.name) || member.name === 'pipe') return undefined;
      if (member.name === 'toAsync') return asAsync(this.trace(member.receiver));
      node = unwrap(ts, member.receiver);
    }
  }

  private traceAny(expressions: readonly ts.Expression[]): Traced {
    let parameter: Traced;
    for (const expression of expressions) {
      const trace = this.trace(expression);
      if (isOrigin(trace)) return trace;
      parameter ??= trace;
    }
    return parameter;
  }

  private traceVariable(variable: Binding): Traced {
    if (variable.kind === 'parameter') return this.once(variable, () => variable);
    if (variable.kind !== 'const' && variable.kind !== 'let') return undefined;
    return this.once(variable, () => this.traceAny(valuesOf(this.context, variable)));
  }

  private traceResult({ node }: LocalFunction): Traced {
    const { context } = this;
    return this.once(node, () => {
      if (node.asteriskToken || isAsyncFunction(context.ts, node)) return undefined;
      if (!context.ts.isBlock(node.body)) return this.trace(node.body);
      return this.traceAny(returnsIn(context.ts, node.body).flatMap(({ expression }) => expression ?? []));
    });
  }

  private traceCall(call: ts.CallExpression, callee: LocalFunction): Traced {
    const { args, isPiped } = invocationOf(this.context, call);
    // Streams have a `pipe` too.
    if (isPiped && !this.trace(args[0]!)) return undefined;
    const result = this.traceResult(callee);
    if (isOrigin(result)) return { root: result.root, start: call };
    const position = callee.node.parameters.findIndex(({ name }) => name === result?.identifier);
    const argument = args[position];
    return argument && this.trace(argument);
  }

  /** A trace that leads back to itself gives nothing. */
  private once(key: Binding | ts.Node, trace: () => Traced): Traced {
    if (!this.traces.has(key)) {
      this.traces.set(key, undefined);
      this.traces.set(key, trace());
    }
    return this.traces.get(key);
  }
}
