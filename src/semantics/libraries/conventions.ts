// Names that mean the same across libraries, so that rules know them with no types.
import type { Row } from './row.ts';

const STREAMS: Row[] = [
  { type: '*', name: 'body stdout stdin', role: 'bytes' },
  { type: 'parameter', name: 'req request', role: 'bytes' },
  { type: '*', name: 'stderr', role: 'diagnostics' },
  { name: 'TextDecoderStream DecompressionStream', role: 'bytes' },
  { module: 'zlib', name: 'createGunzip createInflate createUnzip createBrotliDecompress', role: 'bytes' },
  { module: 'net tls', name: 'connect createConnection Socket', role: 'bytes' },
  { module: 'http https net tls', name: 'get request createServer', role: 'calls-with-bytes' },
  { module: 'child_process', name: 'exec execFile', role: 'decodes' },
];

const DOM: Row[] = [
  { type: '*', name: 'children childNodes', role: 'live-children' },
  {
    type: '*',
    name: `attributes classList getElementsByTagName getElementsByTagNameNS getElementsByClassName getElementsByName`,
    role: 'live-list',
  },
];

const PAGE_TOKENS: Row[] = [
  { type: '*', name: 'nextPageToken', sentAs: 'pageToken' },
  { type: '*', name: 'next_page_token', sentAs: 'page_token' },
  { type: '*', name: 'NextContinuationToken', sentAs: 'ContinuationToken' },
  { type: '*', name: 'NextMarker', sentAs: 'Marker' },
  { type: '*', name: 'LastEvaluatedKey', sentAs: 'ExclusiveStartKey' },
  { type: '*', name: 'NextToken', sentAs: 'NextToken' },
  { type: '*', name: 'nextToken', sentAs: 'nextToken' },
  {
    type: '*',
    name: 'cursor endCursor continuationToken ContinuationToken Marker pageToken',
    role: 'resumes',
  },
];

export const CONVENTIONS = [...STREAMS, ...DOM, ...PAGE_TOKENS];
