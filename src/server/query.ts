import { FadecastError } from '../errors.js';
import { didYouMean } from '../scenario/suggest.js';
import { quote } from '../scenario/text.js';

/** A mistyped key is refused, since it would quietly give other bytes. */
export function checkQueryKeys(query: URLSearchParams, keys: readonly string[]): void {
  for (const key of query.keys()) {
    if (keys.includes(key)) continue;
    throw new FadecastError('BAD_QUERY', `${quote(key)} is not a parameter. ${didYouMean(key, keys)}`);
  }
}
