import type { Rule, SourceCode } from 'eslint';
import { PACKAGE_NAME } from '../../../src/syntax/adapter-module.ts';
import type { Span } from '../../../src/syntax/edits.ts';
import { once } from '../../../src/syntax/once.ts';
import { ParseError } from '../../../src/syntax/parse.ts';
import { FileProblem, UsageError } from '../../../src/workspace/problems.ts';
import { examine, type Found } from '../../engine/analyse.ts';
import { type Environment, forwardingTo, type Protocol } from '../../engine/environment.ts';
import { type Finding, isFault } from '../../engine/finding.ts';
import { withBuiltInProtocols } from '../../engine/protocols.ts';
import { lackingIn } from '../../migration/adapter-text.ts';
import { rules } from '../../rules/index.ts';
import { withProject } from './projects.ts';

export interface Problem {
  readonly finding: Finding;
  readonly span: Span;
  /** Why the fix would not run yet: the project must depend on seqfuse, or its adapter file must gain an adapter. */
  readonly lacks?: 'package' | 'adapter';
}

export interface FileProblems {
  readonly problems: readonly Problem[];
  /** Why the project around the file could not be read. */
  readonly trouble?: string;
}

interface Pass {
  readonly names: Set<string>;
  readonly verdict: () => FileProblems;
}

const passes = new WeakMap<SourceCode, Pass>();

/** ESLint creates every rule before it runs any, so one analysis of the file serves all that subscribed. */
export function subscribe(name: string, context: Rule.RuleContext): () => FileProblems {
  const { sourceCode } = context;
  const names = new Set<string>();
  const pass = passes.get(sourceCode) ?? { names, verdict: once(() => problemsIn(names, context)) };
  passes.set(sourceCode, pass);
  pass.names.add(name);
  return () => {
    // The same tree may be linted again, with other rules.
    passes.delete(sourceCode);
    const { problems, trouble } = pass.verdict();
    const [first] = pass.names;
    return {
      problems: problems.filter(({ finding }) => finding.rule === name),
      ...(name === first && { trouble }),
    };
  };
}

function problemsIn(names: ReadonlySet<string>, context: Rule.RuleContext): FileProblems {
  // Astro's processor hands over each script again, after the whole file.
  if (context.physicalFilename.endsWith('.astro') && !context.filename.endsWith('.astro'))
    return { problems: [] };
  try {
    return { problems: problemsInProject(names, context) };
  } catch (error) {
    if (!(error instanceof FileProblem || error instanceof UsageError)) throw error;
    const protocols = withBuiltInProtocols([]);
    if (!rules.some((rule) => names.has(rule.name) && rule.wants(context.sourceCode.text, protocols))) {
      return { problems: [] };
    }
    return {
      problems: faultsIn(names, context, NO_PROJECT),
      trouble: error.message.replace(/^skipped: /, ''),
    };
  }
}

/** With it, the bugs that one file shows are still found, and no loop is rewritten. */
const NO_PROJECT: Environment = {
  moduleSystem: () => 'script',
  adapterSource: () => ({ kind: 'inline' }),
  forOfObstacle: () => "the project's settings cannot be read",
  types: () => undefined,
};

function problemsInProject(names: ReadonlySet<string>, context: Rule.RuleContext): Problem[] {
  // The parser's program belongs to another compiler than the engine's. It shows only that types are wanted.
  const types = Boolean(context.sourceCode.parserServices?.program);

  return withProject(context.cwd, types, (project, { protocols }) => {
    const real = project.environmentOf(context.filename);
    let lacksFile = false;
    const environment: Environment = {
      ...forwardingTo(real),
      // ESLint cannot write the adapter file, so the fix names the package instead.
      adapterSource(file) {
        lacksFile = !real.hasAdapters(file, []);
        const specifier = real.needs()?.seqfusePackage ?? PACKAGE_NAME;
        return lacksFile ? { kind: 'import', specifier } : real.adapterSource(file);
      },
    };
    return faultsIn(names, context, environment, protocols).map(({ finding, span, missing }) => {
      const adapters = missing.filter((each) => typeof each === 'string');
      if (adapters.length === 0 || !real.adapterFile) return { finding, span };
      if (lacksFile) return { finding, span, lacks: 'package' };
      return { finding, span, ...(lackingIn(real.adapterFile, adapters).length > 0 && { lacks: 'adapter' }) };
    });
  });
}

function faultsIn(
  names: ReadonlySet<string>,
  { sourceCode, filename }: Rule.RuleContext,
  environment: Environment,
  protocols?: readonly Protocol[],
): Found[] {
  const source = { path: filename, text: sourceCode.text, environment };
  try {
    const { found } = examine(source, { rules: rules.filter(({ name }) => names.has(name)), protocols });
    return found.filter(({ finding }) => isFault(finding));
  } catch (error) {
    // ESLint's parser took the file, so it is in a dialect, such as Flow, and not at fault.
    if (error instanceof ParseError) return [];
    throw error;
  }
}
