/**
 * Prints vectors of one length, each number after a fixed lead. Spelling a number costs more than
 * solving for it, and many are as in the answer before, so their text is kept.
 */
export class NumberRun {
  private readonly leads: readonly string[];
  private readonly spell: (value: number) => string;
  private readonly last: Float64Array;
  private readonly pieces: string[];

  constructor(leads: readonly string[], spell: (value: number) => string) {
    this.leads = leads;
    this.spell = spell;
    this.last = new Float64Array(leads.length).fill(NaN);
    this.pieces = leads.map(() => "");
  }

  format(numbers: ArrayLike<number>): string {
    const { leads, spell, last, pieces } = this;
    for (let k = 0; k < pieces.length; k++) {
      const value = numbers[k];
      if (value === last[k]) continue;
      last[k] = value;
      pieces[k] = leads[k] + spell(value);
    }
    return pieces.join("");
  }
}
