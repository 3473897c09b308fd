import type { ts } from '../../src/syntax/compiler.ts';
import { boundNames } from '../../src/syntax/tree.ts';
import { block, type Code, type Evaluation, hole, js, lines, plain, statementHole } from '../ir/code.ts';
import { discard, embed } from '../ir/expressions.ts';
import type { FileContext } from '../ir/file-context.ts';
import type { Alias, Callback } from '../operators/toolkit.ts';
import type { InlineFunction } from '../recognise/callbacks.ts';
import { type Aliases, type Declaration, mustKeepName, openScope, type Scope } from './scope.ts';
import type { SiteNames } from './site-names.ts';

/** What an optional callback stands for when it is `undefined`, given its first argument. */
export type DefaultCallback = (argument: string) => string;

/** A callback that was evaluated once, and is called for each element. */
export function calledCallback(callee: Code, fallback?: DefaultCallback): Callback {
  const call = (args: readonly Alias[]): Code => {
    const names = args.map(({ name }) => name);
    const code = js`${callee}(${names.join(', ')})`;
    // An adapter checks nothing, so there a `null` gets this far, and must throw.
    return fallback ? js`${callee} !== void 0 ? ${code} : ${fallback(names[0]!)}` : code;
  };
  return {
    arity: Infinity,
    isVoid: false,
    isGiven: fallback && callee,
    parameter: () => undefined,
    apply: (args) => plain(call(args)),
    run: (args) => js`${call(args)};`,
  };
}

/** Whether a parameter can only stand for a variable that has its very name. */
export function needsItsName(context: FileContext, parameter: ts.Identifier): boolean {
  return context.scopes.resolve(parameter)!.references.some(({ node }) => mustKeepName(context, node));
}

/** A callback whose body becomes part of the loop. */
export class InlinedCallback implements Callback {
  readonly arity: number;
  readonly isVoid: boolean;

  constructor(
    private readonly context: FileContext,
    private readonly names: SiteNames,
    private readonly inline: InlineFunction,
    /** The variables of the `flatMap` callbacks around it. */
    private readonly outer: Aliases,
  ) {
    this.arity = inline.node.parameters.length;
    this.isVoid = !inline.result && inline.returns.every(({ expression }) => !expression);
  }

  parameter(position: number): ts.BindingName | undefined {
    return this.inline.node.parameters[position]?.name;
  }

  apply(args: readonly Alias[]): Evaluation {
    const { ts } = this.context;
    const { result, returns } = this.inline;
    const nothing = [this.context.global('undefined')];
    const { scope, body } = this.enter(args, result);
    const value = result ? embed(ts, result) : nothing;
    if (!scope.needsBlock) return { steps: body, value };

    const variable = this.names.pool.fresh('result');
    const assign = (code: Code): Code => js`${variable} = ${code};`;
    const label = breakAtReturns(this.context, this.names, this.inline, (returned) =>
      assign(returned ?? nothing),
    );
    // Assigned even then, because a `finally` block can cancel a `return` and run on to the end.
    const endsInReturn = returns.length > 0 && returns.at(-1) === this.inline.statements.at(-1);
    const steps = lines(
      scope.copies,
      `let ${variable};`,
      js`${label}${block(body, !endsInReturn && assign(value))}`,
    );
    return { steps, value: [variable] };
  }

  run(args: readonly Alias[]): Code {
    const { ts } = this.context;
    const { result } = this.inline;
    const { scope, body } = this.enter(args, result);
    const whole = lines(body, result && discard(ts, hole(result)));
    if (!scope.needsBlock) return whole;
    const label = breakAtReturns(this.context, this.names, this.inline, (returned) =>
      returned ? discard(ts, returned) : [],
    );
    return lines(scope.copies, js`${label}${block(whole)}`);
  }

  /** Binds the parameters, and gives the statements that come before the result. */
  enter(
    args: readonly Alias[],
    result: ts.Expression | undefined,
  ): { scope: Scope; body: Code; aliases: Aliases } {
    const { context, inline } = this;
    const { ts } = context;
    const aliases = new Map(this.outer);
    const declarations: Declaration[] = [];

    const receive = (name: ts.BindingName, argument: Alias | undefined): void => {
      const bindings = boundNames(ts, name).map((identifier) => context.scopes.resolve(identifier)!);
      const isWritten = bindings.some(({ isReassigned }) => isReassigned);
      if (argument && ts.isIdentifier(name) && !isWritten) return void aliases.set(bindings[0]!, argument);
      declarations.push({
        keyword: isWritten ? 'let' : 'const',
        target: hole(name),
        names: bindings.map((binding) => binding.name),
        from: argument?.name ?? context.global('undefined'),
      });
    };
    inline.node.parameters.forEach(({ name }, position) => receive(name, args[position]));

    const scope = openScope(context, this.names, {
      pieces: [...inline.node.parameters, ...inline.statements, ...(result ? [result] : [])],
      aliases,
      declarations,
      locals: inline.locals,
      needsBlock: inline.returns.length > 0,
    });
    const hoisted = result && takeHoistedFrom(context, result);
    return { scope, aliases, body: lines(scope.prologue, ...inline.statements.map(statementHole), hoisted) };
  }
}

/** A chain inside a function's result may have been hoisted to the arrow's body, or to the `return`. */
export function takeHoistedFrom({ ts, rewrites }: FileContext, result: ts.Expression): Code {
  return rewrites.takeHoisted(ts.isReturnStatement(result.parent) ? result.parent : result);
}

/** Turns each `return` into a `break`, and gives the label for the body's block. */
export function breakAtReturns(
  { ts, rewrites }: FileContext,
  names: SiteNames,
  { returns, statements }: Pick<InlineFunction, 'returns' | 'statements'>,
  deliver: (returned: Code | undefined) => Code,
): string {
  if (returns.length === 0) return '';
  const label = names.pool.fresh('callback');
  for (const statement of returns) {
    const returned = statement.expression && embed(ts, statement.expression);
    rewrites.replaceStatement(
      statement,
      lines(deliver(returned), statement !== statements.at(-1) && `break ${label};`),
    );
  }
  return `${label}: `;
}
