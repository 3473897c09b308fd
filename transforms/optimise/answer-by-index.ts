// `count`, `last`, `includes` and `toArray` need no loop of ours over an array.
import { type Code, js } from '../ir/code.ts';
import type { Consumer } from '../ir/plan.ts';
import type { Optimisation, Surroundings } from './rewrite.ts';
import { endOf, lengthOf, plus, shortcut, type Slice, spanOf } from './span.ts';

export const answerByIndex: Optimisation = (plan, surroundings) => {
  const { stream, consumer } = plan;
  const span = spanOf(stream, surroundings);
  const code = span && answer(surroundings, span, consumer);
  if (!code) return plan;
  return {
    stream: shortcut(span, stream, { kind: 'answer', code }),
    consumer: { ...consumer, state: consumer.state.map((variable) => ({ ...variable, isMutable: true })) },
  };
};

function answer(surroundings: Surroundings, span: Slice, { operation, result }: Consumer): Code | undefined {
  const { context } = surroundings;
  const { iterable, start } = span;
  const { source } = iterable;
  const end = endOf(surroundings, span);
  switch (operation?.name) {
    case 'count':
      return js`if (${end} > ${start}) ${result} = ${lengthOf(surroundings, span)};`;
    case 'last':
      return js`if (${end} > ${start}) ${result} = ${source}[${end} - 1];`;
    case 'toArray':
      if (surroundings.lacksHelpers) return undefined;
      return js`${result} = ${context.helpers.use('copyElements')}(${source}, ${start}, ${end});`;
    case 'includes': {
      if (span.end) return undefined;
      // The source's own `includes` may be one that a subclass has put there.
      const array = context.global('Array');
      const kind = js`${array}.isArray(${source}) ? ${array} : ${context.global('Uint8Array')}`;
      const from = operation.skipped ? plus(start, operation.skipped) : start;
      return js`${result} = (${kind}).prototype.includes.call(${source}, ${operation.wanted}, ${from});`;
    }
    default:
      return undefined;
  }
}
