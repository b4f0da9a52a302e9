/** `preset: 'ts-with'` */
export = {
  transform: { '^.+\\.(?:tsx|[cm]?ts)$': [require.resolve('./transformer'), {}] },
};
