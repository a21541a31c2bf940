import { checkpoint } from "../../../core/interruption.ts";

const DIGIT_BITS = 16;
const DIGITS_PER_KEY = 4;
const DIGIT_MASK = 2 ** DIGIT_BITS - 1;
const SIGN = 2 ** (DIGIT_BITS - 1);

/** The indices of the keys, least key first and ties in order. A radix sort, since a comparator is far slower. */
export function ascendingOrder(keys: Float64Array): Int32Array {
  const digits = sortableDigits(keys);
  let order = new Int32Array(keys.length).map((_, index) => index);
  let next = new Int32Array(keys.length);
  for (let place = DIGITS_PER_KEY - 1; place >= 0; place--) {
    checkpoint();
    const starts = new Int32Array(DIGIT_MASK + 2);
    for (let slot = place; slot < digits.length; slot += DIGITS_PER_KEY) starts[digits[slot] + 1]++;
    for (let digit = 1; digit <= DIGIT_MASK; digit++) starts[digit] += starts[digit - 1];
    for (let rank = 0; rank < order.length; rank++)
      next[starts[digits[DIGITS_PER_KEY * order[rank] + place]]++] = order[rank];
    [order, next] = [next, order];
  }
  return order;
}

/** A float's bits order like the float once its sign is flipped, and for a negative one all the others too. */
function sortableDigits(keys: Float64Array): Uint16Array {
  const digits = new Uint16Array(DIGITS_PER_KEY * keys.length);
  const bits = new DataView(new ArrayBuffer(8));
  for (let index = 0; index < keys.length; index++) {
    // Adding 0 turns -0 into 0.
    bits.setFloat64(0, keys[index] + 0);
    const isNegative = bits.getUint16(0) >= SIGN;
    for (let place = 0; place < DIGITS_PER_KEY; place++)
      digits[DIGITS_PER_KEY * index + place] =
        bits.getUint16(2 * place) ^ (isNegative ? DIGIT_MASK : place === 0 ? SIGN : 0);
  }
  return digits;
}
