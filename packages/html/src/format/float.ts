import type { Verb } from "./parse.ts";

/** The number 0.`digits` × 10^`point`. The digits have no trailing zeros, so zero has none at all. */
interface Decimal {
  digits: string;
  point: number;
}

function decimal(digits: string, point: number): Decimal {
  let end = digits.length;
  while (digits[end - 1] === "0") end--;
  return { digits: digits.slice(0, end), point: end === 0 ? 1 : point };
}

function shortest(magnitude: number): Decimal {
  const [mantissa = "", exponent] = magnitude.toExponential().split("e");
  return decimal(mantissa.replace(".", ""), Number(exponent) + 1);
}

/** Every double is an integer over a power of two, and so has a finite decimal expansion. */
function exact(magnitude: number): Decimal {
  let scaled = magnitude;
  let doublings = 0;
  for (; !Number.isInteger(scaled); doublings++) scaled *= 2;
  const digits = String(BigInt(scaled) * 5n ** BigInt(doublings));
  return decimal(digits, digits.length - doublings);
}

/** Keeps `count` digits. A tie goes to the even neighbour, as in Go, whereas `toFixed` would round it up. */
function round({ digits, point }: Decimal, count: number): Decimal {
  if (count >= digits.length) return { digits, point };
  if (count < 0) return decimal("", 0);
  const kept = BigInt(digits.slice(0, count));
  const rest = digits.slice(count);
  const rounded = String(rest > "5" || (rest === "5" && kept % 2n === 1n) ? kept + 1n : kept);
  return decimal(rounded, point + rounded.length - count);
}

function fixed({ digits, point }: Decimal, places: number, keepPoint: boolean): string {
  const whole = point > 0 ? digits.slice(0, point).padEnd(point, "0") : "0";
  const fraction = (point < 0 ? "0".repeat(-point) + digits : digits.slice(point)).padEnd(places, "0");
  return places > 0 || keepPoint ? `${whole}.${fraction}` : whole;
}

function scientific({ digits, point }: Decimal, places: number, keepPoint: boolean): string {
  const exponent = String(Math.abs(point - 1)).padStart(2, "0");
  return `${fixed({ digits, point: 1 }, places, keepPoint)}e${point < 1 ? "-" : "+"}${exponent}`;
}

function general(magnitude: number, precision: number | undefined, keepZeros: boolean): string {
  const limit = precision === undefined ? 6 : Math.max(precision, 1);
  const number = precision === undefined ? shortest(magnitude) : round(exact(magnitude), limit);
  const count = Math.max(number.digits.length, keepZeros ? limit : 1);
  const exponent = number.point - 1;
  if (exponent < -4 || exponent >= limit) return scientific(number, count - 1, keepZeros);
  return fixed(number, Math.max(count - number.point, 0), keepZeros);
}

/** Formats a finite number that is not negative. */
export function formatMagnitude({ letter, precision, alternate }: Verb, magnitude: number): string {
  if (letter !== "f" && letter !== "e") return general(magnitude, precision, alternate && letter === "g");
  const places = precision ?? 6;
  if (letter === "e") return scientific(round(exact(magnitude), places + 1), places, alternate);
  const mayTie = Number.isInteger(magnitude * 2 ** (places + 1)) && !Number.isInteger(magnitude * 2 ** places);
  if (!mayTie && !alternate && magnitude < 1e21 && places <= 100) return magnitude.toFixed(places);
  const number = exact(magnitude);
  return fixed(round(number, number.point + places), places, alternate);
}
