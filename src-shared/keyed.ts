export function recordOf<K extends string, V>(
  keys: readonly K[],
  value: (key: K, index: number) => V,
): Record<K, V> {
  const record = {} as Record<K, V>;
  keys.forEach((key, i) => (record[key] = value(key, i)));
  return record;
}

export const inBatches = <T>(all: readonly T[], size: number): T[][] =>
  Array.from({ length: Math.ceil(all.length / size) }, (_, i) => all.slice(i * size, (i + 1) * size));

/** `Object.entries`, for an object that has no other keys than those of its type. */
export const entriesOf = <T extends object>(record: T) => Object.entries(record) as [keyof T, T[keyof T]][];

/** In the order of first appearance. Node 20 has no `Map.groupBy`. */
export function groupedBy<T, K>(entries: readonly T[], keyOf: (entry: T) => K): Map<K, T[]> {
  const groups = new Map<K, T[]>();
  for (const entry of entries) {
    const key = keyOf(entry);
    if (!groups.get(key)?.push(entry)) groups.set(key, [entry]);
  }
  return groups;
}
