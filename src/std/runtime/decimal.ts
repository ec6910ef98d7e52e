// Rounds as Rust does: by the exact value, and a tie to the even digit. `toFixed` rounds a tie up,
// and stops at 100 digits and at 1e21.

/** `magnitude` times ten to the `power`, as an integer. */
function scaled(magnitude: number | bigint, power: number): bigint {
  let denominator = 1n;
  if (typeof magnitude === "number") {
    for (; !Number.isInteger(magnitude); magnitude *= 2) denominator *= 2n;
  }
  const numerator = BigInt(magnitude) * 10n ** BigInt(Math.max(0, power));
  denominator *= 10n ** BigInt(Math.max(0, -power));
  const quotient = numerator / denominator;
  const twiceRest = 2n * (numerator % denominator);
  const roundsUp = twiceRest > denominator || (twiceRest === denominator && quotient % 2n === 1n);
  return roundsUp ? quotient + 1n : quotient;
}

function withPoint(digits: string, decimals: number): string {
  const padded = digits.padStart(decimals + 1, "0");
  return decimals === 0 ? padded : `${padded.slice(0, -decimals)}.${padded.slice(-decimals)}`;
}

export function fixed(magnitude: number, decimals: number): string {
  return withPoint(String(scaled(magnitude, decimals)), decimals);
}

export function exponential(magnitude: number | bigint, decimals: number | undefined): string {
  const isBig = typeof magnitude === "bigint";
  if (decimals === undefined && !isBig) return magnitude.toExponential().replace("+", "");
  const whole = String(magnitude);
  const kept = decimals ?? Math.max(0, whole.replace(/0+$/, "").length - 1);
  const exponent = isBig ? whole.length - 1 : Number(magnitude.toExponential(100).split("e")[1]);
  const digits = String(scaled(magnitude, kept - exponent));
  // Rounding may carry into another digit, as 9.99 does into 10.0.
  const carry = Math.max(0, digits.length - kept - 1);
  return `${withPoint(digits.slice(0, kept + 1), kept)}e${exponent + carry}`;
}
