import type { AdapterName } from '../../src/syntax/adapter-module.ts';
import type { ts } from '../../src/syntax/compiler.ts';
import type { Span, TextEdit } from '../../src/syntax/edits.ts';
import type { Scopes } from '../../src/semantics/scopes.ts';
import type { Environment, Protocol, Types } from './environment.ts';
import type { FixKind } from './finding.ts';
import type { Style } from './style.ts';

/** What can be known of a rule without loading the compiler. */
export interface RuleInfo {
  readonly name: string;
  /** One line, for lists of rules. */
  readonly summary: string;
  /** Reports put bugs before style. */
  readonly category: 'bug' | 'style';
  /** It runs only when it is named or turned on in the settings, and ESLint's recommended config leaves it out. */
  readonly offByDefault?: true;
  /** Each of its fixes is a `suggestion`, so a migration that applies none need not run it. */
  readonly onlySuggests?: true;
  /** A cheap test on the text. A file that no rule wants is never parsed. */
  wants(text: string, protocols: readonly Protocol[]): boolean;
}

export interface Rule extends RuleInfo {
  run(context: RuleContext): void;
}

export interface RuleContext {
  readonly file: ts.SourceFile;
  readonly scopes: Scopes;
  readonly environment: Environment;
  /** How the file is written, for new text to follow. */
  readonly style: Style;
  /** The built-in protocols, and those that the settings name. */
  readonly protocols: readonly Protocol[];
  /** Whether a rule is on. */
  runs(rule: string): boolean;
  /** Builds a type checker, so ask only once syntax has found a candidate. */
  types(): Types | undefined;
  /** The name by which new code at `place` calls an adapter. List the adapter in the fix too. */
  adapterName(adapter: AdapterName, place: ts.Node, withProtocol?: boolean): string;
  /** As `adapterName`, for a function of this file that passes the protocol. `undefined` if there is none to be had. */
  wrapperName(
    adapter: AdapterName,
    protocol: Protocol,
    place: ts.Node,
    mayDeclare: boolean,
  ): string | undefined;
  report(report: Report): void;
}

export interface Report {
  readonly at: ts.Node | Span;
  readonly message: string;
  readonly fix?: FixOrRefusal;
  /** A suggestion that needs no adapter, for those who prefer it to `fix`. */
  readonly alternative?: readonly TextEdit[];
  /** Why the fix is only suggested, though it keeps behaviour. Summaries group by this text too. */
  readonly drawback?: string;
  /** Other places that the message speaks of. They may lie in other files of the program. */
  readonly related?: readonly { readonly at: ts.Node; readonly message: string }[];
}

export interface ProposedFix {
  readonly kind: FixKind;
  readonly edits: readonly TextEdit[];
  /** The adapters that the edits call. The engine imports or declares them. */
  readonly adapters?: readonly AdapterName[];
  /** Text whose need for an edit depends on other fixes. Fixes that name the same text are made one at a time. */
  readonly dependsOn?: Span;
}

/** A fix, or the reason why there is none. Summaries group by the reason, so it quotes nothing from the user's code. */
export type FixOrRefusal = ProposedFix | string;
