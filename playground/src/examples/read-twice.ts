export function summary(scores: Map<string, number>) {
  const values = scores.values();

  let total = 0;
  for (const value of values) total += value;

  // The iterator is empty by now.
  const best = Math.max(...values);
  return { total, best };
}
