import { isObject } from '../../src/workspace/json.ts';
import { bad, text } from '../../src/workspace/settings.ts';
import { CALLBACKS, HOLDERS, NATURES, type Row, USES } from '../../src/semantics/libraries/row.ts';

type FieldCheck = (value: unknown, key: string) => unknown;

function oneOf(choices: readonly unknown[]): FieldCheck {
  return (value, key) => {
    if (!choices.includes(value)) throw bad(key, `must be one of: ${choices.join(', ')}`);
  };
}

function position(value: unknown, key: string): void {
  if (value !== 'any' && !(Number.isInteger(value) && (value as number) >= 0))
    throw bad(key, 'must be "any", or a whole number from 0');
}

const flag = oneOf([true, false]);
const SUBJECT = { module: text, type: text, name: text };
const OF_TYPES = { is: oneOf(NATURES), async: flag, flows: flag, extends: text };
const OF_CALLS = {
  gives: text,
  async: flag,
  receiver: oneOf(USES),
  argument: oneOf(USES),
  position,
  callback: oneOf(CALLBACKS),
  keeps: oneOf(HOLDERS),
  renders: oneOf(['function', 'template', 'expressions']),
  dropsPromises: flag,
  inOrder: flag,
  page: oneOf(['more', 'last', 'token']),
};

/** One row of the `libraries` setting. What it throws names the key. */
export function libraryRow(value: unknown, key: string): Row {
  if (!isObject(value) || (value.name === undefined && value.type === undefined)) {
    const example = '{ "module": "my-db", "name": "scan", "gives": "Generator" }';
    throw bad(key, `must be an object with a "name" or a "type", such as ${example}`);
  }
  const checks = new Map<string, FieldCheck>(
    Object.entries({ ...SUBJECT, ...(value.name === undefined ? OF_TYPES : OF_CALLS) }),
  );
  for (const [name, fact] of Object.entries(value)) {
    const check = checks.get(name);
    if (!check)
      throw bad(`${key}.${name}`, `is not a key of this row. There are: ${[...checks.keys()].join(', ')}`);
    check(fact, `${key}.${name}`);
  }
  if (Object.keys(value).every((name) => name in SUBJECT)) throw bad(key, 'must also say what it is or does');
  if (value.receiver !== undefined && value.type === undefined)
    throw bad(`${key}.receiver`, 'needs a "type", since only a method has a receiver');
  return value;
}
