/** The first row is the heading. */
export function printTable(rows) {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => String(row[column] ?? '').length)));
  const line = (row) => row.map((cell, column) => String(cell ?? '').padEnd(widths[column])).join('   ');
  console.log(`${rows.map((row) => line(row).trimEnd()).join('\n')}\n`);
}
