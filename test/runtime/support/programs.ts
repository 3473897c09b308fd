// Random chains, as data that can be run against any implementation of the Seq interface.
import fc from 'fast-check';

/** Any element as a number, so that every operator can follow every other. */
const weigh = (value) => (Array.isArray(value) ? value.reduce((total, x) => total + weigh(x), 0) : +value);

const test = ({ world, name, n }) => world.callback(name, (x, i) => (weigh(x) + i) % (n + 2));
const key = ({ world, name, n }) => world.callback(name, (x) => weigh(x) % (n + 2));
const otherKey = (context) => key({ ...context, name: `${context.name} other` });
const missingKey = ({ world, name }) =>
  world.callback(`${name} second`, (x) => [null, NaN, 2, 1, undefined][Math.abs(weigh(x) | 0) % 5]);
const optionalKey = (context) => (context.n % 2 ? key(context) : undefined);
const combine = ({ world, name }) => world.callback(name, (a, b, i) => (weigh(a) * 2 + weigh(b) + i) % 11);

export const SOURCES = {
  iterable: (Api, { world, name, items }) => Api.from(world.iterable(name, items)),
  array: (Api, { items }) => Api.from(items),
  typedArray: (Api, { items }) => Api.from(Float64Array.from(items)),
  of: (Api, { items }) => Api.of(...items),
  empty: (Api) => Api.empty(),
  range: (Api, { n }) => (n % 2 ? Api.range(n) : Api.range(n, -2, -1.5)),
  repeat: (Api, { n }) => (n % 2 ? Api.repeat(3, n) : Api.repeat(3).take(n)),
  generate: (Api, { world, name, n }) => Api.generate(world.callback(name, () => 1)).take(n),
  iterate(Api, { world, name, n }) {
    const step = world.callback(`${name} step`, (x) => x + 1);
    return n % 2
      ? Api.iterate(0, step).take(n)
      : Api.iterate(
          0,
          world.callback(name, (x) => x < n),
          step,
        );
  },
  fromCursor(Api, { world, name, items }) {
    const rest = [...items];
    const hasNext = world.callback(`${name} hasNext`, () => rest.length > 0);
    const next = world.callback(`${name} next`, () => rest.shift());
    return Api.fromCursor({}, { hasNext, next });
  },
  defer: (Api, { world, name, items }) =>
    Api.defer(world.syncCallback(name, () => world.iterable(name, items))),
};

export const STAGES = {
  map: (seq, { world, name, n }) => seq.map(world.callback(name, (x, i) => weigh(x) * n + i)),
  filter: (seq, context) => seq.filter(test(context)),
  flatMap: (seq, { world, name, other }) => seq.flatMap(world.callback(name, other)),
  take: (seq, { n }) => seq.take(n),
  drop: (seq, { n }) => seq.drop(n % 3),
  takeWhile: (seq, context) => seq.takeWhile(test(context)),
  dropWhile: (seq, context) => seq.dropWhile(test(context)),
  tap: (seq, context) => seq.tap(test(context)),
  scan: (seq, context) => seq.scan(combine(context), 1),
  concat: (seq, { other }) => seq.concat(other(), other()),
  zip: (seq, { other }) => seq.zip(other()),
  zipWith: (seq, context) => seq.zipWith(context.other(), combine(context)),
  distinct: (seq, context) => seq.distinct(optionalKey(context)),
  chunks: (seq, { n }) => seq.chunks((n % 3) + 1),
  windows: (seq, { n }) => seq.windows((n % 3) + 1, [undefined, 'allow-partial', 'only-full'][n >> 1]),
  pairs: (seq) => seq.pairs(),
  chunkBy: (seq, context) => seq.chunkBy(key(context)),
  flat: (seq, context) => seq.map(context.world.callback(context.name, context.other)).flat(),
  nonNullable: (seq) => seq.map((x) => [null, undefined, x, x][weigh(x) & 3]).nonNullable(),
  innerJoin: (seq, context) => seq.innerJoin(context.other(), key(context), otherKey(context)),
  leftJoin: (seq, context) => seq.leftJoin(context.other(), key(context), otherKey(context)),
  sortedBy: (seq, context) =>
    seq.sortedBy(
      [key(context), context.n % 2 ? 'asc' : 'desc'],
      ...(context.n % 3 ? [missingKey(context)] : []),
    ),
  pipe: (seq, { n }) => seq.pipe((given, count) => given.take(count), n),
  gather(seq, { world, name, n, other }) {
    const outputs = (state) => [undefined, [state.total], [], other][state.total & 3];
    const give = (state) => (outputs(state) === other ? other() : outputs(state));
    const [start, step, finish] = [
      world.callback(`${name} start`, () => ({ total: n })),
      world.callback(`${name} step`, (state, x, i) => ((state.total += weigh(x) + i), give(state))),
      world.callback(`${name} finish`, give),
    ];
    return seq.gather({ start, step, finish: n % 3 ? finish : undefined });
  },
  sorted: (seq, { world, name, n }) =>
    seq.sorted(n % 2 ? world.syncCallback(name, (a, b) => weigh(b) - weigh(a)) : undefined),
  cache: (seq) => seq.cache(),
};

export const TERMINALS = {
  toArray: (seq) => seq.toArray(),
  toSet: (seq) => seq.toSet(),
  toMap: (seq, context) =>
    context.n === 2
      ? seq.pairs().toMap()
      : seq.toMap(key(context), optionalKey({ ...context, name: 'value' })),
  countBy: (seq, context) => seq.countBy(key(context)),
  reduceBy: (seq, context) =>
    seq.reduceBy(
      key(context),
      context.world.callback('fold', (total, x) => (weigh(x) % 3 ? [total, x] : undefined)),
      context.world.callback('seed', (found) => found),
    ),
  partition: (seq, context) => seq.partition(test(context)),
  average: (seq, context) => seq.average(optionalKey(context)),
  groupBy: (seq, context) => seq.groupBy(key(context)),
  forEach: (seq, context) => seq.forEach(test(context)),
  reduce: (seq, context) => seq.reduce(combine(context), ...(context.n % 2 ? [0] : [])),
  sum: (seq, context) => seq.sum(optionalKey(context)),
  count: (seq, context) => seq.count(optionalKey(context)),
  min: (seq, context) => seq.min(optionalKey(context)),
  max: (seq, context) => seq.max(optionalKey(context)),
  join: (seq, { n }) => seq.join(n % 2 ? '-' : undefined),
  find: (seq, context) => seq.find(test(context)),
  first: (seq) => seq.first(),
  last: (seq) => seq.last(),
  some: (seq, context) => seq.some(test(context)),
  every: (seq, context) => seq.every(test(context)),
  includes: (seq, { n }) => seq.includes(n, n % 3 || undefined),
  isEmpty: (seq) => seq.isEmpty(),
  /** `n` pulls, also past the end, then two closes and one more pull. */
  async byHand(seq, { world, n }) {
    const iterator = seq[world.async ? Symbol.asyncIterator : Symbol.iterator]();
    for (const method of [...Array(n).fill('next'), 'return', 'return', 'next']) {
      const { done, value } = await iterator[method]();
      world.record(method, done, value);
    }
  },
};

const namesOf = (table) => Object.keys(table);
export const EVERYTHING = {
  sources: namesOf(SOURCES),
  stages: namesOf(STAGES),
  terminals: namesOf(TERMINALS),
};

export function programs({ sources, stages, terminals }) {
  const n = fc.nat(6);
  const chain = (depth) =>
    fc.record({
      source: fc.oneof(fc.constant('iterable'), fc.constantFrom(...sources)),
      items: fc.array(fc.nat(9), { minLength: depth, maxLength: 3 + 2 * depth }),
      n,
      stages: depth
        ? fc.array(fc.record({ stage: fc.constantFrom(...stages), n, other: chain(depth - 1) }), {
            maxLength: 2 * depth,
          })
        : fc.constant([]),
    });
  const faults = fc.dictionary(fc.nat(24).map(String), fc.constantFrom('throw', 'throw', 'garbage'), {
    maxKeys: 4,
  });
  return fc.record({ chain: chain(2), terminal: fc.constantFrom(...terminals), n, faults });
}

function build(Api, world, { source, items, n, stages }, path) {
  return stages.reduce(
    (seq, { stage, n, other }, index) => {
      const name = `${path}.${index}`;
      // An argument is sometimes a chain and sometimes a plain iterable.
      const plain = other.stages.length === 0 && other.source === 'iterable';
      const makeOther = () => (plain ? world.iterable(name, other.items) : build(Api, world, other, name));
      return STAGES[stage](seq, { world, name, n, other: makeOther });
    },
    SOURCES[source](Api, { world, name: path, items, n }),
  );
}

export function run(Api, world, { chain, terminal, n }) {
  return TERMINALS[terminal](build(Api, world, chain, 'chain'), { world, name: terminal, n });
}
