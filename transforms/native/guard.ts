// Chooses, at run time, between a native chain's loop and the chain as written.
import type { ts } from '../../src/syntax/compiler.ts';
import { block, type Code, hole, js, lines, type Replacement, textOf } from '../ir/code.ts';
import { declare } from '../emit/emission.ts';
import { operand } from '../ir/expressions.ts';
import type { FileContext } from '../ir/file-context.ts';
import type { Frame } from '../lower/frame.ts';
import { evaluateOperand } from '../lower/operands.ts';
import type { Stream } from '../ir/plan.ts';
import { asWritten, eitherValue } from '../emit/as-written.ts';
import type { KindTest } from './harmless.ts';
import type { MergedLoop } from './runs.ts';
import {
  allOf,
  anyOf,
  hasArrayMethod,
  hasMethodOf,
  isArray,
  isCollection,
  isIndexable,
  isIterator,
  isOfKind,
  standInFor,
} from './run-time-tests.ts';

/** The variable that says whether the loop still stands for the chain, and the label of the loop's branch. */
interface Retreat {
  readonly isFused: string;
  readonly label: string;
}

/** Make it before the chain is lowered: it evaluates the receiver, once. */
export class Guard {
  /** What the loop reads. */
  readonly source: Code;
  private readonly context: FileContext;
  private readonly test: Code;
  /** Puts the evaluated receiver into the chain as written. */
  private readonly receiver = new Map<ts.Node, Code>();
  private readonly setupStart: number;
  private retreat: Retreat | undefined;
  private mustCatch = false;

  constructor(
    private readonly frame: Frame,
    private readonly run: MergedLoop,
  ) {
    this.context = frame.context;
    [this.source, this.test] = this.evaluateRoot();
    this.setupStart = frame.setup.length;
  }

  /** Leaves the loop, and starts over with the chain as written. What has run so far was harmless. */
  giveUp(): Code {
    const { isFused, label } = this.retreatNames();
    return block(`${isFused} = false;`, `break ${label};`);
  }

  /** The same, and an error starts over too: as written, a value that is yet to be tested may have effects first. */
  giveUpOrCatch(): Code {
    this.mustCatch = true;
    return this.giveUp();
  }

  /** What to run before each element, if a test inside a callback can fail. */
  leaveIfFailed(): Code | undefined {
    if (this.run.checks.every(({ isInvariant }) => isInvariant)) return undefined;
    const { isFused, label } = this.retreatNames();
    return js`if (!${isFused}) break ${label};`;
  }

  /** Takes what lowering has added to the setup, and puts it with the loop into the guarded branch. */
  aroundValue(fused: Replacement): Replacement {
    const { node } = this.run.links.at(-1)!;
    return eitherValue(
      this.frame,
      node,
      fused,
      (...branches) => this.choose(...branches),
      () => this.asWritten(node),
    );
  }

  /** The same for a `for…of`. `loopOver` gives its body's loop over a stream. */
  aroundLoop(stream: Stream, loopOver: (stream: Stream) => Code): Code {
    return this.choose(loopOver(stream), () => {
      const source = this.asWritten(this.run.links.at(-1)!.receiver);
      return loopOver({ kind: 'iterable', source, isArrayLiteral: false, isIterator: true });
    });
  }

  private asWritten(chain: ts.Node): Code {
    const args = this.run.links.flatMap((link) => link.args);
    return asWritten(this.context, chain, args, this.receiver);
  }

  private evaluateRoot(): [source: Code, test: Code] {
    const { context, frame, receiver } = this;
    const { root, links } = this.run;
    const first = links[0]!.name;
    const value = evaluateOperand(frame, root.operand, root.kind === 'length' ? 'length' : 'source');
    if (root.kind === 'length') receiver.set(root.literal, js`{ length: ${value} }`);
    else if (textOf(value)) receiver.set(root.operand, value);

    switch (root.kind) {
      case 'array':
        return [value, js`${isArray(context, value)} && ${hasArrayMethod(context, value, first)}`];
      case 'length':
        return [value, js`typeof ${value} === 'number' && ${value} >>> 0 === ${value}`];
      case 'spread':
        return [value, isCollection(context, value)];
      case 'spread view':
        return [value, isCollection(context, value, root.method)];
      case 'iterator':
        return [value, isIterator(context, value, first)];
      case 'Iterator.from': {
        const isString = js`typeof ${value} === 'string'`;
        const isIterable = js`${isCollection(context, value)} || ${isString}`;
        return [value, js`${isIterable} || ${isIterator(context, value, first)}`];
      }
      case 'values': {
        // An array stands in for its iterator, so that it can be read by index.
        const [isList, iterator] = [this.fresh('isArray'), this.fresh('iterator')];
        const test = js`${hasMethodOf(context, value, 'Array', 'values')} && ${isIndexable(context, value)}`;
        frame.setup.push(
          { name: isList, value: test },
          { name: iterator, value: js`${isList} ? ${value} : ${value}.values()` },
        );
        receiver.set(root.call, [iterator]);
        return [[iterator], js`${isList} || ${isIterator(context, [iterator], first)}`];
      }
    }
  }

  private choose(loop: Code, otherwise: () => Code): Code {
    const [early, late] = this.testsOfVariables();
    const test = allOf([this.test, ...early]);
    const fused = lines(
      late.length > 0 && js`if (!(${allOf(late)})) ${this.giveUpOrCatch()}`,
      this.testInCallbacks(),
      declare(this.frame.setup.splice(this.setupStart)),
      loop,
    );
    if (!this.retreat) return js`if (${test}) ${block(fused)} else ${block(otherwise())}`;

    const { isFused, label } = this.retreat;
    const attempt = this.mustCatch
      ? js`try ${block(fused)} catch (${this.fresh('error')}) ${block(`${isFused} = false;`)}`
      : fused;
    return lines(
      js`let ${isFused} = ${test};`,
      js`${label}: if (${isFused}) ${block(attempt)}`,
      js`if (!${isFused}) ${block(otherwise())}`,
    );
  }

  /** The late ones read a variable that may have no value yet. That throws, where the chain may never read it. */
  private testsOfVariables(): [early: Code[], late: Code[]] {
    const [early, late] = [new Map<string, Code>(), new Map<string, Code>()];
    for (const check of this.run.checks.filter(({ isInvariant }) => isInvariant)) {
      const { node, kinds, method, isOptional } = check;
      const tests = this.context.scopes.bindingOf(node)?.isInitialisedAt(node) ? early : late;
      tests.set([node.getText(), kinds, method, isOptional].join(), this.passes(check, hole(node)));
    }
    return [[...early.values()], [...late.values()]];
  }

  /** Puts a test around each value in a callback that must be a built-in one. Declares the variable that they need. */
  private testInCallbacks(): Code | undefined {
    const { ts, rewrites } = this.context;
    let held: string | undefined;
    for (const check of this.run.checks.filter(({ isInvariant }) => !isInvariant)) {
      this.mustCatch = true;
      const miss = `(${this.retreatNames().isFused} = false, ${standInFor(this.context, check.kinds[0]!)})`;
      const tested = (value: Code): Code => js`${this.passes(check, value)} ? ${value} : ${miss}`;
      rewrites.wrapExpression(check.node, (value) => {
        if (ts.isIdentifier(check.node)) return js`(${tested(value)})`;
        held ??= this.fresh('tested');
        return js`(${held} = ${operand(ts, value)}, ${tested([held])})`;
      });
    }
    return held ? js`let ${held};` : undefined;
  }

  private passes({ kinds, method, isOptional }: KindTest, value: Code): Code {
    const tests = kinds.map((kind) => isOfKind(this.context, value, kind, method));
    return anyOf(isOptional ? [js`${value} == null`, ...tests] : tests);
  }

  private retreatNames(): Retreat {
    return (this.retreat ??= { isFused: this.fresh('isFused'), label: this.fresh('fused') });
  }

  private fresh(hint: string): string {
    return this.frame.names.pool.fresh(hint);
  }
}
