export function report(what: string, value: number, unit: string, budget?: number): void {
  const against = budget === undefined ? "" : `budget ${budget}${value > budget ? ": OVER" : ""}`;
  console.log(`${what.padEnd(58)}${value.toFixed(1).padStart(8)} ${unit}  ${against}`);
}
