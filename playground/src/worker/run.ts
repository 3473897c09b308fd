// `check`, `migrate` and `fuse` on one file, in a project that depends on seqfuse. The code is never run.
import { analyse } from '../../../codemods/engine/analyse.ts';
import type { Environment } from '../../../codemods/engine/environment.ts';
import { rewrite } from '../../../codemods/engine/rewrite.ts';
import { rules as allRules } from '../../../codemods/rules/index.ts';
import { PACKAGE_NAME } from '../../../src/syntax/adapter-module.ts';
import { parse } from '../../../src/syntax/parse.ts';
import { ts } from '../../../src/syntax/typescript.js';
import { fuseText } from '../../../transforms/hosts/text/index.ts';
import { typedSourceOf } from '../../../transforms/hosts/types/sequences.ts';
import type { Input, Output } from '../messages.ts';
import { typesOf } from './types.ts';

export function run({ code, language, loopToSeq, suggestions, native }: Input): Output {
  const path = `example.${language}`;
  // The rules skip a file that none of them wants, and would not report its syntax error.
  parse(ts, path, code);

  const source = { path, text: code, environment: environmentOf(path) };
  const rules = allRules.filter(({ name }) => name !== 'loop-to-seq' || loopToSeq);
  const bugRules = new Set(rules.filter(({ category }) => category === 'bug').map(({ name }) => name));
  const findings = analyse(source, { rules }).map((finding) => ({
    ...finding,
    isBug: bugRules.has(finding.rule),
  }));

  const { text: migrated, applied } = rewrite(source, {
    rules,
    accept: ({ fix }) => suggestions || fix?.kind !== 'suggestion',
  });

  const {
    code: fused,
    chains,
    warning,
  } = fuseText(migrated, {
    path,
    native,
    skipsTypeCheck: true,
    typedSource() {
      const { program, file } = typesOf(path, migrated);
      return typedSourceOf(ts, program.getTypeChecker(), file);
    },
  });
  if (warning) throw new Error(warning);
  return { findings, migrated, fixCount: applied.length, fused, chains };
}

function environmentOf(path: string): Environment {
  return {
    moduleSystem: () => 'esm',
    adapterSource: () => ({ kind: 'import', specifier: PACKAGE_NAME }),
    forOfObstacle: () => undefined,
    types: (text) => typesOf(path, text),
    needs: () => ({ dependsOnSeqfuse: true, seqfusePackage: PACKAGE_NAME, dependencies: new Map() }),
  };
}
