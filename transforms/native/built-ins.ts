// The built-ins that a callback may call and still be harmless. They read properties and convert values, and no more.

/** What a value is known, or tested, to be. An array is a plain one, and a regexp keeps no position. */
export type ValueKind = 'string' | 'number' | 'primitive' | 'array' | 'set' | 'map' | 'regexp' | 'class';

export interface BuiltIn {
  readonly gives?: ValueKind;
  /** `primitives` may also be regexp literals. A `callback` comes first, and must be harmless itself. */
  readonly takes: 'anything' | 'primitives' | 'callback';
  /** It ignores all but its first argument, so it can be a callback. */
  readonly isUnary?: boolean;
  /** It changes its receiver, which the callback must therefore have made. */
  readonly writes?: boolean;
  /** It throws for some strings or numbers, as `BigInt('x')` does, and so can serve to check them. */
  readonly validates?: boolean;
}

type BuiltInRow = readonly [names: string, builtIn: BuiltIn];

const table = (...rows: BuiltInRow[]): ReadonlyMap<string, BuiltIn> =>
  new Map(rows.flatMap(([names, builtIn]) => names.split(/\s+/).map((name) => [name, builtIn] as const)));

/** By the name of the global, or of the global and its member. `Math.random` is left out: tests replace it. */
export const FUNCTIONS = table(
  ['String', { takes: 'anything', gives: 'string', isUnary: true }],
  [
    'encodeURIComponent decodeURIComponent',
    { takes: 'anything', gives: 'string', isUnary: true, validates: true },
  ],
  ['BigInt', { takes: 'anything', gives: 'primitive', isUnary: true, validates: true }],
  [
    `Number parseFloat Number.parseFloat Math.abs Math.acos Math.acosh Math.asin Math.asinh Math.atan Math.atanh
    Math.cbrt Math.ceil Math.clz32 Math.cos Math.cosh Math.exp Math.expm1 Math.floor Math.fround Math.log Math.log10
    Math.log1p Math.log2 Math.round Math.sign Math.sin Math.sinh Math.sqrt Math.tan Math.tanh Math.trunc`,
    { takes: 'anything', gives: 'number', isUnary: true },
  ],
  [
    `Boolean isFinite isNaN Array.isArray Number.isFinite Number.isInteger Number.isNaN Number.isSafeInteger`,
    { takes: 'anything', gives: 'primitive', isUnary: true },
  ],
  [
    'parseInt Number.parseInt Math.atan2 Math.hypot Math.imul Math.max Math.min Math.pow',
    { takes: 'anything', gives: 'number' },
  ],
  ['String.fromCharCode', { takes: 'anything', gives: 'string' }],
  ['String.fromCodePoint', { takes: 'anything', gives: 'string', validates: true }],
  ['Object.is Object.hasOwn Object.prototype.hasOwnProperty.call', { takes: 'anything', gives: 'primitive' }],
  ['Object.keys Object.values Object.entries', { takes: 'anything', gives: 'array', isUnary: true }],
);

/** What `new` may be used with. A `Set` or a `Map` must start empty. */
export const CONSTRUCTORS = table(
  ['Error RangeError SyntaxError TypeError Date', { takes: 'anything' }],
  ['Set', { takes: 'anything', gives: 'set' }],
  ['Map', { takes: 'anything', gives: 'map' }],
);

/** By the kind of the receiver. */
export const METHODS: ReadonlyMap<ValueKind, ReadonlyMap<string, BuiltIn>> = new Map([
  [
    'string',
    table(
      [
        `charAt concat padEnd padStart replace replaceAll slice substr substring toLowerCase toString toUpperCase
        trim trimEnd trimStart`,
        { takes: 'primitives', gives: 'string' },
      ],
      ['normalize repeat', { takes: 'primitives', gives: 'string', validates: true }],
      ['charCodeAt indexOf lastIndexOf localeCompare', { takes: 'primitives', gives: 'number' }],
      ['search', { takes: 'primitives', gives: 'number', validates: true }],
      ['at codePointAt endsWith includes startsWith', { takes: 'primitives', gives: 'primitive' }],
      ['split', { takes: 'primitives', gives: 'array' }],
      ['match', { takes: 'primitives', validates: true }],
    ),
  ],
  [
    'number',
    table([
      'toExponential toFixed toPrecision toString',
      { takes: 'primitives', gives: 'string', validates: true },
    ]),
  ],
  [
    'array',
    table(
      ['indexOf lastIndexOf', { takes: 'anything', gives: 'number' }],
      ['includes', { takes: 'anything', gives: 'primitive' }],
      ['join', { takes: 'anything', gives: 'string' }],
      ['concat flat slice', { takes: 'anything', gives: 'array' }],
      ['at', { takes: 'anything' }],
      ['filter flatMap map', { takes: 'callback', gives: 'array' }],
      ['every findIndex findLastIndex forEach some', { takes: 'callback', gives: 'primitive' }],
      ['find findLast reduce', { takes: 'callback' }],
      ['push', { takes: 'anything', gives: 'number', writes: true }],
    ),
  ],
  [
    'set',
    table(['has', { takes: 'anything', gives: 'primitive' }], ['add', { takes: 'anything', writes: true }]),
  ],
  [
    'map',
    table(
      ['has', { takes: 'anything', gives: 'primitive' }],
      ['get', { takes: 'anything' }],
      ['set', { takes: 'anything', writes: true }],
    ),
  ],
  ['regexp', table(['test', { takes: 'primitives', gives: 'primitive' }], ['exec', { takes: 'primitives' }])],
]);

export const isPrimitiveKind = (kind: ValueKind | undefined): boolean =>
  kind === 'string' || kind === 'number' || kind === 'primitive';
