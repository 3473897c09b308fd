import { readFileSync } from 'node:fs';
import type { Command } from 'commander';
import { ruleNames } from '../../codemods/engine/settings.ts';
import { rulePage } from '../../codemods/hosts/installation.ts';
import { catalogue } from '../../codemods/rules/catalogue.ts';
import { paint, print } from '../terminal.ts';

const HEADINGS = { bug: 'Bugs', style: 'Style' };

export function addRulesCommand(program: Command): void {
  program
    .command('rules')
    .description("list the rules, or print one rule's page")
    .argument('[name]', 'the rule whose page to print')
    .addHelpText(
      'after',
      `
Examples:
  seqfuse rules
  seqfuse rules misordered-iterate`,
    )
    .action((name?: string) => print(name === undefined ? ruleList() : pageOf(name)));
}

function ruleList(): string {
  const width = Math.max(...catalogue.map(({ name }) => name.length));
  const sections = Object.entries(HEADINGS).map(([category, heading]) => {
    const rows = catalogue
      .filter((rule) => rule.category === category)
      .sort((a, b) => a.name.localeCompare(b.name, 'en'))
      .map(
        ({ name, summary, offByDefault }) =>
          `  ${name.padEnd(width)}  ${summary}${offByDefault ? ' Off by default.' : ''}`,
      );
    return [paint('bold', heading), ...rows].join('\n');
  });
  return [...sections, '`seqfuse rules <name>` prints the page of a rule, with examples.'].join('\n\n');
}

function pageOf(name: string): string {
  // It throws for any other text, which therefore never becomes a path.
  ruleNames([name]);
  return readFileSync(rulePage(name), 'utf8');
}
