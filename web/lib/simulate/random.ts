/** A seeded stream: Doty-Humphrey's small fast counter generator, 32-bit variant. */
export class Random {
  #a: number;
  #b: number;
  #c = 0x9e3779b9 | 0;
  #counter = 1;
  #spareNormal: number | null = null;

  constructor(seed: number) {
    this.#a = seed | 0;
    this.#b = Math.floor(seed / 2 ** 32) | 0;
    // Neighbouring seeds give related output until the state has mixed.
    for (let round = 0; round < 20; round++) this.uniform();
  }

  /** Strictly between 0 and 1. */
  uniform(): number {
    const output = (this.#a + this.#b + this.#counter) | 0;
    this.#counter = (this.#counter + 1) | 0;
    this.#a = this.#b ^ (this.#b >>> 9);
    this.#b = (this.#c + (this.#c << 3)) | 0;
    this.#c = (((this.#c << 21) | (this.#c >>> 11)) + output) | 0;
    return ((output >>> 0) + 0.5) / 2 ** 32;
  }

  normal(): number {
    const spare = this.#spareNormal;
    this.#spareNormal = null;
    if (spare !== null) return spare;
    const radius = Math.sqrt(-2 * Math.log(this.uniform()));
    const angle = 2 * Math.PI * this.uniform();
    this.#spareNormal = radius * Math.sin(angle);
    return radius * Math.cos(angle);
  }

  normals(count: number): number[] {
    const values: number[] = [];
    while (values.length < count) values.push(this.normal());
    return values;
  }

  /** 1 with the given chance, otherwise 0. */
  bernoulli(chance: number): number {
    return this.uniform() < chance ? 1 : 0;
  }

  /** A whole number from 0 to `count - 1`. */
  below(count: number): number {
    return Math.floor(this.uniform() * count);
  }
}
