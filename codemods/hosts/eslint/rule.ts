import type { Rule } from 'eslint';
import type { Fix } from '../../engine/finding.ts';
import type { RuleInfo } from '../../engine/rule.ts';
import { FIX_TITLES } from '../fix-titles.ts';
import { rulePage } from '../installation.ts';
import { type Problem, subscribe } from './problems.ts';

const MESSAGES = {
  finding: '{{ message }}',
  ...FIX_TITLES,
  needsAdapter:
    '{{ title }} Then install seqfuse as a dependency, or run `seqfuse migrate` instead: it writes its own adapter file.',
  needsNewerAdapter:
    '{{ message }} `seqfuse migrate` fixes this: it adds an adapter to your seqfuse-adapters file.',
  alternative: 'Loop over its own iterator, with no adapter. That may close the cursor, or start it again.',
  trouble: 'seqfuse checked this file without its project, and rewrites no loop in it: {{ trouble }}',
};

const TOO_OLD =
  'seqfuse/eslint needs ESLint 8.40 or later. Upgrade ESLint, or run `seqfuse check`, which does not need it.';

export function eslintRule({ name, summary, category, offByDefault }: RuleInfo): Rule.RuleModule {
  return {
    meta: {
      type: category === 'bug' ? 'problem' : 'suggestion',
      docs: { description: summary, recommended: !offByDefault, url: rulePage(name).href },
      fixable: 'code',
      hasSuggestions: true,
      schema: [],
      messages: MESSAGES,
    },
    create(context) {
      // ESLint tells a rule nothing of its version, but 8.40 added this property.
      if (!context.sourceCode) throw new Error(TOO_OLD);
      const verdict = subscribe(name, context);
      return {
        'Program:exit'() {
          const { problems, trouble } = verdict();
          if (trouble)
            context.report({ loc: { line: 1, column: 0 }, messageId: 'trouble', data: { trouble } });
          for (const problem of problems) context.report(descriptor(problem, context));
        },
      };
    },
  };
}

function descriptor(
  { finding, span, lacks }: Problem,
  { sourceCode }: Rule.RuleContext,
): Rule.ReportDescriptor {
  const { message, fix, alternative } = finding;
  // From offsets, since ESLint also starts a line at a lone CR, U+2028 and U+2029.
  const loc = { start: sourceCode.getLocFromIndex(span.start), end: sourceCode.getLocFromIndex(span.end) };
  const report = { loc, messageId: 'finding', data: { message } };
  if (!fix) return report;

  const others = alternative ? [{ messageId: 'alternative', fix: fixer(alternative) }] : [];
  if (lacks === 'adapter') return { ...report, messageId: 'needsNewerAdapter', suggest: others };
  if (!lacks && fix.kind === 'safe') return { ...report, fix: fixer(fix), suggest: others };
  const title = lacks
    ? { messageId: 'needsAdapter', data: { title: FIX_TITLES[fix.kind] } }
    : { messageId: fix.kind };
  return { ...report, suggest: [{ ...title, fix: fixer(fix) }, ...others] };
}

/**
 * With its import, so that each quick fix leaves code that runs. The fixes of a file then overlap
 * and one pass applies just one of them, but after that pass the others need no import.
 */
function fixer({ edits }: Fix): Rule.ReportFixer {
  return () => edits.map(({ start, end, text }) => ({ range: [start, end], text }));
}
