import type { Compiler, ts } from '../../src/syntax/compiler.ts';

/** A place in generated code for a piece of the user's own. */
export interface Hole {
  readonly kind: 'hole';
  readonly node: ts.Node;
  readonly isStatement: boolean;
  /** Set inside the node's own rewrite, to mean the node as written rather than the rewrite again. */
  readonly asWritten?: boolean;
  /** Inside this hole, these nodes get this code in place of their own rewrite; with `undefined` they stay as written. */
  readonly overrides?: ReadonlyMap<ts.Node, Code | undefined>;
}

/** A loop that generated code can leave or restart. */
export interface Target {
  /** Asked for only when a bare `break` or `continue` would not reach the loop. */
  label(): string;
}

/** A jump whose loop is not built yet. `loop` turns it into text. */
interface Jump {
  readonly kind: 'jump';
  readonly keyword: 'break' | 'continue';
  readonly target: Target;
  readonly crossesLoop: boolean;
}

/** The declaration of an array pattern. The optimiser may take it apart; if not, `loop` turns it into text. */
export interface Unpacking {
  readonly kind: 'unpacking';
  readonly keyword: string;
  readonly pattern: Hole;
  readonly from: string;
}

/** JavaScript text with holes. Line breaks count, indentation does not: hosts lay it out. */
export type Code = readonly (string | Hole | Jump | Unpacking)[];

type Part = Code | string | undefined | false;

/** Statements, then an expression that the receiver must evaluate once, before anything else. */
export interface Evaluation {
  readonly steps: Code;
  readonly value: Code;
}

/** What takes the place of an expression. */
export interface Replacement {
  readonly statements: Code;
  /** Absent when it is `undefined`, or when the statements return it. */
  readonly value: Code | undefined;
}

const fragmentsOf = (part: Part): Code => (typeof part === 'string' ? [part] : part || []);

export function js(strings: TemplateStringsArray, ...parts: Part[]): Code {
  const code: Code[number][] = [];
  strings.forEach((text, at) => {
    if (text !== '') code.push(text);
    for (const fragment of fragmentsOf(parts[at])) if (fragment !== '') code.push(fragment);
  });
  return code;
}

export function join(parts: readonly Part[], separator: string): Code {
  // Loops, here and in `js`: with `flatMap` these two took most of the time of emitting.
  const code: Code[number][] = [];
  for (const part of parts) {
    const fragments = fragmentsOf(part);
    if (code.length > 0 && fragments.length > 0) code.push(separator);
    for (const fragment of fragments) code.push(fragment);
  }
  return code;
}

export function lines(...parts: Part[]): Code {
  return join(parts, '\n');
}

export function block(...parts: Part[]): Code {
  return lines('{', ...parts, '}');
}

/** `if`, with braces only where there is more than one statement. */
export function when(condition: Code, statements: Code): Code {
  return statements.some((fragment) => typeof fragment === 'string' && fragment.includes('\n'))
    ? js`if (${condition}) ${block(statements)}`
    : js`if (${condition}) ${statements}`;
}

export function hole(node: ts.Node): Code {
  return [{ kind: 'hole', node, isStatement: false }];
}

export function statementHole(node: ts.Node): Code {
  return [{ kind: 'hole', node, isStatement: true }];
}

export function plain(value: Code | string): Evaluation {
  return { steps: [], value: fragmentsOf(value) };
}

/** The text of code that has no holes. */
export function textOf(code: Code): string | undefined {
  return code.every((fragment) => typeof fragment === 'string') ? code.join('') : undefined;
}

/** `const name = value`, unless the value is that variable already. */
export function bind(name: string, value: Code): Code {
  return textOf(value) === name ? [] : js`const ${name} = ${value};`;
}

/** `keyword target = from`, for a variable or pattern inside a loop. */
export function declaration(ts: Compiler, keyword: string, target: Code, from: string): Code {
  const pattern = soleHole(target);
  return pattern && ts.isArrayBindingPattern(pattern.node)
    ? [{ kind: 'unpacking', keyword, pattern, from }]
    : js`${keyword} ${target} = ${from};`;
}

/** The hole, if the code is nothing else. */
export function soleHole(code: Code): Hole | undefined {
  const [first] = code;
  return code.length === 1 && typeof first === 'object' && first.kind === 'hole' ? first : undefined;
}

export function jump(keyword: Jump['keyword'], target: Target): Code {
  return [{ kind: 'jump', keyword, target, crossesLoop: false }, ';'];
}

/** `head { body }`, labelled if a jump in the body needs it, or if `labels` ask. With no head it is a block of loops. */
export function loop(target: Target, head: Code, body: Code, labels: readonly string[] = []): Code {
  const allLabels = new Set(labels);
  const resolved: Code[number][] = [];
  for (const fragment of body) {
    if (typeof fragment === 'string' || fragment.kind === 'hole') resolved.push(fragment);
    else if (fragment.kind === 'unpacking')
      resolved.push(`${fragment.keyword} `, fragment.pattern, ` = ${fragment.from};`);
    else if (fragment.target !== target) resolved.push({ ...fragment, crossesLoop: true });
    else if (!fragment.crossesLoop) resolved.push(fragment.keyword);
    else {
      // No second label: Babel's regenerator can `continue` only the last one of a loop.
      const label = labels.at(-1) ?? target.label();
      allLabels.add(label);
      resolved.push(`${fragment.keyword} ${label}`);
    }
  }
  return js`${[...allLabels].map((label) => `${label}: `).join('')}${join([head, block(resolved)], ' ')}`;
}
