import type { AdapterName } from '../../src/syntax/adapter-module.ts';
import { bind, type Code, type Evaluation, js, lines, plain } from '../ir/code.ts';
import type { Producer } from '../ir/plan.ts';
import { type Lowered, source, type SourceDefinition } from './definition.ts';
import type { Callback, Toolkit } from './toolkit.ts';

function polling(test: Evaluation, element: Evaluation): Producer {
  return { kind: 'producer', isCounting: false, state: [], test, element };
}

function readCursor(lowering: Toolkit, cursor: Code, protocol: Lowered['protocol'] = {}): Producer {
  const argument = protocol.hasNext || protocol.next ? lowering.nameOf('cursor', cursor) : undefined;
  const call = (member: string, custom: Callback | undefined): Evaluation =>
    lowering.awaited(
      custom
        ? custom.apply([{ name: argument!, isConstant: false, mayBeQuoted: true }])
        : plain(js`${cursor}.${member}()`),
    );
  return polling(call('hasNext', protocol.hasNext), call('next', protocol.next));
}

/** `Seq.fromCursor`, `fromCursor` and `fromAsyncCursor`. */
export const fromCursor = source('fromCursor', readCursor);

/** Reads the `{ done, value }` results of a method. */
function fromResults(method: string): SourceDefinition {
  return source(['cursor'], (lowering, owner) => {
    const result = lowering.fresh('result');
    const { value: call } = lowering.awaited(plain(js`${owner}.${method}()`));
    const steps = bind(result, js`${lowering.helper('checkObject')}(${call})`);
    return polling({ steps, value: js`!${result}.done` }, plain(`${result}.value`));
  });
}

const fromReads = source(['callback', 'test?'], (lowering, read, test) => {
  const element = lowering.fresh('value');
  const { steps, value } = lowering.awaited(read.apply([]));
  const goesOn = test?.apply([{ name: element, isConstant: true }]) ?? plain(element);
  return polling({ ...goesOn, steps: lines(steps, bind(element, value), goesOn.steps) }, plain(element));
});

export const adapters: Record<AdapterName, SourceDefinition> = {
  fromCursor,
  fromAsyncCursor: fromCursor,
  fromIterator: fromResults('next'),
  fromAsyncIterator: fromResults('next'),
  fromReader: fromResults('read'),
  fromReads,
  fromAsyncReads: fromReads,
};
