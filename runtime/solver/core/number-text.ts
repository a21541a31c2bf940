export const grouped = (count: number): string => String(count).replace(/\B(?=(\d{3})+$)/g, ",");
export const counted = (count: number, noun: string): string =>
  `${grouped(count)} ${noun}${count === 1 ? "" : "s"}`;
export const shortened = (value: number): string =>
  String(Number.isInteger(value) ? value : Number(value.toPrecision(9)));
