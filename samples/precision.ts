// Work with extra digits for a while (decimal.js), then round to the usual number.
import { Decimal } from 'decimal.js';
import { contextmanager } from 'ts-with';

const extraPrecision = contextmanager(function* (digits: number) {
  const { precision } = Decimal;
  Decimal.set({ precision: precision + digits });
  try {
    yield;
  } finally {
    Decimal.set({ precision });
  }
});

/** Compound interest on 1, paid daily for a year. */
function growth(rate: string): Decimal {
  return new Decimal(rate).div(365).plus(1).pow(365);
}

Decimal.set({ precision: 6 });
console.log(`with 6 digits throughout: ${growth('0.05')}`);

let careful: Decimal;
with (extraPrecision(10)) {
  careful = growth('0.05');
}
console.log(`with 16, rounded to 6: ${careful.toSignificantDigits()}`);

with (extraPrecision(4)) <
  console.log(`a third inside: ${new Decimal(1).div(3)}`);
>
console.log(`a third outside: ${new Decimal(1).div(3)}`);
