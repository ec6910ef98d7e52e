const counts = new Map<string, number>();

export function count(label: string): void {
  counts.set(label, (counts.get(label) ?? 0) + 1);
}

/** How often each tallied expression was evaluated. */
export function report(): string {
  return [...counts].map(([label, times]) => `${label}: ${times}`).join("\n");
}
