// What the type checker takes for a `Seq`. It works on whichever compiler made the program.
import type { Compiler, ts } from '../../../src/syntax/compiler.ts';
import { unwrap, walk, wrapped } from '../../../src/syntax/tree.ts';
import type { SequenceType } from '../../ir/provenance.ts';
import { OPERATOR_NAMES } from '../mentions.ts';

/** A file as the checker saw it. */
export interface TypedSource {
  readonly file: ts.SourceFile;
  /** The operands that are sequences. A function that is passed to `flatMap` counts as what it returns. */
  readonly sequences: ReadonlyMap<ts.Node, SequenceType>;
}

export function typedSourceOf(ts: Compiler, checker: ts.TypeChecker, file: ts.SourceFile): TypedSource {
  const sequences = new Map<ts.Node, SequenceType>();
  const check = (operand: ts.Expression, isCallback = false): boolean => {
    const type = checker.getTypeAtLocation(operand);
    const result = isCallback ? type.getCallSignatures()[0]?.getReturnType() : undefined;
    const found = sequenceTypeIn(checker, result ?? type);
    if (found) sequences.set(operand, found);
    return !!found;
  };
  walk(file, (node) => {
    const [subject, ...args] = operandsOf(ts, node);
    const method = methodOf(ts, node)?.name.text;
    // Most calls of `map` and the like are on arrays, and their callbacks are costly to check.
    if (subject && (check(subject) || method === 'from' || method === 'concat'))
      for (const argument of args) check(argument, method === 'flatMap');
  });
  return { file, sequences };
}

/** What a `for…of` or a spread reads; the receiver and then the arguments of an operator, or of `from`. */
export function operandsOf(ts: Compiler, node: ts.Node): ts.Expression[] {
  if (ts.isForOfStatement(node) || ts.isSpreadElement(node)) return [node.expression];
  const method = methodOf(ts, node);
  const isOperator = method && (OPERATOR_NAMES.has(method.name.text) || method.name.text === 'from');
  return isOperator ? [method.expression, ...(node as ts.CallExpression).arguments] : [];
}

function methodOf(ts: Compiler, node: ts.Node): ts.PropertyAccessExpression | undefined {
  const callee = ts.isCallExpression(node) ? unwrap(ts, node.expression) : undefined;
  return callee && ts.isPropertyAccessExpression(callee) ? callee : undefined;
}

/**
 * Answers one of the fuser's questions. `counterpartOf` leads from a call, loop or spread in the fuser's tree to that in
 * the checked one.
 */
export function sequenceTypeOf(
  ts: Compiler,
  expression: ts.Expression,
  source: TypedSource | undefined,
  counterpartOf: (node: ts.Node) => ts.Node | undefined = (node) => node,
): SequenceType | undefined {
  if (!source?.sequences.size) return undefined;
  const operand = wrapped(ts, expression);
  const { parent } = operand;
  if (ts.isReturnStatement(parent) || ts.isArrowFunction(parent)) {
    const callback = ts.findAncestor(parent, ts.isFunctionLike);
    return callback && ts.isExpression(callback)
      ? sequenceTypeOf(ts, callback, source, counterpartOf)
      : undefined;
  }
  const user = ts.isPropertyAccessExpression(parent) ? wrapped(ts, parent).parent : parent;
  const counterpart = counterpartOf(user);
  const checked = counterpart && operandsOf(ts, counterpart)[operandsOf(ts, user).indexOf(operand)];
  return checked && source.sequences.get(checked);
}

/**
 * The classes are known by their name and a method, and not by their file. That holds for each installed copy, for
 * ESM and CommonJS, and for a library that has bundled the declarations into its own, where a name may get a suffix.
 */
function sequenceTypeIn(checker: ts.TypeChecker, declared: ts.Type): SequenceType | undefined {
  const type = checker.getBaseConstraintOfType(declared) ?? declared;
  if (type.isUnionOrIntersection()) {
    const found = new Set(type.types.flatMap((member) => sequenceTypeIn(checker, member) ?? []));
    return found.size === 1 ? [...found][0] : undefined;
  }
  const name = /^(Seq|AsyncSeq)([$_]\d+)?$/.exec(type.getSymbol()?.name ?? '')?.[1];
  return name && type.getProperty('toAsync') ? (name as SequenceType) : undefined;
}
