export function printTable(columns) {
  const row = (cells) => console.log(`| ${cells.join(' | ')} |`);
  row(Object.keys(columns));
  row(Object.keys(columns).map(() => '---'));
  row(Object.values(columns));
}

/** As `3 in use`, the commonest first. */
export function counted(reasons) {
  const counts = new Map();
  for (const reason of reasons) counts.set(reason, (counts.get(reason) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1]).map(([reason, count]) => `${count} ${reason}`);
}

export const titleOf = ({ kind, name, locate }) => `${kind} ${name} at ${locate}`;
