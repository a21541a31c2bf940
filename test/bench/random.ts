/** Draws whole numbers below a limit, in the same sequence for every caller. */
export function seededBelow(): (limit: number) => number {
  // Park and Miller's generator: its products stay exact in a double.
  let state = 1;
  return (limit) => {
    state = (state * 48_271) % 2_147_483_647;
    return state % limit;
  };
}
