/** A symmetric positive definite matrix as L Lᵀ. Matrices are square and row-major; only lower triangles count. */
export class Cholesky {
  private constructor(
    private readonly factor: Float64Array,
    private readonly size: number,
  ) {}

  /** Overwrites the matrix. Undefined if it is not positive definite. O(size³). */
  static of(matrix: Float64Array, size: number): Cholesky | undefined {
    for (let row = 0; row < size; row++) {
      for (let column = 0; column <= row; column++) {
        let rest = matrix[row * size + column];
        for (let k = 0; k < column; k++) rest -= matrix[row * size + k] * matrix[column * size + k];
        if (column === row && !(rest > 0)) return undefined;
        matrix[row * size + column] = column < row ? rest / matrix[column * size + column] : Math.sqrt(rest);
      }
    }
    return new Cholesky(matrix, size);
  }

  /** Replaces a vector, which is 0 before `first`, by L⁻¹ times it. O(size²). */
  forward(vector: Float64Array, first = 0): Float64Array {
    const { factor, size } = this;
    for (let row = first; row < size; row++) {
      const start = row * size;
      let rest = vector[row];
      for (let k = first; k < row; k++) rest -= factor[start + k] * vector[k];
      vector[row] = rest / factor[start + row];
    }
    return vector;
  }

  /** Replaces a vector by L⁻ᵀ times it, from entry `first` on. O(size²). */
  backward(vector: Float64Array, first = 0): Float64Array {
    const { factor, size } = this;
    for (let row = size - 1; row >= first; row--) {
      const start = row * size;
      const value = vector[row] / factor[start + row];
      vector[row] = value;
      for (let k = first; k < row; k++) vector[k] -= factor[start + k] * value;
    }
    return vector;
  }

  /** A column of the inverse matrix, from the diagonal down. */
  inverseColumn(column: number): Float64Array {
    const unit = new Float64Array(this.size);
    unit[column] = 1;
    return this.backward(this.forward(unit, column), column);
  }
}

export function dot(a: Float64Array, b: Float64Array): number {
  let total = 0;
  for (let k = 0; k < a.length; k++) total += a[k] * b[k];
  return total;
}
