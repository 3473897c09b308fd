// A stream gives a new iterator each time, also when it is spent, so comparing iterators cannot guard it.

type Members = Record<PropertyKey, unknown>;

/** A web stream or a Node stream. An `AsyncSeq` has `pipe` too, but no events. */
export function isStream(source: object): boolean {
  const stream = source as Members;
  return (
    typeof stream.getReader === 'function' ||
    (typeof stream.pipe === 'function' && typeof stream.on === 'function')
  );
}

/** Whether anybody has read the stream to its end. Of web streams, only Node's tell. */
export function isSpentStream(source: object): boolean {
  const stream = source as Members;
  return (
    stream.readableEnded === true ||
    (stream[Symbol.for('nodejs.stream.disturbed')] === true &&
      stream[Symbol.for('nodejs.stream.readable')] === false)
  );
}
