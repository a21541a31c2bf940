export type Range = readonly [lower: number, upper: number, partial: boolean];
