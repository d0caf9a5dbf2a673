/** The package holds a date as days since 1970. */
export const MS_PER_DAY = 86_400_000;

/** As ISO 8601 writes it, with the time of day only if there is one. */
export function dateText(days: number | string): string {
  const date = new Date(Math.round((Number(days) * MS_PER_DAY) / 1000) * 1000);
  if (Number.isNaN(date.getTime())) return String(days);
  return date.toISOString().replace(/(?:T00:00:00)?\.000Z$/, "");
}
