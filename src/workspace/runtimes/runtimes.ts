import { dirname, join } from 'node:path';
import { once } from '../../syntax/once.ts';
import { cached } from '../cached.ts';
import { namesIn, readOrUndefined } from '../disk.ts';
import { isObject, type JsonObject, readJsonObject } from '../json.ts';
import { isFile, isFolder, isSourcePath, relativePath, upwardsFrom } from '../paths.ts';
import { orElse } from '../problems.ts';
import { browsersOf, queriesIn, queriesInFile } from './browsers.ts';
import { lacking, oldestIn, type RuntimeVersion } from './versions.ts';

/** A runtime that the project says it supports, and that lacks a method of `Iterator`. */
export interface OldRuntime {
  /** "Node 20" */
  readonly name: string;
  /** Where the project says so: "`engines` in package.json". */
  readonly promisedBy: string;
}

interface Support {
  /** Lazy, since it may load browserslist. */
  readonly targets: () => readonly RuntimeVersion[];
  readonly promisedBy: string;
}

/** What the folders at and above a file say. The nearest statement of each kind stands. */
interface SupportStatements {
  /** The folder of the nearest package.json. */
  readonly home?: string;
  readonly engine?: Support;
  readonly browser?: Support;
  readonly hasPolyfill?: boolean;
  readonly isFrontEnd?: boolean;
}

const POLYFILLS =
  /^(?:core-js(?:-bundle)?|@babel\/runtime-corejs3|babel-plugin-polyfill-(?:corejs3|es-shims)|@vitejs\/plugin-legacy|.*iterator-helpers.*)$/;
/** With one of these, `engines` speaks of the build, and not of where the code runs. */
const FRONT_ENDS =
  /^(?:react-dom|react-native|preact|vue|nuxt|svelte|solid-js|lit|@angular\/core|ember-source|electron|obsidian|wrangler)$/;
/** These run on the developer's own Node. */
const FOR_DEVELOPERS =
  /(?:^|\/)(?:__tests__|tests?|spec|e2e|scripts|bench(?:marks?)?)\/|\.(?:test|spec|bench|config)\.\w+$/;

/** Reads what a project says of the runtimes that it supports. */
export class Runtimes {
  constructor(private readonly cwd: string) {}

  /** `usesNode` says that the file imports one of Node's own modules, and so is not meant for a browser. */
  lacking(method: string, path: string, usesNode: boolean): OldRuntime | undefined {
    const { home, engine, browser, hasPolyfill, isFrontEnd } = this.statementsAt(dirname(path));
    if (hasPolyfill || FOR_DEVELOPERS.test(relativePath(home ?? this.cwd, path))) return undefined;
    const support = !usesNode && (browser || isFrontEnd) ? browser : engine;
    const name = support && lacking(method, support.targets());
    return name ? { name, promisedBy: support.promisedBy } : undefined;
  }

  private readonly statementsAt = cached((folder: string): SupportStatements => {
    const [, parent] = upwardsFrom(folder);
    const isTop = !parent || isFolder(join(folder, '.git')) || isFile(join(folder, '.git'));
    const above: SupportStatements = isTop ? {} : this.statementsAt(parent);
    const manifest = manifestIn(folder);
    const dependencies = [manifest?.dependencies, manifest?.devDependencies, manifest?.peerDependencies]
      .filter(isObject)
      .flatMap(Object.keys);
    return {
      ...above,
      ...(manifest && { home: folder }),
      ...(isObject(manifest?.engines) && this.engineIn(folder, manifest.engines)),
      ...this.browserIn(folder, manifest),
      hasPolyfill:
        above.hasPolyfill ||
        dependencies.some((name) => POLYFILLS.test(name)) ||
        (!!manifest && [folder, join(folder, 'src'), join(folder, 'lib')].some(holdsPolyfill)),
      isFrontEnd: above.isFrontEnd || dependencies.some((name) => FRONT_ENDS.test(name)),
    };
  });

  private engineIn(folder: string, engines: JsonObject): SupportStatements {
    // An extension runs on the editor's own Node.
    const runtime = (['vscode', 'electron', 'node'] as const).find((each) => each in engines);
    if (!runtime) return {};
    const version = oldestIn(String(engines[runtime]));
    const promisedBy = `\`engines\` in ${relativePath(this.cwd, join(folder, 'package.json'))}`;
    return { engine: { targets: () => (version ? [{ runtime, version }] : []), promisedBy } };
  }

  private browserIn(folder: string, manifest: JsonObject | undefined): SupportStatements {
    const file = ['.browserslistrc', 'browserslist'].map((name) => join(folder, name)).find(isFile);
    const queries = file ? queriesInFile(readOrUndefined(file) ?? '') : queriesIn(manifest?.browserslist);
    if (!queries) return {};
    const place = relativePath(this.cwd, file ?? join(folder, 'package.json'));
    const promisedBy = file ? place : `\`browserslist\` in ${place}`;
    return { browser: { targets: once(() => browsersOf(queries, folder)), promisedBy } };
  }
}

function manifestIn(folder: string): JsonObject | undefined {
  const path = join(folder, 'package.json');
  // A broken package.json promises nothing. `Packages` reports it.
  return isFile(path) ? orElse(() => readJsonObject(path), undefined) : undefined;
}

/** A polyfill of the project's own, in the customary place: `polyfills.ts`, or a file in `shims/`. */
function holdsPolyfill(folder: string): boolean {
  return namesIn(folder)
    .filter((name) => /polyfill|shim/i.test(name))
    .map((name) => join(folder, name))
    .flatMap((path) => (isFolder(path) ? namesIn(path).map((name) => join(path, name)) : [path]))
    .some((path) => isSourcePath(path) && /iterator|core-js/i.test(readOrUndefined(path) ?? ''));
}
