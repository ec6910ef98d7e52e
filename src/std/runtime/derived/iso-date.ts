// Reads ISO 8601 text. `Date.parse` alone takes much else, such as "May 1" and 30 February.

const ISO_DATE =
  /^(?:\d{4}|[+-]\d{6})-\d\d-\d\d(?:T\d\d:\d\d(?::\d\d(?:\.\d+)?)?(?:Z|[+-]\d\d:\d\d)?)?$/;
const ZERO = "0".charCodeAt(0);
const DAYS_IN_MONTH = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];

/** Milliseconds since 1970, or `NaN`. */
export function timeOf(text: string): number {
  if (!ISO_DATE.test(text)) return NaN;
  const dash = text[0] === "+" || text[0] === "-" ? 7 : 4;
  const year =
    dash === 4 ? twoDigits(text, 0) * 100 + twoDigits(text, 2) : Number(text.slice(0, dash));
  const month = twoDigits(text, dash + 1);
  const day = twoDigits(text, dash + 4);
  if (!(day >= 1 && day <= daysIn(year, month))) return NaN;
  if (text.length !== 24 || dash !== 4 || text[23] !== "Z" || year < 100) return Date.parse(text);

  // What `toISOString` writes is the common case, and this is several times faster for it.
  const hour = twoDigits(text, 11);
  const minute = twoDigits(text, 14);
  const second = twoDigits(text, 17);
  const millisecond = twoDigits(text, 20) * 10 + text.charCodeAt(22) - ZERO;
  return hour < 24 && minute < 60 && second < 60
    ? Date.UTC(year, month - 1, day, hour, minute, second, millisecond)
    : NaN;
}

function twoDigits(text: string, at: number): number {
  return (text.charCodeAt(at) - ZERO) * 10 + text.charCodeAt(at + 1) - ZERO;
}

function daysIn(year: number, month: number): number {
  const isLeap = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
  return month === 2 && isLeap ? 29 : (DAYS_IN_MONTH[month - 1] ?? 0);
}
