#!/usr/bin/env node
import { createRequire } from 'node:module';
import { Command, CommanderError } from 'commander';
import { describe } from '../src/workspace/problems.ts';
import { addCheckCommand } from './commands/check.ts';
import { addFuseCommand } from './commands/fuse.ts';
import { addMigrateCommand } from './commands/migrate.ts';
import { addReviewCommand } from './commands/review.ts';
import { addRulesCommand } from './commands/rules.ts';
import { enableCompileCache } from './compile-cache.ts';
import { EXIT, Interrupted, surviveClosedOutput } from './exit.ts';
import { printError } from './terminal.ts';

enableCompileCache();

const { version } = createRequire(import.meta.url)('../package.json') as { version: string };

const program = new Command('seqfuse')
  .description(
    'Migrate hasNext()/next() loops to for…of, find iteration bugs, and fuse lazy chains into loops.',
  )
  .version(version)
  .exitOverride()
  .configureOutput({
    outputError: (message) =>
      printError(
        message
          .replace(/^error: /, '')
          .trim()
          .replace('\n', ' '),
      ),
  })
  .addHelpText(
    'after',
    `
Examples:
  seqfuse check src              list manual loops and iteration bugs
  seqfuse migrate src --dry      show the rewrite as a diff
  seqfuse migrate src            rewrite the files
  seqfuse fuse dist --write      turn adapters and Seq chains into plain loops
  seqfuse review --github --dry  show what would be posted on a pull request
  seqfuse rules                  list the rules

Exit status: 0 done or clean; 1 findings, or an unfused chain under --strict; 2 something could not be done.`,
  );

addCheckCommand(program);
addMigrateCommand(program);
addFuseCommand(program);
addReviewCommand(program);
addRulesCommand(program);

surviveClosedOutput();
try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? EXIT.done : EXIT.failed;
  } else if (error instanceof Interrupted) {
    printError(error.message);
    process.exitCode = error.exitCode;
  } else {
    printError(describe(error));
    process.exitCode = EXIT.failed;
  }
}
