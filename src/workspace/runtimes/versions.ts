// Which versions of which runtimes have each method of `Iterator`. A test holds the figures to MDN's data.

export const RUNTIMES = {
  node: { title: 'Node', newest: '26.5' },
  chrome: { title: 'Chrome', newest: '157' },
  edge: { title: 'Edge', newest: '157' },
  firefox: { title: 'Firefox', newest: '160' },
  safari: { title: 'Safari', newest: '27.2' },
  ios_saf: { title: 'Safari on iOS', newest: '27.2' },
  opera: { title: 'Opera', newest: '140' },
  samsung: { title: 'Samsung Internet', newest: '30' },
  android: { title: 'Android WebView', newest: '157' },
  electron: { title: 'Electron', newest: '46' },
  vscode: { title: 'VS Code', newest: '1.89' },
  ie: { title: 'Internet Explorer', newest: '11' },
} as const;

/** As `engines` and browserslist spell it. */
export type Runtime = keyof typeof RUNTIMES;

/** The first version with a method. A runtime that is left out lacks it up to its `newest` version at least. */
type Floors = Readonly<Partial<Record<Runtime, string>>>;

const chromium = (version: string): Floors => ({ chrome: version, edge: version, android: version });
const webKit = (version: string): Floors => ({ safari: version, ios_saf: version });
const each = (methods: string, floors: Floors): [string, Floors][] =>
  methods.split(' ').map((method) => [method, floors]);

/** By the name of a method, static or not. */
export const FLOORS: ReadonlyMap<string, Floors> = new Map([
  ...each('from map filter flatMap take drop find some every reduce forEach toArray', {
    ...chromium('122'),
    ...webKit('18.4'),
    node: '22',
    firefox: '131',
    opera: '108',
    samsung: '26',
    electron: '29',
    vscode: '1.90',
  }),
  ...each('concat', {
    ...chromium('146'),
    ...webKit('26.4'),
    node: '26',
    firefox: '147',
    opera: '130',
    electron: '41',
  }),
  ...each('zip zipKeyed', {
    ...chromium('153'),
    ...webKit('27.3'),
    firefox: '148',
    opera: '137',
    electron: '45',
  }),
  ...each('join', { ...chromium('153'), ...webKit('27.3'), firefox: '154', opera: '137', electron: '45' }),
  ...each('includes', {
    ...chromium('154'),
    ...webKit('27.3'),
    firefox: '154',
    opera: '138',
    electron: '45',
  }),
  ...each('chunks windows', { ...webKit('27.3'), firefox: '154' }),
]);

/** A version of a runtime that a project supports. */
export interface RuntimeVersion {
  readonly runtime: Runtime;
  readonly version: string;
}

export function isRuntime(name: string): name is Runtime {
  return Object.hasOwn(RUNTIMES, name);
}

function compare(first: string, second: string): number {
  const [a, b] = [first.split('.'), second.split('.')];
  return Number(a[0]) - Number(b[0]) || Number(a[1] ?? 0) - Number(b[1] ?? 0);
}

/** The oldest version that a range such as `^18.19 || >=20` names as its lower bound. */
export function oldestIn(range: string): string | undefined {
  const versions = range.split('||').flatMap((part) => {
    const [, operator, major, minor] = /^\s*(>=?|[~^=]?)\s*v?(\d+)(?:\.(\d+))?/.exec(part) ?? [];
    if (major === undefined) return [];
    // `>21` begins at 22, and `>18.3` at 18.4.
    const step = operator === '>' ? 1 : 0;
    return minor === undefined ? `${Number(major) + step}` : `${major}.${Number(minor) + step}`;
  });
  return versions.sort(compare)[0];
}

/** One of the targets that lacks a method, such as "Node 20": the oldest, of the first runtime that has any. */
export function lacking(method: string, targets: readonly RuntimeVersion[]): string | undefined {
  const order = Object.keys(RUNTIMES);
  const [oldest] = targets
    .filter(({ runtime, version }) => {
      const floor = FLOORS.get(method)?.[runtime];
      return floor ? compare(version, floor) < 0 : compare(version, RUNTIMES[runtime].newest) <= 0;
    })
    .sort((a, b) => order.indexOf(a.runtime) - order.indexOf(b.runtime) || compare(a.version, b.version));
  return oldest && `${RUNTIMES[oldest.runtime].title} ${oldest.version.replace(/\.0$/, '')}`;
}
