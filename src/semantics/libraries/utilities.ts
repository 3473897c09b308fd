// Utility libraries, and the paginators of API clients.
import type { Row } from './row.ts';

const LODASH = 'lodash lodash-es underscore es-toolkit/compat';
const IN_ORDER = ['forEach', 'each'];
const OTHER_ORDERS = ['forEachRight', 'eachRight', 'forOwn', 'forOwnRight', 'forIn', 'forInRight'];

/** `position` is that of the callback. The collection is the other of the first two arguments. */
const VISITS = { callback: 'repeats', dropsPromises: true, position: 1 } as const;

/** lodash also has a module, and a package, for each function. */
function lodashRows(name: string): Row[] {
  const facts = { ...VISITS, inOrder: IN_ORDER.includes(name) };
  const alone = ['lodash', 'lodash-es'].flatMap((home) => [`${home}/${name}`, `${home}/${name}.js`]);
  return [
    { module: LODASH, name, ...facts },
    { name: `_.${name}`, ...facts },
    { module: [...alone, `lodash.${name.toLowerCase()}`].join(' '), name: 'default', ...facts },
    { module: 'lodash/fp', name, ...facts, position: 0 },
  ];
}

const VISITORS: Row[] = [
  ...[...IN_ORDER, ...OTHER_ORDERS].flatMap(lodashRows),
  { module: 'ramda rambda', name: 'forEach', ...VISITS, position: 0, inOrder: true },
  { module: 'ramda rambda', name: 'forEachObjIndexed', ...VISITS, position: 0 },
  { module: 'remeda angular', name: 'forEach', ...VISITS, inOrder: true },
  { module: 'remeda', name: 'forEachObj', ...VISITS },
  { module: 'es-toolkit', name: 'forEachRight', ...VISITS },
  { module: 'jquery', name: 'each', ...VISITS },
  { name: 'angular.forEach', ...VISITS, inOrder: true },
  { name: '$.each jQuery.each', ...VISITS },
];

const PAGES: Row[] = [
  {
    type: '*',
    name: 'hasNextPage has_next_page hasNext has_next hasMore has_more hasMorePages IsTruncated',
    page: 'more',
  },
  { type: '*', name: 'isLastPage is_last_page isLast is_last', page: 'last' },
  {
    type: '*',
    name: `next nextPage next_page nextPageToken next_page_token nextToken NextToken next_token nextCursor next_cursor
      nextLink nextUrl next_url NextContinuationToken NextMarker LastEvaluatedKey`,
    page: 'token',
  },
];

function membersNamedBy(rows: readonly Row[]): RegExp {
  return new RegExp(`[.{,]\\s*(?:${rows.map(({ name }) => name!.replace(/\s+/g, '|')).join('|')})\\b`);
}

/** The words of which a file has one, if it tests for a further page. */
export const PAGE_WORDS = membersNamedBy(PAGES);

export const UTILITIES: Row[] = [
  ...VISITORS,
  ...PAGES,
  {
    module: 'redux-saga/effects @redux-saga/core/effects typed-redux-saga',
    name: 'all apply call cancel delay fork join put putResolve race spawn take takeEvery takeLatest takeLeading',
    role: 'effect',
  },
  { module: 'mongodb', type: 'AbstractCursor', name: 'hasNext', receiver: 'ignores', async: true },
];
