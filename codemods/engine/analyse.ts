import type { AdapterName } from '../../src/syntax/adapter-module.ts';
import type { Span, TextEdit } from '../../src/syntax/edits.ts';
import { linesOf, reserveNames, scopesOf } from '../../src/semantics/file-facts.ts';
import { once } from '../../src/syntax/once.ts';
import { type Lines, parse, ParseError } from '../../src/syntax/parse.ts';
import { type Script, scriptsOf } from '../../src/syntax/scripts.ts';
import { spanOf } from '../../src/syntax/tree.ts';
import { ts } from '../../src/syntax/typescript.js';
import { AdapterSupply, generatedFunctionsOf, type Missing, suppliesOf } from './adapter-supply.ts';
import { isAdapterModuleText } from './adapters.ts';
import { environmentFor, obstacleIn } from './components.ts';
import type { Protocol, Source } from './environment.ts';
import {
  type Finding,
  type Fix,
  makeFix,
  type Place,
  type RelatedPlace,
  withAdapterEdits,
} from './finding.ts';
import { withBuiltInProtocols } from './protocols.ts';
import type { ProposedFix, Report, Rule, RuleContext } from './rule.ts';
import { styleOf } from './style.ts';
import { isSuppressed } from './suppression.ts';

export interface AnalyseOptions {
  readonly rules: readonly Rule[];
  /** Added to the built-in protocols. */
  readonly protocols?: readonly Protocol[];
}

/** The findings of one file, in order of position. Throws a `ParseError` if a rule wants a file that is no program. */
export function analyse(source: Source, options: AnalyseOptions): Finding[] {
  return examine(source, options).found.map(({ finding }) => finding);
}

/** Edits that give a file adapters which it does not call itself, for the scripts that share its scope. */
export function supplyAdapters(source: Source, adapters: readonly AdapterName[]): readonly TextEdit[] {
  const file = parse(ts, source.path, source.text);
  const supply = new AdapterSupply(file, styleOf(file), source.environment);
  return supply.editsFor(adapters.filter((adapter) => !supply.existingName(adapter, file)));
}

export interface Found {
  readonly finding: Finding;
  readonly span: Span;
  /** The adapters that the fix calls and the file lacks. */
  readonly missing: readonly Missing[];
  readonly dependsOn: Span | undefined;
  /** That of the script, or the region, in which it lies. */
  readonly supply: () => AdapterSupply;
}

export interface Examination {
  readonly found: readonly Found[];
}

/** One import in each script, for the adapters of several fixes. */
export function supplyFor(fixed: readonly Found[]): TextEdit[] {
  const lacking = fixed.filter(({ missing }) => missing.length > 0);
  return [...new Set(lacking.map(({ supply }) => supply()))].flatMap((supply) =>
    supply.editsFor(lacking.flatMap((each) => (each.supply() === supply ? each.missing : []))),
  );
}

export function examine(source: Source, options: AnalyseOptions): Examination {
  const scripts = isAdapterModuleText(source.text) ? [] : scriptsOf(source.path, source.text);
  return { found: scripts.flatMap((script) => examineScript(script, source, options)) };
}

function examineScript(script: Script, source: Source, options: AnalyseOptions): Found[] {
  const { path } = source;
  const { text } = script;
  const protocols = withBuiltInProtocols(options.protocols);
  const rules = options.rules.filter((rule) => rule.wants(text, protocols));
  if (rules.length === 0) return [];

  const environment = environmentFor(script, path, source.environment);
  const file = parse(ts, script.path, text);
  if (environment.component) reserveNames(file, environment.component.mentions);
  const style = once(() => styleOf(file));
  const types = once(() => environment.types(text));
  const supplies = once(() => suppliesOf(file, style(), environment));
  const found: Found[] = [];
  let running: Rule;

  function report(proposal: Report): void {
    const span = 'kind' in proposal.at ? spanOf(proposal.at) : proposal.at;
    const supply = (): AdapterSupply => supplies()(span.start);
    const proposed = typeof proposal.fix === 'object' ? proposal.fix : undefined;
    const lacked = proposed?.adapters?.length ? supply().missingFor(proposed) : [];
    const added = lacked.length > 0 ? supply().editsFor(lacked) : [];
    const obstacle = proposed && markupObstacle(proposed, proposal.alternative, added);
    const { message, drawback, related } = proposal;
    const refusal = typeof proposal.fix === 'string' ? proposal.fix : obstacle;
    const [fix, alternative] = obstacle ? [] : [proposed, proposal.alternative];
    const missing = fix ? lacked : [];
    const place = placeOf(path, linesOf(file), span);
    if (isSuppressed(text, linesOf(file), place.line, running.name)) return;
    if (generatedFunctionsOf(file).some(({ node }) => node.pos <= span.start && span.end <= node.end)) return;
    const finding: Finding = {
      rule: running.name,
      ...place,
      message,
      fix: fix ? complete(fix, added) : null,
      ...(alternative && {
        alternative: makeFix(
          'suggestion',
          alternative.toSorted((a, b) => a.start - b.start),
        ),
      }),
      ...(refusal !== undefined && { refusal }),
      ...(fix && drawback !== undefined && { drawback }),
      ...(related?.length && { related: related.map(relatedPlace) }),
    };
    found.push({ finding, span, missing, dependsOn: fix?.dependsOn, supply });
  }

  /** No fix may touch a component's markup. */
  function markupObstacle(
    fix: ProposedFix,
    alternative: Report['alternative'] = [],
    added: readonly TextEdit[],
  ): string | undefined {
    if (script.path === path) return undefined;
    const isInline = !!fix.adapters?.length && environment.adapterSource(file).kind === 'inline';
    return obstacleIn(script, file, [...fix.edits, ...alternative], added, isInline);
  }

  function complete({ kind, edits, adapters }: ProposedFix, added: readonly TextEdit[]): Fix {
    const all = withAdapterEdits(text, edits, added);
    return makeFix(kind, all, adapters?.length ? { names: adapters, edits: added } : undefined);
  }

  function relatedPlace({ at, message }: { at: ts.Node; message: string }): RelatedPlace {
    const home = at.getSourceFile();
    const isHere = home === file || home === types()?.file;
    const place = isHere
      ? placeOf(path, linesOf(file), spanOf(at))
      : placeOf(home.fileName, linesOf(home), spanOf(at));
    return { ...place, message };
  }

  const context: RuleContext = {
    file,
    environment,
    protocols,
    get scopes() {
      return scopesOf(file);
    },
    get style() {
      return style();
    },
    runs: (name) => options.rules.some((rule) => rule.name === name),
    types,
    adapterName: (adapter, place, withProtocol) =>
      supplies()(place.getStart()).nameAt(adapter, place, withProtocol),
    wrapperName: (adapter, protocol, place, mayDeclare) =>
      supplies()(place.getStart()).wrapperAt(adapter, protocol, place, mayDeclare),
    report,
  };
  try {
    for (running of rules) running.run(context);
  } catch (error) {
    if (error instanceof RangeError && /call stack/.test(error.message))
      throw new ParseError('nested too deeply to analyse');
    throw error;
  }
  return found.sort((a, b) => a.span.start - b.span.start || b.span.end - a.span.end);
}

export function placeOf(file: string, lines: Lines, { start, end }: Span): Place {
  const last = lines.positionAt(end);
  return { file, ...lines.positionAt(start), endLine: last.line, endColumn: last.column };
}
