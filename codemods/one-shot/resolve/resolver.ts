import { isSeqfuseModule } from '../../../src/syntax/adapter-module.ts';
import { scopesOf } from '../../../src/semantics/file-facts.ts';
import { isWritten } from '../../../src/syntax/identifiers.ts';
import { importedBy } from '../../../src/semantics/imports.ts';
import { perObject } from '../../../src/syntax/once.ts';
import type { Scopes } from '../../../src/semantics/scopes.ts';
import { ParseError } from '../../../src/syntax/parse.ts';
import { parametersOf, twinIn, unwrap, wrapped } from '../../../src/syntax/tree.ts';
import { ts } from '../../../src/syntax/typescript.js';
import { inlineAdaptersOf } from '../../engine/adapter-supply.ts';
import type { RuleContext } from '../../engine/rule.ts';
import { bindingOf, isFallback, mentionsOf } from '../../../src/semantics/expressions.ts';
import type { Facts } from '../../../src/semantics/libraries/row.ts';
import { BUILT_IN, type Library, libraryWith, qualified } from '../../../src/semantics/libraries/table.ts';
import {
  baseOf,
  type Call,
  callOf,
  type ClassOrLiteral,
  collect,
  constructorOf,
  elementKey,
  fieldUses,
  functionDeclaredBy,
  type FunctionWithBody,
  isAccess,
  isAssignment,
  isFunctionWithBody,
  isStatic,
  isThis,
  keyOf,
  memberAround,
  membersOf,
  methodCall,
} from '../../../src/syntax/nodes.ts';
import { declaredMember } from './type-names.ts';

type Memo = Map<string, Map<ts.Node, unknown>>;

const memoOfProgram = perObject((_: ts.Program): Memo => new Map());

/** Longer chains of aliases and base classes are taken to be circular. */
const MAX_HOPS = 12;
/** How many functions and variables a value is followed through. The stack must hold. */
const MAX_DEPTH = 300;
const WHOLE_MODULE = 'default';
const GLOBAL_OBJECTS = new Set(['globalThis', 'window']);

/** Says what a name means. It tries the file's own scopes first, and builds a type checker only when they fail. */
export class Resolver {
  private readonly ownMemo: Memo = new Map();

  private depth = 0;
  readonly library: Library;

  constructor(private readonly context: RuleContext) {
    const { libraries } = context.environment;
    this.library = libraries ? libraryWith(libraries) : BUILT_IN;
  }

  /** A table of results, which lasts as long as the program does unless `node` is of the file in hand. */
  memo<T>(topic: string, node: ts.Node): Map<ts.Node, T> {
    const isOwn = node.getSourceFile() === this.context.file;
    const memo = isOwn ? this.ownMemo : memoOfProgram(this.context.types()!.program);
    if (!memo.has(topic)) memo.set(topic, new Map());
    return memo.get(topic) as Map<ts.Node, T>;
  }

  /** Computes once for each node. A question that leads back to itself gets no answer. */
  remember<T>(topic: string, node: ts.Node, compute: () => T | undefined): T | undefined {
    const memo = this.memo<T | undefined>(topic, node);
    if (!memo.has(node)) memo.set(node, undefined).set(node, this.descend(compute));
    return memo.get(node);
  }

  /** Takes one step of a search through the program. A search that goes too deep gives the file up. */
  descend<T>(step: () => T): T {
    if (this.depth >= MAX_DEPTH)
      throw new ParseError(`nested too deeply to analyse: a value passes through over ${MAX_DEPTH} steps`);
    this.depth++;
    try {
      return step();
    } finally {
      this.depth--;
    }
  }

  scopesAt(node: ts.Node): Scopes {
    return scopesOf(node.getSourceFile());
  }

  /** The calls of a function that are in sight: by its name, or as a method of `this`. */
  callsOf(fn: ts.SignatureDeclaration): ts.CallExpression[] {
    return mentionsOf(fn).flatMap((use) => callOf(use) ?? []);
  }

  /** The places in the project that name a member. Where the checker cannot tell, a name of several words is enough. */
  accessesOf(member: ts.Node): ts.Expression[] {
    const key = keyOf(member) ?? '';
    const { file } = this.context;
    const types = this.context.types();
    types?.program.getTypeChecker();
    const others = (types?.program.getSourceFiles() ?? []).filter(
      (each) => each !== types!.file && !each.isDeclarationFile && each.text.includes(`.${key}`),
    );
    return [file, ...others].flatMap((each) =>
      collect(each, ts.isPropertyAccessExpression).filter((access) => {
        if (access.name.text !== key) return false;
        const found = this.declarationOf(access);
        if (!found) return each === file || (!isThis(access.expression) && /[a-z][A-Z]/.test(key));
        return found.end === member.end && found.getSourceFile().text === member.getSourceFile().text;
      }),
    );
  }

  /** What the calls in sight pass for a parameter. */
  argumentsFor(parameter: ts.ParameterDeclaration): ts.Expression[] {
    const index = parametersOf(parameter.parent).indexOf(parameter);
    return this.callsOf(parameter.parent).flatMap((call) => call.arguments[index] ?? []);
  }

  /** The table's name for a global or an import, under any local name: `Array.from`, `Seq.from`, `fs:opendir`. */
  libraryName(expression: ts.Expression): string | undefined {
    const node = unwrap(ts, expression);
    const imported = importedBy(ts, this.scopesAt(node), node);
    if (imported) {
      const { module, name } = imported;
      return isSeqfuseModule(module) ? name : qualified(module, name ?? WHOLE_MODULE);
    }
    if (ts.isIdentifier(node)) {
      const binding = bindingOf(node);
      if (!binding || binding.isAmbient) return node.text;
      // `migrate` declares adapters in the file itself where it cannot import them.
      const isAdapter = (): boolean =>
        inlineAdaptersOf(node.getSourceFile()).some(({ adapter }) => adapter === node.text);
      return binding.kind === 'function' && isAdapter() ? node.text : undefined;
    }
    const owner = ts.isPropertyAccessExpression(node) && this.libraryName(node.expression);
    if (!owner) return undefined;
    if (GLOBAL_OBJECTS.has(owner)) return node.name.text;
    // The members of a default export are taken for the module's exports.
    return owner.endsWith(`:${WHOLE_MODULE}`)
      ? owner.slice(0, -WHOLE_MODULE.length) + node.name.text
      : `${owner}.${node.name.text}`;
  }

  /** What the table says of the function or constructor that is called. */
  factsOf({ expression }: Call): Facts {
    const name = this.libraryName(expression);
    if (name) return this.library.call(name);
    const value = bindingOf(expression)?.value;
    const facts = this.library.call(value && this.libraryName(unbound(value)));
    return facts.gives ? facts : (this.injectedFetch(expression) ?? facts);
  }

  /** Clients take their `fetch` as an option: one that has that name or type, or that defaults to a real one. */
  private injectedFetch(expression: ts.Expression): Facts | undefined {
    const node = unbound(expression);
    if (isFallback(node)) return this.injectedFetch(node.right) ?? this.injectedFetch(node.left);
    const listed = this.library.call(this.libraryName(node));
    if (listed.gives) return this.library.is(listed.gives, 'body') ? listed : undefined;
    if (!mentionsFetch(node.getSourceFile())) return undefined;
    const shape = isAccess(node) && isThis(node.expression) ? this.shapeOf(node.expression) : undefined;
    const declaration = isAccess(node) ? this.memberShownBy(node) : bindingOf(node)?.declaration;
    if (!shape && !declaration) return undefined;
    return this.remember('fetch', declaration ?? node, () => {
      const { type, initializer } = (declaration ?? {}) as Partial<ts.ParameterDeclaration>;
      const values = shape ? this.valuesOfField(shape, keyOf(node) ?? '') : initializer && [initializer];
      const found = values?.map((value) => this.injectedFetch(value)).find(Boolean);
      const isOption = declaration && ts.isBindingElement(declaration) && elementKey(declaration) === 'fetch';
      const isTyped = type && ts.isTypeQueryNode(type) && /^(?:\w+\.)?fetch$/.test(type.exprName.getText());
      return (
        found ??
        (isTyped || (isOption && ts.findAncestor(declaration, ts.isParameter))
          ? this.library.call('fetch')
          : undefined)
      );
    });
  }

  roleOf(call: Call): Facts['role'] {
    return this.factsOf(call).role ?? this.library.method(methodCall(call)?.name).role;
  }

  /** Asks the type checker about a node, if there is a project. */
  ask<T>(node: ts.Node, question: (checker: ts.TypeChecker, twin: ts.Node) => T): T | undefined {
    const types = this.context.types();
    if (!types) return undefined;
    const checker = types.program.getTypeChecker();
    const twin = node.getSourceFile() === this.context.file ? twinIn(types.file, node) : node;
    return twin && question(checker, twin);
  }

  /** The declaration of the variable or member that an expression names, if it never gets another value. */
  declarationOf(expression: ts.Expression): ts.Node | undefined {
    const node = unwrap(ts, expression);
    if (ts.isIdentifier(node)) {
      const binding = bindingOf(node);
      if (binding && !importedBy(ts, this.scopesAt(node), node)) {
        return binding.isReassigned ? undefined : binding.declaration;
      }
    } else if (isAccess(node)) {
      const key = keyOf(node);
      if (key === undefined) return undefined;
      const shape = this.shapeOf(node.expression);
      const member = shape && this.memberOf(shape, key);
      if (member) return member;
    } else return undefined;
    return this.remember('declaration', node, () => this.ask(node, declarationBy));
  }

  /** The function that an expression stands for. */
  functionAt(expression: ts.Expression, hops = 0): FunctionWithBody | undefined {
    const node = unwrap(ts, expression);
    if (isFunctionWithBody(node)) return node;
    const declaration = this.declarationOf(node);
    if (!declaration || hops > MAX_HOPS) return undefined;
    const alias = ts.isVariableDeclaration(declaration) && declaration.initializer;
    return alias ? this.functionAt(alias, hops + 1) : functionDeclaredBy(declaration);
  }

  calleeOf(call: Call): FunctionWithBody | undefined {
    if (ts.isCallExpression(call)) return this.functionAt(call.expression);
    const shape = this.classAt(call.expression);
    return shape && constructorOf(shape);
  }

  classAt(expression: ts.Expression): ts.ClassLikeDeclaration | undefined {
    const found = this.declarationOf(expression);
    const node = found && ts.isVariableDeclaration(found) ? found.initializer : found;
    return node && ts.isClassLike(node) && !node.getSourceFile().isDeclarationFile ? node : undefined;
  }

  /** The class or literal that made an object, where the syntax shows it. */
  shapeOf(expression: ts.Expression, hops = 0): ClassOrLiteral | undefined {
    const node = unwrap(ts, expression);
    if (ts.isObjectLiteralExpression(node)) return node;
    if (ts.isNewExpression(node)) return this.classAt(node.expression);
    if (isThis(node)) {
      const member = memberAround(node);
      return member && !isStatic(member) ? (member.parent as ClassOrLiteral) : undefined;
    }
    const value = bindingOf(node)?.value;
    return value && hops <= MAX_HOPS ? this.shapeOf(value, hops + 1) : undefined;
  }

  /** An instance's member, which may be inherited. Of overloads, the one with the body. */
  memberOf(shape: ClassOrLiteral, key: string, hops = 0): ts.Node | undefined {
    const own = membersOf(shape).findLast((member) => keyOf(member) === key && !isStatic(member));
    if (own || !ts.isClassLike(shape) || hops > MAX_HOPS) return own;
    const extended = baseOf(shape);
    const base = extended && this.classAt(extended);
    return base && this.memberOf(base, key, hops + 1);
  }

  /** The declaration of a member, as far as its own file shows: in a class, a literal or an annotation. */
  memberShownBy(access: ts.AccessExpression): ts.Node | undefined {
    const key = keyOf(access) ?? '';
    const shape = this.shapeOf(access.expression);
    if (shape) {
      const isProperty = (each: ts.Node): boolean =>
        ts.isParameterPropertyDeclaration(each, each.parent) && keyOf(each) === key;
      return this.memberOf(shape, key) ?? constructorOf(shape)?.parameters.find(isProperty);
    }
    const holder = bindingOf(unwrap(ts, access.expression))?.declaration;
    return holder && declaredMember(holder, key);
  }

  methodOf(shape: ClassOrLiteral, key: string): FunctionWithBody | undefined {
    const member = this.memberOf(shape, key);
    return member && functionDeclaredBy(member);
  }

  /** Everything that a class stores in a field; `undefined` if some write is no plain assignment. */
  valuesOfField(shape: ClassOrLiteral, field: string): ts.Expression[] | undefined {
    const member = membersOf(shape).find((each) => keyOf(each) === field && !isStatic(each));
    const first = member && (member as { initializer?: ts.Expression }).initializer;
    const writes = fieldUses(shape, field)
      .filter((use) => isWritten(ts, use))
      .map((use) => wrapped(ts, use).parent);
    if (!writes.every(isAssignment)) return undefined;
    return [...(first ? [first] : []), ...writes.map(({ right }) => right)];
  }
}

const mentionsFetch = perObject(({ text }: ts.SourceFile) => text.includes('fetch'));

/** The function itself, for `window.fetch.bind(window)`. */
function unbound(expression: ts.Expression): ts.Expression {
  const node = unwrap(ts, expression);
  const method = methodCall(node);
  return method?.name === 'bind' && method.args.length === 1 ? method.receiver : node;
}

function declarationBy(checker: ts.TypeChecker, node: ts.Node): ts.Node | undefined {
  let symbol = ts.isShorthandPropertyAssignment(node.parent)
    ? checker.getShorthandAssignmentValueSymbol(node.parent)
    : checker.getSymbolAtLocation(node);
  for (let hops = 0; symbol && hops < MAX_HOPS; hops++) {
    if (symbol.flags & ts.SymbolFlags.Alias) symbol = checker.getAliasedSymbol(symbol);
    // A member of a union has a declaration for each type.
    const bodies = symbol.declarations?.filter(isFunctionWithBody) ?? [];
    if (bodies.length > 1) return undefined;
    const declaration: ts.Node | undefined = bodies[0] ?? symbol.valueDeclaration;
    if (!declaration) return undefined;
    if (ts.isShorthandPropertyAssignment(declaration)) {
      // How CommonJS exports: `module.exports = { name }`.
      symbol = checker.getShorthandAssignmentValueSymbol(declaration);
    } else if (isAccess(declaration) && isAssignment(declaration.parent)) {
      return isFunctionWithBody(declaration.parent.right) ? declaration.parent.right : undefined;
    } else {
      const isVariable = ts.isVariableDeclaration(declaration);
      return isVariable && !(declaration.parent.flags & ts.NodeFlags.Const) ? undefined : declaration;
    }
  }
  return undefined;
}
